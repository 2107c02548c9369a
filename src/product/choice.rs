//! The planner: from a request to the cheapest method, by a table of costs. It is pure.

use super::bound::Bound;
use super::prices::{Cut, Prices};
use super::primes::{Primes, Rung};
use super::request::Request;
use crate::modular::Class;
use crate::transform::ALIGNMENT;
use crate::tuning::products::{
    Costs, LEAST_LEVELS, MIN_VECTOR_DOT, Quadratic, SLIDING_SHARE, SLIDING_TERMS, costs,
};

/// Moduli up to this have residues that fit half of a 32-bit lane, with a sign bit to spare.
pub const PAIRS_LIMIT: u64 = 1 << 15;
/// The longest operand that schoolbook lays out in lanes. It keeps their scratch in cache.
const MAX_LANES_TERMS: usize = 4096;
/// The same for integers of half a word, whose scratch is on the stack.
pub const MAX_HALVES_TERMS: usize = 256;

/// What the coefficients are.
#[derive(Clone, Copy, Debug)]
pub enum Scalars {
    /// Residues. `max_terms` is the longest transform on the modulus itself, or 0.
    Modulo { modulus: u64, max_terms: u64 },
    /// Integers, of which the low `bits` bits are wanted.
    Wrapping { bits: usize },
    /// Integers. `fit_i32` tells of the operands' terms.
    Integers { fit_i32: bool },
}

impl Scalars {
    /// Residues of a modulus that is taken for a prime, until a choice depends on that.
    #[inline]
    pub fn modulo(modulus: u64) -> Self {
        let max_terms = Primes::max_terms_if_prime(modulus);
        Self::Modulo { modulus, max_terms }
    }

    /// Residues of a modulus that has no transform of its own.
    pub fn composite(modulus: u64) -> Self {
        let max_terms = 0;
        Self::Modulo { modulus, max_terms }
    }
}

/// How to get a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Schoolbook(Kernel),
    /// Transforms on the modulus itself.
    OnModulus(Cut),
    /// Transforms on a set of the fixed primes.
    OnPrimes(Rung, Cut),
}

impl Choice {
    pub fn cut(self) -> Option<Cut> {
        match self {
            Self::Schoolbook(_) => None,
            Self::OnModulus(cut) | Self::OnPrimes(_, cut) => Some(cut),
        }
    }
}

/// The loop that multiplies every term by every term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// In vectors, two products to a lane. The sums fit 32 bits.
    Pairs,
    /// In the lanes of a modulus's field.
    Lanes,
    /// In vectors, a multiple of the longer operand for each term of the shorter.
    Rows,
    /// In vectors, a run of sums of integers at a time.
    Halves,
    /// A dot product for each term: scalar, or in vectors where [`long_dots_pay`].
    Dots,
}

/// The cheapest method, and its cost. The bound is on the exact coefficients.
pub fn choose(request: &Request, scalars: Scalars, bound: Bound, costs: &Costs) -> (Choice, f64) {
    let (kernel, cost) = best_kernel(request, scalars, bound, costs);
    let least = costs.start + LEAST_LEVELS * costs.level[0] * request.short as f64;
    let transform = (cost >= least).then(|| choose_transform(request, scalars, bound, costs));
    let cheaper = transform.flatten().filter(|choice| choice.1 < cost);
    cheaper.unwrap_or((Choice::Schoolbook(kernel), cost))
}

/// What a product of residues up to these costs, if a modulus that may be prime is.
pub fn cost_modulo(request: &Request, modulus: u64, largest: [u64; 2]) -> f64 {
    choose(
        request,
        Scalars::modulo(modulus),
        request.bound(largest),
        costs(),
    )
    .1
}

/// As [`choose`], among transforms alone. None where no primes hold the bound.
pub fn choose_transform(
    request: &Request,
    scalars: Scalars,
    bound: Bound,
    costs: &Costs,
) -> Option<(Choice, f64)> {
    let mut best = None;
    if let Scalars::Modulo { modulus, max_terms } = scalars
        && max_terms > 0
    {
        let cheapest = Prices::of_prime(modulus, costs).cheapest(request, max_terms);
        best = cheapest.map(|(cut, cost)| (Choice::OnModulus(cut), cost));
        if best.is_some() && request.terms() as u64 <= max_terms {
            return best;
        }
    }
    for rung in Rung::holding(bound) {
        let prices = match scalars {
            Scalars::Modulo { modulus, .. } => Prices::reducing(rung, modulus, costs),
            _ => Prices::of_rung(rung, costs),
        };
        if let Some((cut, cost)) = prices.cheapest(request, rung.max_terms())
            && best.is_none_or(|(_, least)| cost < least)
        {
            best = Some((Choice::OnPrimes(rung, cut), cost));
        }
        // Later sets cost more, and only help where these transforms are too short.
        if request.terms() as u64 <= rung.max_terms() {
            break;
        }
    }
    best
}

