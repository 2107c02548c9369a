//! What each step of a [`Plan`](super::Plan) costs, and the cut that those costs favour.
//!
//! Every cost model above a plan asks here, and adds only its own linear work.

use super::primes::{Primes, Rung};
use super::request::{Request, Reuse, Wrap, cyclic_len};
use crate::modular::Class;
use crate::transform::{ALIGNMENT, MIN_CYCLIC_LEN, Shape};
use crate::tuning::products::{Costs, LEVELS_IN_A_PRODUCT, SNUG_LEVEL, SPARED_LEVELS, costs};

/// How the operands are laid into transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// One transform, just long enough for the linear product.
    Truncated,
    /// One transform that wraps around: onto terms that are not wanted, or as the request does.
    Wrapped { len: usize },
    /// Overlap-save: windows of the longer operand, by pieces of the shorter.
    OverlapSave { len: usize, piece: usize },
}

impl Cut {
    /// The transform, and the piece if there are windows.
    #[inline]
    pub fn shape_and_piece(self, request: &Request) -> (Shape, Option<usize>) {
        match self {
            Self::Truncated => (Shape::truncated(request.terms()), None),
            Self::Wrapped { len } if request.wrap == Wrap::Negacyclic => {
                (Shape::negacyclic(len), None)
            }
            Self::Wrapped { len } => (Shape::cyclic(len), None),
            Self::OverlapSave { len, piece } => (Shape::cyclic(len), Some(piece)),
        }
    }
}

/// The terms that each window repeats from the one before.
#[inline]
pub fn overlap(piece: usize) -> usize {
    (piece - 1).next_multiple_of(ALIGNMENT)
}

/// The costs of the steps on one set of primes, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    /// To start any of a product's four steps. To plan it and find its memory costs as much as all four.
    start: f64,
    /// For a term and a level of butterflies.
    level: f64,
    /// To rebuild a term from its residues.
    rebuild: f64,
}

impl Prices {
    pub(super) fn of_prime(prime: u64, costs: &Costs) -> Self {
        let level = match Class::of(prime) {
            Class::Snug => SNUG_LEVEL * costs.level[Class::Narrow.cost_index()],
            class => costs.level[class.cost_index()],
        };
        Self {
            start: costs.start / 8.0,
            level,
            rebuild: 0.0,
        }
    }

    pub(super) fn of_rung(rung: Rung, costs: &Costs) -> Self {
        let ((narrow, medium), count) = (rung.members(), rung.count() as f64);
        Self {
            start: count * costs.start_on_primes / 8.0,
            level: narrow as f64 * costs.level[0] + medium as f64 * costs.level[1],
            rebuild: costs.digit * count * (count + 1.0) / 2.0,
        }
    }

    /// For results modulo a word.
    pub(super) fn reducing(rung: Rung, modulus: u64, costs: &Costs) -> Self {
        let mut prices = Self::of_rung(rung, costs);
        if !Class::of(modulus).has_spare_bits() {
            prices.rebuild += costs.scalar_sum;
        }
        prices
    }

    /// Those of [`Plan::in_digits`](super::Plan::in_digits).
    pub fn in_digits(count: usize) -> Self {
        Self::of_rung(Rung::of_digits(count), costs())
    }

    /// For terms that each fill `places` places of a transform, and cost `rebuild` to read and store.
    pub fn for_terms(self, places: usize, rebuild: f64) -> Self {
        Self {
            start: self.start,
            level: self.level * places as f64,
            rebuild,
        }
    }

    /// Those of [`Plan::modulo`](super::Plan::modulo), if a modulus that may be prime is.
    pub fn modulo(request: &Request, modulus: u64) -> Self {
        let is_direct = request.long as u64 <= Primes::max_terms_if_prime(modulus);
        match Rung::holding(request.bound([modulus - 1; 2])).next() {
            Some(rung) if !is_direct => Self::reducing(rung, modulus, costs()),
            _ => Self::of_prime(modulus, costs()),
        }
    }

    /// A transform of `len` terms, either way.
    pub fn transform(self, len: usize) -> f64 {
        let levels = f64::from(len.next_power_of_two().ilog2()) - SPARED_LEVELS;
        self.start + self.level * len as f64 * levels
    }

    /// A product of two spectra, accumulated or not.
    pub fn multiply(self, len: usize) -> f64 {
        self.start + self.level * len as f64 * (LEVELS_IN_A_PRODUCT + 3.0 * SPARED_LEVELS)
    }

    /// Making a plan and finding its memory.
    pub fn planning(self) -> f64 {
        4.0 * self.start
    }

    /// Taking `len` terms out of a finished product.
    pub fn rebuilding(self, len: usize) -> f64 {
        self.rebuild * len as f64
    }

    /// A whole request, less the transforms that it reuses.
    pub fn product(self, request: &Request) -> f64 {
        (self.cheapest(request, u64::MAX)).map_or(f64::INFINITY, |(_, cost)| cost)
    }

    /// The cheapest cut on transforms of up to `max_terms`, and what [`product`](Self::product) costs on it.
    pub(super) fn cheapest(self, request: &Request, max_terms: u64) -> Option<(Cut, f64)> {
        let (&Request { long, short, .. }, terms) = (request, request.terms());
        let (wanted, fits) = (request.unwrapped(), terms as u64 <= max_terms);
        let is_fresh = request.reuse == Reuse::Nothing;
        let mut best: Option<(Cut, f64)> = None;
        let mut offer = |cut: Cut, len: usize, windows: f64, pieces: f64| {
            let transforms = f64::from(is_fresh) * pieces + windows * pieces + windows;
            // Each window is read and stored apart, which starts as slowly as a plan does.
            let cost = windows * self.planning()
                + transforms * self.transform(len)
                + windows * pieces * self.multiply(len)
                + self.rebuilding(request.wanted.len());
            if best.is_none_or(|(_, least)| cost < least) {
                best = Some((cut, cost));
            }
        };
        if fits && (is_fresh || request.wrap == Wrap::None) {
            offer(Cut::Truncated, terms, 1.0, 1.0);
        }
        let (len, roots) = match request.wrap {
            Wrap::None => (cyclic_len([long, short], wanted.clone()), 1),
            Wrap::Cyclic => (long, 1),
            Wrap::Negacyclic => (long, 2),
        };
        let wraps = len >= MIN_CYCLIC_LEN && (len < terms || request.wrap != Wrap::None);
        if wraps && len.is_power_of_two() && len as u64 * roots <= max_terms {
            offer(Cut::Wrapped { len }, len, 1.0, 1.0);
        }
        if request.reuse == Reuse::Any || fits && wanted.len() == terms && long < 2 * short {
            return best;
        }
        // Windows start at multiples of the alignment.
        let span = wanted.len() + wanted.start % ALIGNMENT;
        let longest = max_terms.min(terms as u64) as usize;
        let shortest = short.min(span).min(longest / 2).next_power_of_two();
        let mut len = shortest.max(MIN_CYCLIC_LEN);
        while len <= longest {
            // The whole short operand; else what leaves one window for all; else half a window.
            let is_whole = overlap(short) <= len - span.min(len / 8) && overlap(short) < len;
            let part = (len - span.min(len / 2)) / ALIGNMENT * ALIGNMENT;
            let piece = if is_whole { short } else { part };
            if is_whole || is_fresh {
                let windows = span.div_ceil(len - overlap(piece)) as f64;
                let pieces = short.div_ceil(piece) as f64;
                offer(Cut::OverlapSave { len, piece }, len, windows, pieces);
            }
            len *= 2;
        }
        best
    }
}
