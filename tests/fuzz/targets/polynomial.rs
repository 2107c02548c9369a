//! `Poly::from_str`: any text gives an error, or a polynomial that reads back from its own text.
#![no_main]

use exact_ntt::poly::Poly;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if may_have_high_degree(text) {
        return;
    }
    match text.parse::<Poly>() {
        Ok(polynomial) => {
            assert_eq!(
                format!("{text} + {text}").parse(),
                Ok(&polynomial + &polynomial)
            );
            assert_eq!(polynomial.to_string().parse(), Ok(polynomial));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});

/// Whether a number could be an exponent that is allowed, and slow for the memory that it takes.
fn may_have_high_degree(text: &str) -> bool {
    let numbers = text.split(|c: char| !c.is_numeric());
    let mut lengths = numbers.map(|run| run.trim_start_matches(['0', '⁰']).chars().count());
    lengths.any(|digits| (5..=9).contains(&digits))
}
