//! Coefficients and values, each in its lowest terms.

use exact_ntt::bigint;
use exact_ntt::num_bigint::BigInt;
use num_traits::One;

use crate::failure::Result;
use crate::print::Term;
use crate::read::reserve;

/// A fraction in its lowest terms, with a positive denominator.
pub struct Fraction {
    numerator: BigInt,
    denominator: BigInt,
}

/// Each of `numerators` over one positive `denominator`.
pub fn lowest_terms(numerators: &[BigInt], denominator: &BigInt) -> Result<Vec<Fraction>> {
    // A gcd costs many products, so only one is taken with the whole denominator: that of the
    // numerators' product. It is mostly short, and holds whatever cancels in any fraction.
    let mut product = BigInt::one();
    for numerator in numerators.iter().filter(|top| !top.is_zero()) {
        product = bigint::div_rem(&bigint::mul(&product, numerator), denominator)?.1;
    }
    let shared = bigint::gcd(&product, denominator)?;
    let mut fractions = Vec::new();
    reserve(&mut fractions, numerators.len())?;
    for numerator in numerators {
        let bound = if numerator.is_zero() {
            denominator
        } else {
            &shared
        };
        let common = bigint::gcd(numerator, bound)?;
        fractions.push(Fraction {
            numerator: bigint::div_rem(numerator, &common)?.0,
            denominator: bigint::div_rem(denominator, &common)?.0,
        });
    }
    Ok(fractions)
}

impl Term for Fraction {
    fn spell(&self, text: &mut Vec<u8>) {
        self.numerator.spell(text);
        if self.is_fraction() {
            text.push(b'/');
            self.denominator.spell(text);
        }
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    fn is_fraction(&self) -> bool {
        !self.denominator.is_one()
    }
}
