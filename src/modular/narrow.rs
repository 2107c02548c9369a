//! Moduli under 2^30, in 32-bit lanes. Tight is `[0, 2p)` and loose is `[0, 4p)`.

use super::field::{Constant, Factor, Field, shoup_constant};
use super::scalar::WordModulus;
use crate::simd::{Cpu, U32Vector, U64Vector, Vector};

/// Products that [`Narrow::long_dot`] adds between reductions.
pub const RUN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Narrow<C> {
    cpu: C,
    p: u32,
    /// 1/p modulo 2^32.
    p_inverse: u32,
    one: Constant,
    /// 2^32.
    pub(super) radix: Constant,
}

impl<C: Cpu> Narrow<C> {
    #[inline(always)]
    pub fn new(cpu: C, modulus: &WordModulus) -> Self {
        Self {
            cpu,
            p: modulus.value() as u32,
            p_inverse: modulus.inverse_mod_word() as u32,
            one: Self::constant(modulus, modulus.reduce(1)),
            radix: Self::constant(modulus, modulus.power_of_two(32)),
        }
    }

    #[inline(always)]
    pub(super) fn times_p(self, multiple: u32) -> C::U32 {
        C::U32::splat(self.cpu, multiple * self.p)
    }

    /// From under `2·multiple·p` to under `multiple·p`: a difference that wraps is the larger.
    #[inline(always)]
    pub(super) fn fold(self, x: C::U32, multiple: u32) -> C::U32 {
        x.min(x - self.times_p(multiple))
    }

    /// Adds p to each lane that is negative in two's complement, for lanes in `(−p, 2^31)`.
    #[inline(always)]
    pub(super) fn raise(self, x: C::U32) -> C::U32 {
        x.min(x + self.times_p(1))
    }

    /// The low and the high halves of `LANES` words.
    #[inline(always)]
    pub(super) fn halves(self, words: &[u64]) -> [C::U32; 2] {
        let first = C::U32::from_pairs(C::U64::load(self.cpu, words));
        first.unzip(C::U32::from_pairs(C::U64::load(
            self.cpu,
            &words[C::U64::LANES..],
        )))
    }

    /// Adds `Σ weights[i]·window[weights.len() + j − i]` for the even lanes j, and for the odd ones.
    #[inline(always)]
    pub(super) fn add_products(
        self,
        [mut even, mut odd]: [C::U64; 2],
        window: &[u32],
        weights: &[u32],
    ) -> [C::U64; 2] {
        let window = &window[..weights.len() + Self::LANES];
        // The odd lanes of each shift of the window are the even lanes of the one before.
        let mut before = C::U32::load(self.cpu, &window[weights.len()..])
            .pairs()
            .shr(32);
        for (i, &weight) in weights.iter().enumerate() {
            let weight = C::U32::splat(self.cpu, weight).pairs();
            let shifted = C::U32::load(self.cpu, &window[weights.len() - i..]).pairs();
            even = even + shifted.mul_halves(weight);
            odd = odd + before.mul_halves(weight);
            before = shifted;
        }
        [even, odd]
    }

    /// As [`Field::dot`] with no division, for any modulus and any whole runs of reduced weights.
    /// The window is reduced too, and longer by one vector.
    #[inline(always)]
    pub fn long_dot(self, window: &[u32], weights: &[u32]) -> C::U32 {
        let mut sums = [self.zero().pairs(); 2];
        let mut window = &window[..weights.len() + Self::LANES];
        for run in weights.as_chunks::<RUN>().0.iter().rev() {
            (sums, window) = (self.add_run(sums, window, run), &window[RUN..]);
        }
        self.reduce_sums(sums)
    }

    /// Sums stay under `2^33·p`, which is from 8p² to 2^63: a run adds under 8p², and is folded back.
    #[inline(always)]
    pub fn add_run(self, sums: [C::U64; 2], window: &[u32], run: &[u32; RUN]) -> [C::U64; 2] {
        let bound = C::U64::splat(self.cpu, u64::from(self.p) << 33);
        let [even, odd] = self.add_products(sums, window, run);
        [even.fold(bound), odd.fold(bound)]
    }

    /// Any sums for the even lanes and for the odd ones, as tight values.
    #[inline(always)]
    pub fn reduce_sums(self, [even, odd]: [C::U64; 2]) -> C::U32 {
        let low = C::U32::high_halves(even.shl(32), odd.shl(32));
        self.tighten(self.join_halves(low, C::U32::high_halves(even, odd)))
    }

    /// The high halves, under p, of the multiples of p that share these sums' low halves.
    #[inline(always)]
    pub(super) fn montgomery_multiples(self, [even, odd]: [C::U64; 2]) -> C::U32 {
        let (p, p_inverse) = (self.times_p(1), C::U32::splat(self.cpu, self.p_inverse));
        C::U32::high_halves(
            even.mul_halves(p_inverse.pairs()).mul_halves(p.pairs()),
            odd.mul_halves(p_inverse.pairs()).mul_halves(p.pairs()),
        )
    }

    /// Overwrites the first `LANES` words with the lanes.
    #[inline(always)]
    pub(super) fn store_widened(self, x: C::U32, words: &mut [u64]) {
        let [first, second] = x.zip(self.zero());
        first.pairs().store(words);
        second.pairs().store(&mut words[C::U64::LANES..]);
    }

