//! [`Ring`] for a modulus of one word.

use super::{degrees, dots, euclid, inversion, leaves, points, root, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Sum, WordModulus};
use crate::poly::ring::{LeafStep, Pair, Ring};
use crate::product::{self, Plan, Prices, Request, Residues, Wrap};
use crate::transform::Operand;
use crate::tuning::modular_polynomials::{Thresholds, thresholds};

/// Methods that are each one expression.
macro_rules! methods {
    ($this:ident: $($name:ident($($argument:tt: $type:ty),*) $(-> $result:ty)? = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(&$this, $($argument: $type),*) $(-> $result)? {
            $value
        }
    )*};
}

impl Ring for WordModulus {
    type Residue = u64;
    type Sum = Sum;

    methods! { self:
        width() -> usize = 1;
        one() -> &[u64] = if self.value() == 1 { &[0] } else { &[1] };
        thresholds() -> &Thresholds = thresholds(self);

        residue(word: u64) -> u64 = self.reduce(word);
        get(f: &[u64], k: usize) -> u64 = f.get(k).copied().unwrap_or(0);
        set(f: &mut [u64], k: usize, x: &u64) = f[k] = *x;
        add(x: &u64, y: &u64) -> u64 = self.add(*x, *y);
        sub(x: &u64, y: &u64) -> u64 = self.sub(*x, *y);
        mul(x: &u64, y: &u64) -> u64 = self.mul(*x, *y);
        pow(x: &u64, exponent: u64) -> u64 = self.pow(*x, exponent);
        inverse(x: &u64) -> Result<u64> = self.inverse(*x);
        sqrt(x: &u64) -> Option<u64> = root::sqrt(*x, self);

        plus(sum: Sum, x: &u64, y: &u64) -> Sum = sum.plus(*x, *y);
        plus_product_term(sum: Sum, a: &[u64], b: &[u64]) -> Sum = sum.plus_product_term(a, b);
        dot(a: &[u64], b: &[u64]) -> Sum = dots::dot(a, b, self);
        reduce(sum: Sum) -> u64 = sum.reduce(self);

        add_terms(a: &mut [u64], b: &[u64]) = termwise::add(a, b, self);
        sub_terms(a: &mut [u64], b: &[u64]) = termwise::subtract(a, b, self);
        mul_terms(a: &mut [u64], b: &[u64]) = termwise::multiply(a, b, self);
        div_terms(a: &mut [u64], b: &[u64]) -> Result<()> = inversion::divide(a, b, self);
        divide_by_degrees(f: &mut [u64]) -> Result<()> = inversion::divide_by_degrees(f, self);
        negate(f: &mut [u64]) = termwise::negate(f, self);
        scale(f: &mut [u64], factor: &u64) = termwise::scale(f, *factor, self);

        convolve(a: &[u64], b: &[u64], start: usize, out: &mut [u64]) -> Result<()> =
            product::convolve_mod(a, b, self, start, out);
        convolve_cyclic(a: &[u64], b: &[u64], out: &mut [u64]) -> Result<()> =
            product::convolve_wrapped(a, b, self, Wrap::Cyclic, out);
        prices(request: &Request) -> Prices = Prices::modulo(request, self.value());
        plan(request: &Request) -> Plan = Plan::modulo(request, self);
        store(plan: &Plan, product: Residues<'_>, start: usize, out: &mut [u64]) =
            plan.store(product, start, out);

        evaluate_each(f: &[u64], xs: &mut [u64]) = points::evaluate_each(f, xs, self);
        on_leaves(step: LeafStep, xs: &[u64], data: &mut [u64]) = leaves::run(step, xs, data, self);
        cancel_top_terms(pairs: &mut [Pair]) -> Result<bool> = euclid::cancel_top_terms(pairs, self);
        check_degrees(terms: usize) -> Result<()> = degrees::check_degrees(terms, self);
        power_terms(f: &[u64], exponent: u64, terms: u128) -> u128 =
            degrees::power_terms(f, exponent, terms, self);
    }

    #[inline(always)]
    fn times(&self, x: &u64) -> impl Fn(&u64) -> u64 {
        let times = WordModulus::times(*self, *x);
        move |y| times(*y)
    }

    /// Terms that are under every prime need no second reduction.
    fn read<T>(&self, plan: &Plan, f: &[u64], step: impl FnOnce(Operand<'_>) -> T) -> T {
        step(match self.value() <= plan.least_prime() {
            true => Operand::small(buffer::cast(f)),
            false => Operand::words(f),
        })
    }

    fn check_prime(&self, operation: &'static str) -> Result<()> {
        let modulus = self.value();
        (degrees::is_field(self).then_some(())).ok_or(Error::PrimeNeeded { operation, modulus })
    }

    fn check_constant_term(&self, f: &[u64], expected: u64) -> Result<()> {
        match (self.get(f, 0), self.reduce(expected)) {
            (found, expected) if found != expected => {
                Err(Error::WrongConstantTerm { expected, found })
            }
            _ => Ok(()),
        }
    }
}