fn best_kernel(request: &Request, scalars: Scalars, bound: Bound, costs: &Costs) -> (Kernel, f64) {
    let (has_rows, lanes) = match scalars {
        _ if request.short > MAX_LANES_TERMS => (false, None),
        Scalars::Modulo { modulus, .. } => (
            modulus.is_power_of_two() && modulus <= 1 << 32,
            lanes_for(modulus, request.short, costs),
        ),
        Scalars::Wrapping { bits } => (bits == 32, None),
        Scalars::Integers { fit_i32: true } if bound.fits(63) => (
            request.short < MIN_VECTOR_DOT,
            (request.short <= MAX_HALVES_TERMS).then_some((Kernel::Halves, costs.halves)),
        ),
        Scalars::Integers { .. } => (false, None),
    };
    let (terms, products) = (request.unwrapped().len(), request.products());
    let [scalar, long] = dots_costs(request, scalars, bound, costs);
    let mut best = (Kernel::Dots, scalar.min(long));
    // A vector costs the same with few of its lanes in use.
    let idle = (ALIGNMENT.saturating_sub(terms) * request.short) as f64;
    let rows = has_rows.then_some((Kernel::Rows, costs.rows));
    for (kernel, each) in [rows, lanes].into_iter().flatten() {
        let cost = each.cost(terms as f64, products + idle);
        if cost < best.1 {
            best = (kernel, cost);
        }
    }
    best
}

/// What dot products cost in scalar sums, and in vectors.
#[inline(always)]
fn dots_costs(request: &Request, scalars: Scalars, bound: Bound, costs: &Costs) -> [f64; 2] {
    let sum_words = match bound.magnitude {
        _ if matches!(scalars, Scalars::Wrapping { .. }) => 1,
        _ if matches!(scalars, Scalars::Modulo { modulus, .. } if modulus.is_power_of_two()) => 1,
        ..9e18 => 1,
        ..1e38 => 2,
        _ => 3,
    };
    let (terms, products) = (request.unwrapped().len() as f64, request.products());
    let slides = request.short <= SLIDING_TERMS;
    let share = if slides { SLIDING_SHARE } else { 1.0 };
    let long = match scalars {
        Scalars::Modulo { modulus, .. } if request.short >= MIN_VECTOR_DOT => {
            costs.long_dots[usize::from(modulus > 1 << 32)]
        }
        _ => Quadratic::NEVER,
    };
    [
        costs.dots[sum_words - 1].cost(share * terms, products),
        long.cost(terms, products),
    ]
}

/// Whether dot products of residues are cheaper in vectors.
pub fn long_dots_pay(request: &Request, modulus: u64) -> bool {
    let bound = request.bound([modulus - 1; 2]);
    let [scalar, long] = dots_costs(request, Scalars::composite(modulus), bound, costs());
    long < scalar
}

/// The kernel whose lanes hold sums of `terms` products of residues, if any do.
#[inline]
fn lanes_for(modulus: u64, terms: usize, costs: &Costs) -> Option<(Kernel, Quadratic)> {
    if pairs_fit(terms, modulus) {
        return Some((Kernel::Pairs, costs.lanes[0]));
    }
    let class = Class::of(modulus);
    let has_lanes = match class {
        Class::Narrow => true,
        Class::Snug | Class::Medium if costs.has_even_lanes => true,
        _ => class.has_spare_bits() && modulus % 2 == 1,
    };
    has_lanes.then(|| (Kernel::Lanes, costs.lanes[1 + class.cost_index()]))
}

/// Whether [`Kernel::Pairs`] can sum `terms` products of residues.
#[inline]
pub fn pairs_fit(terms: usize, modulus: u64) -> bool {
    modulus <= PAIRS_LIMIT && terms as u64 * (modulus - 1).pow(2) < 1 << 32
}

/// Whether a sparse operand of `cells` terms is cheaper term by term than filled with its zeros.
pub fn sparse_pays(
    request: &Request,
    cells: usize,
    scalars: Scalars,
    bound: Bound,
    costs: &Costs,
) -> bool {
    let each = match scalars {
        Scalars::Integers { fit_i32: true } if bound.fits(63) => costs.rows,
        _ => costs.dots[2],
    };
    bound.fits(127) && sparse_cost(request, cells, each) < choose(request, scalars, bound, costs).1
}

/// What a row for each of the `cells` of a sparse operand costs. A short row costs a whole vector.
pub fn sparse_cost(request: &Request, cells: usize, each: Quadratic) -> f64 {
    let terms = request.wanted.len();
    let row = terms.min(request.long).max(ALIGNMENT);
    each.cost(terms as f64, row as f64 * cells as f64)
}
