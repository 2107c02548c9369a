//! How big terms lie in a transform: whole, or else in slices, by Kronecker's substitution.

use crate::buffer::Buffer;
use crate::limbs::modulus::MAX_SHORT_LIMBS;
use crate::product::{Request, Wrap};
use crate::transform::{Limbs, Operand};

/// The most limbs in a slice. Sums of products of these fit the primes of Garner's algorithm.
const MAX_SLICE_LIMBS: usize = 5;

/// The layout of terms of one width.
#[derive(Clone, Copy)]
pub struct Slicing {
    pub term_limbs: usize,
    /// The slices of a term, and the limbs of each.
    pub count: usize,
    pub limbs: usize,
    /// The places from one term to the next. They hold the slices of a product of two terms, and
    /// are a power of two, so that cyclic products stay cyclic.
    pub places: usize,
}

impl Slicing {
    #[inline]
    pub fn new(width: usize) -> Self {
        let count = match width {
            ..=MAX_SHORT_LIMBS => 1,
            _ => width.div_ceil(MAX_SLICE_LIMBS).next_power_of_two(),
        };
        Self {
            term_limbs: width,
            count,
            limbs: width.div_ceil(count),
            places: (2 * count - 1).next_power_of_two(),
        }
    }

    /// The places from the first term's first slice to the last one's last.
    fn span(self, terms: usize) -> usize {
        (terms.saturating_mul(self.places)).saturating_sub(self.places - self.count)
    }

    /// The same request, in places.
    pub fn request(self, request: &Request) -> Request {
        let [start, end] = [request.wanted.start, request.wanted.end].map(|k| k * self.places);
        let short = self.span(request.short);
        let spread = match request.wrap {
            Wrap::None => Request::part(self.span(request.long), short, start..end),
            wrap => Request::wrapped(wrap, request.long * self.places, short),
        };
        spread.reusing(request.reuse, request.sums)
    }
}

/// A list of terms, as a transform reads it: limb by limb, once for each prime.
pub struct Sliced<'a> {
    terms: &'a [u64],
    slicing: Slicing,
    len: usize,
    /// Each limb of all places in a row, if the memory could be had.
    planes: Option<Buffer>,
}

impl<'a> Sliced<'a> {
    pub fn new(terms: &'a [u64], slicing: Slicing) -> Self {
        let mut this = Self {
            terms,
            slicing,
            len: slicing.span(terms.len() / slicing.term_limbs),
            planes: None,
        };
        if let Ok(mut planes) = Buffer::with_rows(slicing.limbs, this.len) {
            for (limb, plane) in planes.chunks_exact_mut(this.len.max(1)).enumerate() {
                this.read(limb, 0, plane);
            }
            this.planes = Some(planes);
        }
        this
    }

    pub fn operand(&self) -> Operand<'_> {
        Operand::limbs(self, self.len)
    }
}

impl Limbs for Sliced<'_> {
    fn width(&self) -> usize {
        self.slicing.limbs
    }

    fn is_biased(&self) -> bool {
        false
    }

    fn read(&self, limb: usize, start: usize, out: &mut [u64]) {
        let Slicing {
            term_limbs: width,
            places,
            ..
        } = self.slicing;
        if let Some(planes) = &self.planes {
            return out.copy_from_slice(&planes[limb * self.len + start..][..out.len()]);
        }
        let shift = places.trailing_zeros();
        for (place, out) in (start..).zip(out) {
            let own = (place & (places - 1)) * self.slicing.limbs + limb;
            *out = match own < width {
                true => self.terms[(place >> shift) * width + own],
                false => 0,
            };
        }
    }
}
