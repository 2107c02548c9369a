//! The planner: from a request to the cheapest method, by a table of costs. It is pure.

use super::bound::Bound;
use super::primes::Rung;
use super::request::{Request, Ring, cyclic_len};
use crate::modular::Class;
use crate::transform::{ALIGNMENT, MIN_CYCLIC_LEN};
use crate::tuning::products::{
    Costs, LEVELS_IN_A_PRODUCT, Quadratic, SLIDING_SHARE, SLIDING_TERMS,
};

/// Moduli up to this have residues that fit half of a 32-bit lane, with a sign bit to spare.
pub const PAIRS_LIMIT: u64 = 1 << 15;
/// The longest operand that schoolbook lays out in lanes. It keeps their scratch in cache.
const MAX_LANES_TERMS: usize = 4096;

/// What the coefficients are.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    /// Residues. `max_terms` is the longest transform on the modulus itself, or 0.
    Modulo { modulus: u64, max_terms: u64 },
    /// Integers, of which the low `bits` bits are wanted.
    Wrapping { bits: u32 },
    /// Integers. `fit_i32` tells of the operands' terms.
    Integers { fit_i32: bool },
}

/// How to get a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Schoolbook(Kernel),
    /// Transforms on the modulus itself.
    OnModulus(Layout),
    /// Transforms on a set of the fixed primes.
    OnPrimes(Rung, Layout),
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
    /// A scalar dot product for each term.
    Dots,
}

/// How the operands are laid into transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One transform, just long enough for the linear product.
    Truncated,
    /// One transform that wraps around: onto terms that are not wanted, or as the ring does.
    Wrapped { len: usize },
    /// Overlap-save: windows of the longer operand, by pieces of the shorter.
    OverlapSave { len: usize, piece: usize },
}

/// The terms that each window repeats from the one before.
#[inline]
pub fn overlap(piece: usize) -> usize {
    (piece - 1).next_multiple_of(ALIGNMENT)
}

/// The cheapest method, and its cost. The bound is on the exact coefficients.
pub fn choose(request: &Request, domain: Domain, bound: Bound, costs: &Costs) -> (Method, f64) {
    let (kernel, cost) = choose_kernel(request, domain, bound, costs);
    let mut best = (Method::Schoolbook(kernel), cost);
    if cost < costs.start {
        return best;
    }
    if let Domain::Modulo { modulus, max_terms } = domain
        && let Some((layout, cost)) = Price::of_modulus(modulus, costs).layout(request, max_terms)
    {
        if cost < best.1 {
            best = (Method::OnModulus(layout), cost);
        }
        if request.terms() as u64 <= max_terms {
            return best;
        }
    }
    for rung in Rung::holding(bound) {
        let price = Price::of_rung(rung, costs);
        if let Some((layout, cost)) = price.layout(request, rung.max_terms()) {
            let steps = (rung.count() * (rung.count() + 1) / 2) as f64;
            let cost = cost + costs.digit * steps * request.wanted.len() as f64;
            if cost < best.1 {
                best = (Method::OnPrimes(rung, layout), cost);
            }
        }
        // Later sets cost more, and only help where these transforms are too short.
        if request.terms() as u64 <= rung.max_terms() {
            break;
        }
    }
    best
}

/// The cheapest layout, for a caller that has its primes, with transforms of up to `max_terms`.
pub fn choose_layout(request: &Request, max_terms: u64, costs: &Costs) -> Layout {
    let (start, level) = (costs.start, costs.level[1]);
    let cheapest = Price { start, level }.layout(request, max_terms);
    cheapest
        .expect("every prime has the shortest cyclic transform")
        .0
}

fn choose_kernel(request: &Request, domain: Domain, bound: Bound, costs: &Costs) -> (Kernel, f64) {
    let sum_words = match bound.magnitude {
        _ if matches!(domain, Domain::Wrapping { .. }) => 1,
        _ if matches!(domain, Domain::Modulo { modulus, .. } if modulus.is_power_of_two()) => 1,
        ..9e18 => 1,
        ..1e38 => 2,
        _ => 3,
    };
    let (has_rows, lanes) = match domain {
        _ if request.short > MAX_LANES_TERMS => (false, None),
        Domain::Modulo { modulus, .. } => (
            modulus.is_power_of_two() && modulus <= 1 << 32,
            lanes_for(modulus, request.short, costs),
        ),
        Domain::Wrapping { bits } => (bits == 32, None),
        Domain::Integers { fit_i32 } => (fit_i32 && bound.fits(63), None),
    };
    let (terms, products) = (request.unwrapped().len(), request.products());
    let share = if request.short <= SLIDING_TERMS {
        SLIDING_SHARE
    } else {
        1.0
    };
    let dots = costs.dots[sum_words - 1].cost(share * terms as f64, products);
    let mut best = (Kernel::Dots, dots);
    // A vector costs the same with few of its lanes in use.
    let idle = (ALIGNMENT.saturating_sub(terms) * request.short) as f64;
    for (kernel, each) in [has_rows.then_some((Kernel::Rows, costs.rows)), lanes]
        .into_iter()
        .flatten()
    {
        let cost = each.cost(terms as f64, products + idle);
        if cost < best.1 {
            best = (kernel, cost);
        }
    }
    best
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
        Class::Medium if costs.has_even_lanes => true,
        _ => class.has_spare_bits() && modulus % 2 == 1,
    };
    has_lanes.then(|| (Kernel::Lanes, costs.lanes[1 + class.cost_index()]))
}

