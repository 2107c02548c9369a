//! Exponents and the arguments of factorials.
//!
//! They are computed exactly while they are short. Past that, a tower modulo a word m needs only
//! their residues: for every a, and every e from 64 up, `a^e` modulo m depends on e modulo φ(m)
//! alone, since no prime divides m more than 64 times.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::fault::{Cause, NO_REMAINDER, Result, check_bits};
use super::syntax::Step;
use crate::bigint::integer::Sealed;
use crate::error::{self, Error};
use crate::int::Int;
use crate::modular::{WordModulus, prime_factors};
use crate::{bigint, buffer};

/// Every count up to 2 to this power is exact.
const MOST_BITS: u64 = 1 << 17;

/// An integer from 0 up.
pub struct Count {
    pub value: BigInt,
    /// Why the value only stands in for the count, if it does. It then gives a constant the same
    /// power, and it is past the modulus too.
    pub excess: Option<Error>,
}

impl Count {
    /// The count itself, if it is a word.
    fn word(&self) -> Option<u64> {
        self.value.to_u64().filter(|_| self.excess.is_none())
    }
}

enum Number {
    Exact(Int),
    /// It is at least `2^bits`, which is past any word.
    Huge {
        bits: u64,
        residue: u64,
    },
}
use Number::{Exact, Huge};

/// The stack of the counts that are open.
pub struct Counts<'a> {
    limit: u32,
    /// The modulus if it is a word, and as far as they have been needed, those of the counts at each
    /// depth. Each of these is even, so that it keeps an exponent's parity.
    moduli: Vec<u64>,
    places: Vec<&'a str>,
    numbers: Vec<Number>,
}

fn too_large(bits: u64) -> Error {
    Error::TooLarge {
        unit: "bits in an exponent or a factorial's argument",
        needed: bits.max(MOST_BITS + 1).into(),
        limit: MOST_BITS,
    }
}

impl<'a> Counts<'a> {
    pub fn new(limit: u32, modulus: Option<&BigInt>) -> Self {
        Self {
            limit,
            moduli: Vec::from_iter(modulus.and_then(BigInt::to_u64)),
            places: Vec::new(),
            numbers: Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.places.len()
    }

    /// Ends the innermost count, which is an exponent or else a factorial's argument. Gives its place too.
    pub fn close(&mut self, is_exponent: bool) -> Result<'a, (Count, &'a str)> {
        let place = self.place();
        let (value, excess) = match self.pop() {
            Exact(value) if !value.is_minus() => (value, None),
            Exact(_) if is_exponent => return Err(Cause::NegativeExponent.at(place)),
            Exact(_) => return Err(Cause::Expected("a factorial of a number from 0 up").at(place)),
            Huge { bits, residue } => {
                let period = self.modulus(bits).expect("it has a residue").value();
                (
                    Int::from(u128::from(residue) + 64 * u128::from(period)),
                    Some(too_large(bits)),
                )
            }
        };
        self.places.pop();
        let value = value.into();
        Ok((Count { value, excess }, place))
    }