    /// `low + 2^32·high`, loose.
    #[inline(always)]
    fn join_halves(self, low: C::U32, high: C::U32) -> C::U32 {
        self.tighten(self.loosen(low)) + self.mul(high, self.broadcast(self.radix))
    }

    /// A lane with none of these bits is under 2p.
    #[inline(always)]
    fn high_bits(self) -> C::U32 {
        C::U32::splat(self.cpu, !(u32::MAX >> self.p.leading_zeros()))
    }

    /// Any lanes to loose ones.
    #[inline(always)]
    pub fn loosen(self, x: C::U32) -> C::U32 {
        if self.p >= 1 << 29 {
            self.fold(x, 4)
        } else {
            self.mul(x, self.broadcast(self.one))
        }
    }
}

impl<C: Cpu> Field for Narrow<C> {
    type Cpu = C;
    type Lane = u32;
    type Vector = C::U32;
    const DOT_SHIFT: u32 = 32;

    #[inline(always)]
    fn cpu(self) -> C {
        self.cpu
    }

    #[inline]
    fn constant(modulus: &WordModulus, w: u64) -> Constant {
        shoup_constant(modulus, w, 32)
    }

    /// `quotient·p + remainder = w·2^32`, so modulo 2^32 the quotient is `−remainder/p`.
    #[inline(always)]
    fn factors(self, w: C::U32) -> Factor<C::U32> {
        let remainder = self.fold(self.mul(w, self.broadcast(self.radix)), 1);
        Factor {
            value: self.fold(w, 1),
            quotient: remainder.mul_low(C::U32::splat(self.cpu, self.p_inverse.wrapping_neg())),
        }
    }

    #[inline(always)]
    fn add(self, x: C::U32, y: C::U32) -> C::U32 {
        x + y
    }

    #[inline(always)]
    fn sub(self, x: C::U32, y: C::U32) -> C::U32 {
        x + self.times_p(2) - y
    }

    #[inline(always)]
    fn tighten(self, x: C::U32) -> C::U32 {
        self.fold(x, 2)
    }

    /// Takes any lanes.
    #[inline(always)]
    fn mul(self, x: C::U32, w: Factor<C::U32>) -> C::U32 {
        x.mul_low(w.value) - x.mul_high(w.quotient).mul_low(self.times_p(1))
    }

    #[inline(always)]
    fn mul_each(self, x: C::U32, w: Factor<C::U32>) -> C::U32 {
        let (pairs, quotient) = (x.pairs(), w.quotient.pairs());
        let odd = pairs.shr(32).mul_halves(quotient.shr(32));
        let multiple = C::U32::high_halves(pairs.mul_halves(quotient), odd);
        x.mul_low(w.value) - multiple.mul_low(self.times_p(1))
    }

    /// A sum is under 16p² < 2^64: 8 lanes of a window under 2p, or 16 of one under p.
    #[inline(always)]
    fn dot(self, window: &[u32], weights: &[u32]) -> C::U32 {
        let [even, odd] =
            self.add_products([self.zero().pairs(); 2], window, &weights[..Self::LANES]);
        let multiples = self.montgomery_multiples([even, odd]);
        // The sums' high halves are under 4p, so this is in (−p, 2p).
        self.raise(self.tighten(C::U32::high_halves(even, odd)) - multiples)
    }

    #[inline(always)]
    fn window(self, x: C::U32) -> C::U32 {
        if Self::LANES > 8 { self.fold(x, 1) } else { x }
    }

    #[inline(always)]
    fn weights(self, x: C::U32) -> C::U32 {
        self.fold(self.tighten(x), 1)
    }

    #[inline(always)]
    fn load_u32(self, words: &[u32]) -> C::U32 {
        let x = C::U32::load(self.cpu, words);
        // Residues are loose already, and finding that out is cheaper than a product.
        if self.p < 1 << 29 && !x.pairs().has_any(self.high_bits().pairs()) {
            return x;
        }
        self.loosen(x)
    }

    #[inline(always)]
    fn load_u64(self, words: &[u64]) -> C::U32 {
        let [low, high] = self.halves(words);
        self.join_halves(low, high)
    }

    #[inline(always)]
    fn load_small(self, words: &[u64]) -> C::U32 {
        self.halves(words)[0] + self.times_p(1)
    }

    #[inline(always)]
    fn store_u32(self, x: C::U32, words: &mut [u32]) {
        self.fold(x, 1).store(words);
    }

    #[inline(always)]
    fn store_u64(self, x: C::U32, words: &mut [u64]) {
        self.store_widened(self.fold(x, 1), words);
    }
}

/// `Σ x[i]·y[i] / 2^32`, reduced, for factors up to an odd p under 2^30 with `inverse = −1/p`.
///
/// Montgomery's reduction: the sum is at most 3p², so with a multiple of p under 2^32·p it stays
/// under 2^33·p, and its high half under 2p.
#[inline(always)]
pub fn three_products<C: Cpu>(
    cpu: C,
    x: [C::U64; 3],
    y: [C::U64; 3],
    [p, inverse]: [u64; 2],
) -> C::U64 {
    let (p, inverse) = (C::U64::splat(cpu, p), C::U64::splat(cpu, inverse));
    let sum = x[0].mul_halves(y[0]) + x[1].mul_halves(y[1]) + x[2].mul_halves(y[2]);
    let multiple = sum.mul_halves(inverse).mul_halves(p);
    (sum + multiple).shr(32).fold(p)
}
