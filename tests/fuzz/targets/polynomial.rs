//! The grammar: any text gives an error, or a polynomial that reads back from its own text.
#![no_main]

use exact_ntt::Error;
use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::Poly;
use exact_ntt::poly::text::{self, Cause, Expression};
use num_integer::Integer;

/// Low, so that no short text asks for much work.
const LIMIT: u32 = 300;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let modulus = BigInt::from(1_000_003 * 12);
    let [exact, reduced] = [None, Some(&modulus)].map(|modulus| {
        Expression::parse(text, LIMIT).and_then(|parsed| text::expand(&parsed, modulus))
    });
    if exact.is_err_and(|fault| matches!(*fault.cause, Cause::Refused(_))) {
        return;
    }
    match text.parse::<Poly>() {
        Ok(f) => {
            let twice = format!("{text} + {text}").parse::<Poly>();
            assert!(twice == Ok(&f + &f) || matches!(twice, Err(Error::TooLarge { .. })));
            if let Ok(mut reduced) = reduced {
                let residues = f.coefficients().iter().map(|c| c.mod_floor(&modulus));
                let is_kept = |term: &(usize, BigInt)| term.1 != BigInt::ZERO;
                reduced.retain(is_kept);
                assert!(residues.enumerate().filter(is_kept).eq(reduced));
            }
            let parsed = Expression::parse(text, LIMIT).unwrap();
            if let Ok(series) = text::expand_series(&parsed, None, 4) {
                let is_right = |(degree, term): &(usize, BigInt)| *term == f.coefficient(*degree);
                let count = (0..4)
                    .filter(|&degree| f.coefficient(degree) != BigInt::ZERO)
                    .count();
                assert!(series.iter().all(is_right) && series.len() >= count);
            }
            assert_eq!(f.to_string().parse(), Ok(f));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});