    fn place(&self) -> &'a str {
        self.places.last().copied().unwrap_or_default()
    }

    /// Takes a step within a count.
    pub fn take(&mut self, step: Step<'a>) -> Result<'a, ()> {
        let mut place = self.place();
        let number = match step {
            Step::Open(start) => {
                return buffer::push(&mut self.places, start)
                    .map_err(|error| Cause::Refused(error).at(start));
            }
            Step::Monomial(word, _) => Ok(Exact(word.into())),
            Step::Numeral(numeral) => {
                place = numeral.text;
                let allowed = match numeral.bits() as u64 {
                    ..=MOST_BITS => Ok(()),
                    bits => self.modulus(bits).and(check_bits(bits as f64, self.limit)),
                };
                allowed.and_then(|()| self.fit(numeral.to_integer()?.to_int()?.into_owned()))
            }
            Step::Negate => self.pop_negated(),
            Step::Add { negative } => {
                let term = if negative {
                    self.pop_negated()
                } else {
                    Ok(self.pop())
                };
                term.and_then(|term| self.add(term))
            }
            Step::Multiply => self.multiply(),
            Step::Divide(slash) => match self.divide() {
                Ok(None) => return Err(Cause::Expected(NO_REMAINDER).at(slash)),
                quotient => quotient.map(|quotient| Exact(quotient.unwrap_or_default())),
            },
            Step::Power => {
                let count = self.close(true)?.0;
                self.power(&count)
            }
            Step::Factorial => {
                let count = self.close(false)?.0;
                self.factorial(&count)
            }
        };
        let pushed = number.and_then(|number| buffer::push(&mut self.numbers, number));
        pushed.map_err(|error| Cause::Refused(error).at(place))
    }

    fn pop(&mut self) -> Number {
        self.numbers.pop().expect("each operator has its operands")
    }

    /// The modulus at this depth, for a number of so many bits.
    fn modulus(&mut self, bits: u64) -> error::Result<WordModulus> {
        let mut last = *self.moduli.last().ok_or(too_large(bits))?;
        while self.moduli.len() <= self.depth() && (last != 2 || self.moduli.len() == 1) {
            let totient =
                (prime_factors(last).iter()).fold(last, |all, prime| all / prime * (prime - 1));
            last = totient.max(2);
            self.moduli.push(last);
        }
        Ok(WordModulus::nonzero(
            *self.moduli.get(self.depth()).unwrap_or(&2),
        ))
    }

    fn fit(&mut self, value: Int) -> error::Result<Number> {
        let bits = value.bits().saturating_sub(1);
        if bits <= MOST_BITS {
            return Ok(Exact(value));
        } else if value.is_minus() {
            return Err(too_large(bits));
        }
        let residue = residue(&Exact(value), self.modulus(bits)?);
        Ok(Huge { bits, residue })
    }

    fn pop_negated(&mut self) -> error::Result<Number> {
        match self.pop() {
            Exact(value) => Ok(Exact(-value)),
            Huge { bits, .. } => Err(too_large(bits)),
        }
    }

    fn add(&mut self, b: Number) -> error::Result<Number> {
        let a = self.pop();
        let bits = match (&a, &b) {
            (Exact(a), Exact(b)) => return self.fit(a.sum(b, false)?),
            (&Huge { bits, .. }, Exact(less)) | (Exact(less), &Huge { bits, .. })
                if less.is_minus() =>
            {
                // At least half is left, and that must still be past a word.
                (less.bits().max(64) < bits)
                    .then(|| bits - 1)
                    .ok_or(too_large(bits))?
            }
            (&Huge { bits, .. }, _) | (_, &Huge { bits, .. }) => bits,
        };
        let modulus = self.modulus(bits)?;
        let residue = modulus.add(residue(&a, modulus), residue(&b, modulus));
        Ok(Huge { bits, residue })
    }

    fn multiply(&mut self) -> error::Result<Number> {
        let (a, b) = (self.pop(), self.pop());
        let bits = match (&a, &b) {
            (Exact(a), Exact(b)) => return self.fit(a.try_mul(b)?),
            (Exact(zero), _) | (_, Exact(zero)) if zero.is_zero() => return Ok(Exact(Int::ZERO)),
            (&Huge { bits, .. }, Exact(other)) | (Exact(other), &Huge { bits, .. })
                if other.is_minus() =>
            {
                return Err(too_large(bits));
            }
            (&Huge { bits, .. }, _) | (_, &Huge { bits, .. }) => bits,
        };
        let modulus = self.modulus(bits)?;
        let residue = modulus.mul(residue(&a, modulus), residue(&b, modulus));
        Ok(Huge { bits, residue })
    }

    /// None where there is a remainder.
    fn divide(&mut self) -> error::Result<Option<Int>> {
        match (self.pop(), self.pop()) {
            (Exact(divisor), Exact(mut value)) => {
                Ok(value.divide_exactly(&divisor)?.then_some(value))
            }
            (Huge { bits, .. }, _) | (_, Huge { bits, .. }) => Err(too_large(bits)),
        }
    }

    fn power(&mut self, count: &Count) -> error::Result<Number> {
        let (base, is_odd) = (self.pop(), count.value.bit(0));
        let word = count.word();
        let bits = match &base {
            _ if word == Some(0) => return Ok(Exact(Int::ONE)),
            Exact(base) => (base.bits().saturating_sub(1)).saturating_mul(word.unwrap_or(u64::MAX)),
            Huge { bits, .. } => bits.saturating_mul(word.unwrap_or(u64::MAX)),
        };
        match &base {
            // Past a word, the base is 0 or ±1.
            Exact(base) if bits <= MOST_BITS => {
                self.fit(base.try_pow(word.unwrap_or(2 + u64::from(is_odd)))?)
            }
            Exact(base) if base.is_minus() && is_odd => Err(too_large(bits)),
            _ => {
                let modulus = self.modulus(bits)?;
                let base = residue(&base, modulus).into();
                let power = bigint::pow_mod(&base, &count.value, &modulus.value().into())?;
                let residue = power.to_u64().expect("it is under a word");
                Ok(Huge { bits, residue })
            }
        }
    }

    fn factorial(&mut self, count: &Count) -> error::Result<Number> {
        let word = count.word().unwrap_or(u64::MAX);
        // From there up, n! is over 2^(8n).
        if word <= MOST_BITS / 8 {
            return self.fit(bigint::factorial(word)?);
        }
        let bits = word.saturating_mul(8);
        let residue = bigint::factorial_mod(word, self.modulus(bits)?.value())?;
        Ok(Huge { bits, residue })
    }
}

fn residue(number: &Number, modulus: WordModulus) -> u64 {
    match number {
        Exact(value) => value.lend().residue(&modulus),
        Huge { residue, .. } => *residue,
    }
}
