//! [`Ring`] for a modulus of one word.

use super::{combination, degrees, dots, euclid, inversion, leaves, points, termwise};
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{Sum, Word, WordModulus};
use crate::poly::ring::{Arithmetic, LeafStep, Pair, Ring};
use crate::product::{self, Plan, Prices, Request, Residues, Wrap, cost_modulo};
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

impl<W: Word> Arithmetic<W> for WordModulus {
    type Residue = u64;
    type Sum = Sum;

    methods! { self:
        width() -> usize = 1;
        one() -> &[W] = &W::ZERO_ONE[usize::from(self.value() > 1)..][..1];
        thresholds() -> &Thresholds = thresholds(self);

        residue(word: u64) -> u64 = self.reduce(word);
        get(f: &[W], k: usize) -> u64 = f.get(k).map_or(0, |&x| x.into());
        set(f: &mut [W], k: usize, x: &u64) = f[k] = W::truncate(*x);
        add(x: &u64, y: &u64) -> u64 = self.add(*x, *y);
        sub(x: &u64, y: &u64) -> u64 = self.sub(*x, *y);
        mul(x: &u64, y: &u64) -> u64 = self.mul(*x, *y);
        inverse(x: &u64) -> Result<u64> = self.inverse(*x);

        plus(sum: Sum, x: &u64, y: &u64) -> Sum = sum.plus(*x, *y);
        plus_product_term(sum: Sum, a: &[W], b: &[W]) -> Sum = sum.plus_product_term(a, b, self.value() <= 1 << 31);
        reduce(sum: Sum) -> u64 = sum.reduce(self);

        add_terms(a: &mut [W], b: &[W]) = termwise::add(a, b, self);
        sub_terms(a: &mut [W], b: &[W]) = termwise::subtract(a, b, self);
        negate(f: &mut [W]) = termwise::negate(f, self);
        scale(f: &mut [W], factor: &u64) = termwise::scale(f, *factor, self);

        convolve(a: &[W], b: &[W], start: usize, out: &mut [W]) -> Result<()> =
            product::convolve_mod(a, b, self, start, out);
        convolve_cyclic(a: &[W], b: &[W], out: &mut [W]) -> Result<()> =
            product::convolve_wrapped(a, b, self, Wrap::Cyclic, out);
        product_cost(request: &Request) -> f64 = cost_modulo(request, self.value(), [self.value() - 1; 2]);
        sums_cost(sums: f64, products: f64) -> f64 = dots::cost(sums, products, self);
        prices(request: &Request) -> Prices = Prices::modulo(request, self.value());
        plan(request: &Request) -> Plan = Plan::modulo(request, self);
        store(plan: &Plan, product: Residues<'_>, start: usize, out: &mut [W]) =
            plan.store(product, start, out);
    }

    #[inline(always)]
    fn times<'a>(&'a self, x: &'a u64) -> impl Fn(&u64) -> u64 {
        let times = WordModulus::times(*self, *x);
        move |y| times(*y)
    }

    fn divide_by_line(&self, f: &mut [W], root: &u64) {
        points::divide_by_line(f, *root, self);
    }

    /// Terms that are under every prime need no second reduction.
    fn read<T>(&self, plan: &Plan, f: &[W], step: impl FnOnce(Operand<'_>) -> T) -> T {
        step(
            match size_of::<W>() == 8 && self.value() <= plan.least_prime() {
                true => Operand::small(buffer::cast(f)),
                false => Operand::words(f),
            },
        )
    }
}

impl Ring for WordModulus {
    methods! { self:
        pow(x: &u64, exponent: u64) -> u64 = self.pow(*x, exponent);
        modulus() -> &[u64] = self.limbs();
        dot(a: &[u64], b: &[u64]) -> Sum = dots::dot(a, b, self);
        add_combination(weights: &[u64], strip: &[u64], out: &mut [u64]) =
            combination::add_combination(weights, strip, out, self);
        mul_terms(a: &mut [u64], b: &[u64]) = termwise::multiply(a, b, self);
        div_terms(a: &mut [u64], b: &[u64]) -> Result<()> = inversion::divide(a, b, self);
        divide_by_degrees(f: &mut [u64]) -> Result<()> = inversion::divide_by_degrees(f, self);

        evaluation_cost(terms: usize, xs: usize) -> f64 = points::in_runs(terms, xs, self).1;
        cancel_top_terms(pairs: &mut [Pair]) -> Result<Option<u64>> = euclid::cancel_top_terms(pairs, self);
        check_unit(x: &u64) -> Result<()> = degrees::check_unit(*x, self);
        check_degrees(terms: usize) -> Result<()> = degrees::check_degrees(terms, self);
        power_terms(f: &[u64], exponent: u64, terms: u128) -> u128 =
            degrees::power_terms(f, exponent, terms, self);
    }

    fn times_degrees(&self, f: &[u64]) -> Result<Vec<u64>> {
        let mut terms = buffer::zeroed(f.len())?;
        termwise::count_from(0, &mut terms, self);
        termwise::multiply(&mut terms, f, self);
        Ok(terms)
    }

    fn evaluate_each(&self, f: &[u64], xs: &mut [u64]) -> Result<()> {
        points::evaluate_each(f, xs, self);
        Ok(())
    }

    fn on_leaves(&self, step: LeafStep, xs: &[u64], data: &mut [u64]) -> Result<()> {
        leaves::run(step, xs, data, self);
        Ok(())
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
