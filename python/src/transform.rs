//! `ntt` and `intt`. Doc comments on the two are docstrings.

use std::sync::Mutex;

use exact_ntt::Int;
use exact_ntt::ntt::{BigPlan, Order, Plan};
use exact_ntt::num_bigint::BigUint;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{exception, listed, require_memory};
use crate::int::{Answer, Integer, Object};
use crate::jobs::run;
use crate::modes::{axis_index, spelled};
use crate::operand::{Kind, Operand};
use crate::terms::{Container, Terms, reduced};

/// The largest prime that a plan takes.
const MAX_BITS: u64 = 512;
/// The last plan is kept for the next call, if it is for at most so many words.
const MAX_KEPT_WORDS: usize = 1 << 20;

/// Declares a function that has the arguments of `ntt`.
macro_rules! function {
    ($(#[$doc:meta])* $name:ident, inverts: $inverts:literal) => {
        $(#[$doc])*
        #[pyfunction]
        #[pyo3(
            signature = (a, modulus, *, root=None, axis=Integer::Small(-1)),
            text_signature = "(a, modulus, *, root=None, axis=-1)"
        )]
        pub fn $name<'py>(
            a: &Object<'py>,
            modulus: Integer<'py>,
            root: Option<Integer<'py>>,
            axis: Integer<'py>,
        ) -> Answer<'py> {
            transform(a, modulus, root, axis, $inverts)
        }
    };
}

function! {
    /// Return the number-theoretic transform of a along an axis, in natural order.
    ///
    /// For n terms, value k is the sum of a[i] * root**(i * k), modulo a prime with n dividing
    /// modulus - 1. Past 2**64, n is a power of two and the prime has at most 512 bits. The root
    /// must have the order n; by default it is that of the Rust library's cyclic plan.
    ///
    /// a is what convolve takes. An array gives one of int64, or of uint64 or object where it has
    /// that type or the modulus needs it. Anything else gives lists.
    ///
    /// >>> ntt([1, 2, 3, 4], 17, root=4)
    /// [10, 7, 15, 6]
    ntt, inverts: false
}

function! {
    /// Return the terms whose ntt, with the same arguments, is a.
    ///
    /// >>> intt([10, 7, 15, 6], 17, root=4)
    /// [1, 2, 3, 4]
    intt, inverts: true
}

fn transform<'py>(
    a: &Object<'py>,
    modulus: Integer<'py>,
    root: Option<Integer<'py>>,
    axis: Integer<'py>,
    inverts: bool,
) -> Answer<'py> {
    let py = a.py();
    modulus.check_modulus()?;
    if modulus.bits() > MAX_BITS {
        let message = format!("the modulus has over {MAX_BITS} bits, which no transform takes");
        return Err(PyValueError::new_err(message));
    }
    let Operand { kind, shape, terms } = Operand::read(a)?;
    if shape.contains(&0) {
        let message = format!("the operand is empty: its shape is {}", spelled(&shape));
        return Err(PyValueError::new_err(message));
    }
    let axis = axis_index(&axis, shape.len())?;
    let root = root.map(|root| root.to_object(py)?.rem(modulus.to_object(py)?));
    let root = root.map(|root| root?.extract::<Integer>()?.to_int());
    let points = Points {
        len: shape[axis],
        prime: modulus.to_int()?,
        root: root.transpose()?,
    };
    let (width, size) = (
        shape[axis + 1..].iter().product(),
        terms.size() * modulus.len(),
    );
    let values = run(py, size, || match points.plan().map_err(exception)? {
        AnyPlan::Words(plan) => on_words(&plan, terms, width, inverts).map_err(exception),
        AnyPlan::Big(plan) => on_limbs(&plan, &points.prime, terms, width, inverts),
    })??;
    let container = match (kind, modulus.bits()) {
        (Kind::Sequence, _) => Container::Lists,
        (Kind::ObjectArray, _) | (_, 65..) => Container::Objects,
        (kind, bits) => Container::words(kind != Kind::Uint64Array && bits < 64),
    };
    container.fill(py, Some(values), &shape)
}

#[derive(Clone, PartialEq)]
struct Points {
    len: usize,
    prime: Int,
    /// Reduced.
    root: Option<Int>,
}

#[derive(Clone)]
enum AnyPlan {
    Words(Plan<u64>),
    Big(BigPlan),
}

impl Points {
    /// It never waits for the lock, whose holder a fork may have left behind.
    fn plan(&self) -> exact_ntt::Result<AnyPlan> {
        static LAST: Mutex<Option<(Points, AnyPlan)>> = Mutex::new(None);
        if let Ok(Some((points, plan))) = LAST.try_lock().as_deref()
            && points == self
        {
            return Ok(plan.clone());
        }
        let plan = self.new_plan()?;
        if self.len * self.prime.limbs().len() <= MAX_KEPT_WORDS
            && let Ok(mut last) = LAST.try_lock()
        {
            *last = Some((self.clone(), plan.clone()));
        }
        Ok(plan)
    }

    fn new_plan(&self) -> exact_ntt::Result<AnyPlan> {
        let word = |x: &Int| x.limbs().first().copied().unwrap_or(0);
        let big = |x: &Int| BigUint::try_from(x).unwrap_or_default();
        let (len, prime) = (self.len, &self.prime);
        Ok(match (prime.limbs().len(), &self.root) {
            (1, None) => AnyPlan::Words(Plan::cyclic(len, word(prime))?),
            (1, Some(root)) => AnyPlan::Words(Plan::with_root(len, word(prime), word(root))?),
            (_, None) => AnyPlan::Big(BigPlan::cyclic(len, &big(prime))?),
            (_, Some(root)) => {
                AnyPlan::Big(BigPlan::coset(len, &big(prime), &big(root), &1u8.into())?)
            }
        })
    }
}

/// The terms are matrices of the plan's rows, each of `width` terms.
fn on_words(
    plan: &Plan<u64>,
    terms: Terms,
    width: usize,
    inverts: bool,
) -> exact_ntt::Result<Terms> {
    let mut words = terms.into_residues(plan.modulus())?;
    for matrix in words.chunks_mut(plan.len() * width) {
        exact_ntt::bindings::checkpoint(matrix.len());
        match inverts {
            true => plan.inverse_columns(matrix, Order::Natural)?,
            false => plan.forward_columns(matrix, Order::Natural)?,
        }
    }
    Ok(Terms::Unsigned(words))
}

/// As [`on_words`], a column at a time.
fn on_limbs(
    plan: &BigPlan,
    prime: &Int,
    terms: Terms,
    width: usize,
    inverts: bool,
) -> PyResult<Terms> {
    let (mut terms, limbs) = (reduced(terms.into_ints()?, prime)?, prime.limbs().len());
    require_memory(terms.len() as f64 * 8.0 * (limbs + 4) as f64)?;
    let mut column = listed(std::iter::repeat_n(0, plan.len() * limbs))?;
    for matrix in terms.chunks_mut(plan.len() * width) {
        for first in 0..width {
            for (value, term) in column
                .chunks_mut(limbs)
                .zip(matrix[first..].iter().step_by(width))
            {
                value.fill(0);
                value[..term.limbs().len()].copy_from_slice(term.limbs());
            }
            let outcome = match inverts {
                true => plan.inverse(&mut column, Order::Natural),
                false => plan.forward(&mut column, Order::Natural),
            };
            outcome.map_err(exception)?;
            for (value, term) in column
                .chunks(limbs)
                .zip(matrix[first..].iter_mut().step_by(width))
            {
                *term = Int::from_limbs(listed(value.iter().copied())?);
            }
        }
    }
    Ok(Terms::Big(terms))
}
