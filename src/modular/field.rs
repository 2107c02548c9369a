//! What the transform needs of residues in lanes.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::scalar::WordModulus;
use crate::simd::{Cpu, Lane, U64Vector, Vector};

/// The size of the words that [`Field::mul_digits`] takes.
pub const DIGIT_BITS: u32 = 50;
/// The prime `2^64 − 2^32 + 1`, which proof systems use.
pub const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// A multiplier w, with what its field precomputes to spare a division: about w/p.
#[derive(Clone, Copy, Debug, Default)]
pub struct Factor<T> {
    pub value: T,
    pub quotient: T,
}

/// The bits of one lane's [`Factor`].
pub type Constant = Factor<u64>;

impl Constant {
    #[inline(always)]
    pub fn lanes<T: Lane>(self) -> Factor<T> {
        Factor {
            value: T::from_bits(self.value),
            quotient: T::from_bits(self.quotient),
        }
    }
}

impl<T: Lane> Factor<T> {
    #[inline(always)]
    pub fn bits(self) -> Constant {
        Factor {
            value: self.value.to_bits(),
            quotient: self.quotient.to_bits(),
        }
    }
}

/// Residues modulo p in the lanes of a vector, left partly reduced.
///
/// A value is *tight* or *loose*. Each field says what those ranges are: for integers they are
/// `[0, 2p)` and `[0, 4p)` (Harvey, 2014). Whatever is tight is also loose.
pub trait Field: Copy + Debug + Send + Sync + RefUnwindSafe + 'static {
    type Cpu: Cpu;
    type Lane: Lane;
    type Vector: Vector<Cpu = Self::Cpu, Lane = Self::Lane>;
    const LANES: usize = Self::Vector::LANES;
    /// Whether the lanes have room to skip every second [`tighten`](Self::tighten) of a butterfly.
    const HAS_HEADROOM: bool = false;
    /// [`dot`](Self::dot) divides by 2 to this power, by Montgomery's reduction.
    const DOT_SHIFT: u32;

    fn cpu(self) -> Self::Cpu;

    /// Runs an `#[inline(always)]` closure as the lanes need it. Every kernel starts here.
    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.cpu().run(kernel)
    }

    /// Prepares a reduced `w` as a multiplier.
    fn constant(modulus: &WordModulus, w: u64) -> Constant;
    /// Prepares each lane of a tight vector as a multiplier. The modulus must be odd.
    fn factors(self, w: Self::Vector) -> Factor<Self::Vector>;

    /// The products of `w` with the multipliers whose `value`s are given, as multipliers.
    #[inline(always)]
    fn mul_factors(self, values: Self::Vector, w: Factor<Self::Vector>) -> Factor<Self::Vector> {
        self.factors(self.mul(values, w))
    }

    /// Tight and tight to loose.
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Tight and tight to loose.
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    /// Loose to tight.
    fn tighten(self, x: Self::Vector) -> Self::Vector;
    /// Loose to tight, for a `w` that is the same in all lanes.
    fn mul(self, x: Self::Vector, w: Factor<Self::Vector>) -> Self::Vector;
    /// As [`mul`](Self::mul), for any `w`.
    #[inline(always)]
    fn mul_each(self, x: Self::Vector, w: Factor<Self::Vector>) -> Self::Vector {
        self.mul(x, w)
    }

    /// The product of two results of `load_tight` or `tighten`, as a result of `mul`. The modulus
    /// must be odd.
    #[inline(always)]
    fn product(self, x: Self::Vector, y: Self::Vector) -> Self::Vector {
        self.mul_each(x, self.factors(y))
    }

    /// The products of `w` with words under `2^DIGIT_BITS`, tight. The modulus may be far smaller,
    /// so only a field in the table's column `digits` can do this.
    #[inline(always)]
    fn mul_digits(self, words: &[u64], w: Factor<Self::Vector>) -> Self::Vector {
        self.mul(self.load_small(words), w)
    }

    /// Lane j gets `Σ weights[i]·window[LANES + j − i]`, tight. Unless `DOT_SHIFT` is 0, the
    /// modulus must be odd.
    fn dot(self, window: &[Self::Lane], weights: &[Self::Lane]) -> Self::Vector;
    /// Readies a result of `tighten`, or its product by a constant, for the window of `dot`.
    #[inline(always)]
    fn window(self, x: Self::Vector) -> Self::Vector {
        x
    }
    /// Readies a loose value for the weights of `dot`.
    fn weights(self, x: Self::Vector) -> Self::Vector;

    /// Any words, as loose values.
    fn load_u32(self, words: &[u32]) -> Self::Vector;
    /// Any words, as loose values.
    fn load_u64(self, words: &[u64]) -> Self::Vector;
    /// Several vectors of any words, as tight values. It may be faster if all are reduced.
    #[inline(always)]
    fn load_tight<const N: usize>(self, words: [&[u64]; N]) -> [Self::Vector; N] {
        load_and_tighten(self, words)
    }
    /// Two's complement words in `(−p, p)`, as loose values; tight where they are not negative.
    fn load_small(self, words: &[u64]) -> Self::Vector;
    /// Writes a result of `mul` or `tighten`, reduced to `[0, p)`, for p under 2^32.
    fn store_u32(self, x: Self::Vector, words: &mut [u32]);
    /// Writes a result of `mul` or `tighten`, reduced to `[0, p)`.
    fn store_u64(self, x: Self::Vector, words: &mut [u64]);

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        Self::Vector::splat(self.cpu(), Self::Lane::default())
    }

    /// One multiplier in every lane.
    #[inline(always)]
    fn splat(self, value: Self::Lane, quotient: Self::Lane) -> Factor<Self::Vector> {
        Factor {
            value: Self::Vector::splat(self.cpu(), value),
            quotient: Self::Vector::splat(self.cpu(), quotient),
        }
    }

    /// A constant in every lane.
    #[inline(always)]
    fn broadcast(self, w: Constant) -> Factor<Self::Vector> {
        self.splat(Lane::from_bits(w.value), Lane::from_bits(w.quotient))
    }
}

