//! The butterflies that begin or end a transform in a caller's memory, and so take or give words.
//!
//! The words are as wide as the lanes, and travel in the field's own type of vector.

use super::butterflies::{Butterfly, Family, Forward, Inverse, sum_and_difference};
use crate::buffer;
use crate::modular::{Factor, Field};
use crate::simd::Vector;

/// As [`Field::load_tight`], for shorter words.
#[inline(always)]
pub fn load_tight_u32<F: Field, const N: usize>(field: F, words: [&[u32]; N]) -> [F::Vector; N] {
    let mut vectors = [field.zero(); N];
    for k in 0..N {
        vectors[k] = field.tighten(field.load_u32(words[k]));
    }
    vectors
}

#[inline(always)]
fn as_words<V: Vector, W: buffer::Plain, const N: usize>(vectors: &[V; N]) -> [&[W]; N] {
    let mut words = [&[][..]; N];
    for k in 0..N {
        words[k] = buffer::cast(V::lanes(&vectors[k..=k]));
    }
    words
}

/// From any words to tight values.
#[inline(always)]
pub fn from_words<F: Field, const N: usize>(field: F, words: [F::Vector; N]) -> [F::Vector; N] {
    match size_of::<F::Lane>() {
        4 => load_tight_u32(field, as_words(&words)),
        _ => field.load_tight(as_words(&words)),
    }
}

/// From a result of `mul` or `tighten` to reduced words.
#[inline(always)]
pub fn to_words<F: Field>(field: F, x: F::Vector) -> F::Vector {
    let mut words = [x];
    match size_of::<F::Lane>() {
        4 => field.store_u32(x, buffer::cast_mut(Vector::lanes_mut(&mut words))),
        _ => field.store_u64(x, buffer::cast_mut(Vector::lanes_mut(&mut words))),
    }
    words[0]
}

/// The first two levels forward, from any words.
#[derive(Clone, Copy)]
pub struct FromWords;

impl<F: Field> Butterfly<F> for FromWords {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, b, mut c, mut d] = from_words(field, quad);
        if size_of::<F::Lane>() == 4 {
            // Products take loose values, which are cheaper here.
            let words = as_words(&quad);
            (c, d) = (field.load_u32(words[2]), field.load_u32(words[3]));
        }
        let [a, c] = sum_and_difference(field, a, field.mul(c, w[0]));
        let [b, d] = sum_and_difference(field, b, field.mul(d, w[0]));
        [a, b, c, d]
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Forward.end(field, quad, w)
    }
}

/// As [`FromWords`], at the root of a cyclic tree. All twiddles but the last are 1.
#[derive(Clone, Copy)]
pub struct FromWordsAtRoot;

impl<F: Field> Butterfly<F> for FromWordsAtRoot {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], _: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, b, c, d] = from_words(field, quad);
        let [a, c] = sum_and_difference(field, a, c);
        let [b, d] = sum_and_difference(field, b, d);
        [a, b, c, d]
    }

    #[inline(always)]
    fn end(self, field: F, [a, b, c, d]: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, b] = sum_and_difference(field, field.tighten(a), field.tighten(b));
        let [c, d] = sum_and_difference(field, field.tighten(c), field.mul(d, w[2]));
        [a, b, c, d]
    }
}

/// The last two levels back, to reduced words. The node's twiddle has this scale in it already.
#[derive(Clone, Copy)]
pub struct ToWords<V>(pub Factor<V>);

impl<F: Field> Butterfly<F> for ToWords<F::Vector> {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Inverse.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, [a, b, c, d]: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let [a, c] = sum_and_difference(field, a, c);
        let [b, d] = sum_and_difference(field, b, d);
        [
            to_words(field, field.mul(a, self.0)),
            to_words(field, field.mul(b, self.0)),
            to_words(field, field.mul(c, w[0])),
            to_words(field, field.mul(d, w[0])),
        ]
    }
}

/// Two levels forward. If they are the last, they end in reduced words.
#[derive(Clone, Copy)]
pub struct Down(pub bool);

impl<F: Field> Butterfly<F> for Down {
    #[inline(always)]
    fn begin(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Forward.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        let mut quad = Forward.end(field, quad, w);
        if self.0 {
            for x in &mut quad {
                *x = to_words(field, field.tighten(*x));
            }
        }
        quad
    }
}

/// Two levels back. If they are the first, they start from any words.
#[derive(Clone, Copy)]
pub struct Up(pub bool);

impl<F: Field> Butterfly<F> for Up {
    #[inline(always)]
    fn begin(self, field: F, mut quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        if self.0 {
            quad = from_words(field, quad);
        }
        Inverse.begin(field, quad, w)
    }

    #[inline(always)]
    fn end(self, field: F, quad: [F::Vector; 4], w: Family<F::Vector>) -> [F::Vector; 4] {
        Inverse.end(field, quad, w)
    }
}