/// Whether [`Kernel::Pairs`] can sum `terms` products of residues.
#[inline]
pub fn pairs_fit(terms: usize, modulus: u64) -> bool {
    modulus <= PAIRS_LIMIT && terms as u64 * (modulus - 1).pow(2) < 1 << 32
}

/// What transforms cost on one set of primes: to start a product, and for a term and level.
#[derive(Clone, Copy)]
struct Price {
    start: f64,
    level: f64,
}

impl Price {
    fn of_modulus(modulus: u64, costs: &Costs) -> Self {
        Self {
            start: costs.start,
            level: costs.level[Class::of(modulus).cost_index()],
        }
    }

    fn of_rung(rung: Rung, costs: &Costs) -> Self {
        let (narrow, medium) = rung.members();
        Self {
            start: rung.count() as f64 * costs.start,
            level: narrow as f64 * costs.level[0] + medium as f64 * costs.level[1],
        }
    }

    fn of(self, len: usize, transforms: f64, products: f64) -> f64 {
        let levels = f64::from(len.next_power_of_two().ilog2());
        let passes = transforms * levels + products * LEVELS_IN_A_PRODUCT;
        self.start * products + self.level * len as f64 * passes
    }

    /// The cheapest layout on transforms of up to `max_terms`, and its cost.
    fn layout(self, request: &Request, max_terms: u64) -> Option<(Layout, f64)> {
        let mut best: Option<(Layout, f64)> = None;
        let mut offer = |layout: Layout, cost: f64| {
            if best.is_none_or(|(_, least)| cost < least) {
                best = Some((layout, cost));
            }
        };
        let (&Request { long, short, .. }, terms) = (request, request.terms());
        let (wanted, fits) = (request.unwrapped(), terms as u64 <= max_terms);
        if fits {
            offer(Layout::Truncated, self.of(terms, 3.0, 1.0));
        }
        let (len, roots) = match request.ring {
            Ring::Linear => (cyclic_len([long, short], wanted.clone()), 1),
            Ring::Cyclic => (long, 1),
            Ring::Negacyclic => (long, 2),
        };
        if (MIN_CYCLIC_LEN..terms).contains(&len)
            && len.is_power_of_two()
            && len as u64 * roots <= max_terms
        {
            offer(Layout::Wrapped { len }, self.of(len, 3.0, 1.0));
        }
        if fits && wanted.len() == terms && long < 2 * short {
            return best;
        }
        // Windows start at multiples of the alignment.
        let span = wanted.len() + wanted.start % ALIGNMENT;
        let longest = max_terms.min(terms as u64) as usize;
        let shortest = short.min(span).min(longest / 2).next_power_of_two();
        let mut len = shortest.max(MIN_CYCLIC_LEN);
        while len <= longest {
            // The whole short operand; else what leaves one window for all; else half a window.
            let cut = (len - span.min(len / 2)) / ALIGNMENT * ALIGNMENT;
            let piece = if overlap(short) <= len - span.min(len / 8) && overlap(short) < len {
                short
            } else {
                cut
            };
            let windows = span.div_ceil(len - overlap(piece)) as f64;
            let pieces = short.div_ceil(piece) as f64;
            let transforms = pieces + windows * pieces + windows;
            let cost = self.of(len, transforms, windows * pieces);
            offer(Layout::OverlapSave { len, piece }, cost);
            len *= 2;
        }
        best
    }
}

/// Whether a sparse operand of `cells` terms is cheaper term by term than filled with its zeros.
pub fn sparse_pays(
    request: &Request,
    cells: usize,
    domain: Domain,
    bound: Bound,
    costs: &Costs,
) -> bool {
    let each = match domain {
        Domain::Integers { fit_i32: true } if bound.fits(63) => costs.rows,
        _ => costs.dots[2],
    };
    let cost = each.cost(request.terms() as f64, request.long as f64 * cells as f64);
    bound.fits(127) && cost < choose(request, domain, bound, costs).1
}