/// [`Field::load_tight`], with no test of the words.
#[inline(always)]
pub fn load_and_tighten<F: Field, const N: usize>(field: F, words: [&[u64]; N]) -> [F::Vector; N] {
    let mut vectors = [field.zero(); N];
    for k in 0..N {
        vectors[k] = field.tighten(field.load_u64(words[k]));
    }
    vectors
}

/// Whether no word has more bits than p, so that all are under 2p. On few lanes it says no: random
/// words would often pass the test, and the branch would be mispredicted.
#[inline(always)]
pub fn are_short<V: U64Vector>(cpu: V::Cpu, p: u64, words: V) -> bool {
    V::LANES > 2 && !words.has_any(V::splat(cpu, !(u64::MAX >> p.leading_zeros())))
}

/// The words, if all [`are_short`].
#[inline(always)]
pub fn load_if_short<V: U64Vector, const N: usize>(
    cpu: V::Cpu,
    p: u64,
    words: [&[u64]; N],
) -> Option<[V; N]> {
    let (mut vectors, mut bits) = ([V::splat(cpu, 0); N], V::splat(cpu, 0));
    for k in 0..N {
        vectors[k] = V::load(cpu, words[k]);
        bits = bits | vectors[k];
    }
    are_short(cpu, p, bits).then_some(vectors)
}

/// A multiplier for Shoup's product on lanes of `bits` bits.
///
/// With `q = ⌊x·quotient / 2^bits⌋`, the value `x·w − q·p` lies in `[0, 2p)` for any `x < 2^bits`.
#[inline]
pub fn shoup_constant(modulus: &WordModulus, w: u64, bits: u32) -> Constant {
    Factor {
        value: w,
        quotient: modulus.quotient(w, bits),
    }
}
