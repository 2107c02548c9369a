//! Products modulo an NTT prime. The transform splits x^n - 1 into factors x^8 - w, by
//! Harvey's lazy butterflies. It multiplies modulo each by schoolbook, and joins them.

/// Rows that go through all their remaining passes together, in the first cache.
const BLOCK: usize = 64;
const _: () = assert!(cfg!(target_endian = "little"));

/// A prime below 2^30. It is a value and not a type, so that one transform serves them all.
pub struct Prime {
    pub p: u32,
    /// 2^64 / p, for Barrett's division.
    reciprocal: u64,
    /// -1 / p modulo 2^32, for Montgomery's.
    minus_inverse: u32,
    /// Root i has order 2^i, where that divides p - 1.
    roots: [u32; 30],
}

/// A residue w with Shoup's quotient, w * 2^32 / p.
type Twiddle = [u32; 2];

impl Prime {
    pub const fn new(p: u32) -> Self {
        let (mut roots, mut g, mut i) = ([0; 30], 2, (p - 1).trailing_zeros() as usize);
        while power(g, p as u64 / 2, p) == 1 {
            g += 1;
        }
        roots[i] = power(g, p as u64 >> i, p);
        while i > 0 {
            (roots[i - 1], i) = (power(roots[i], 2, p), i - 1);
        }
        Self {
            p,
            reciprocal: u64::MAX / p as u64,
            minus_inverse: p.wrapping_pow((1 << 30) - 1).wrapping_neg(),
            roots,
        }
    }

    /// Whether it has the roots for a product of so many terms.
    pub fn reaches(&self, terms: usize) -> bool {
        terms.max(16).div_ceil(8) <= 1 << (self.p - 1).trailing_zeros()
    }

    pub fn div_rem(&self, x: u64) -> (u64, u32) {
        // The quotient, or 1 less.
        let q = ((x as u128 * self.reciprocal as u128) >> 64) as u64;
        let r = (x - q * self.p as u64) as u32;
        (q + (r >= self.p) as u64, r.min(r.wrapping_sub(self.p)))
    }

    fn twiddle(&self, w: u64) -> Twiddle {
        let w = self.div_rem(w).1;
        [w, self.div_rem((w as u64) << 32).0 as u32]
    }

    /// The whole product, reduced, from as few cyclic terms as will do.
    pub fn multiply(&'static self, a: &[u32], b: &[u32]) -> Vec<u32> {
        if a.len() < b.len() {
            return self.multiply(b, a);
        } else if b.is_empty() {
            return Vec::new();
        }
        let (p, len) = (self.p, a.len() + b.len() - 1);
        let size = len.next_power_of_two();
        let (extra, lopsided) = (len - size / 2, b.len() <= size / 8);
        if len < 16 {
            let term = |k: usize| {
                let indices = (k + 1).saturating_sub(a.len())..b.len().min(k + 1);
                let sum: u128 = indices.map(|i| a[k - i] as u128 * b[i] as u128).sum();
                let high = self.div_rem((sum >> 32) as u64).1 as u64;
                self.div_rem(high << 32 | sum as u32 as u64).1
            };
            (0..len).map(term).collect()
        } else if extra <= size / 8 && !lopsided {
            // Just past a power of two: let the top terms wrap, then take them back out.
            let top = self.multiply(&a[a.len() - extra..], &b[b.len() - extra..]);
            let mut c = Spectrum::new(b, size / 2, self).times(a);
            for (low, x) in c.iter_mut().zip(&top[extra - 1..]) {
                *low = (*low + p - x).min(low.wrapping_sub(*x));
            }
            c.extend(&top[extra - 1..]);
            c
        } else if size > 8 * BLOCK && lopsided {
            // Overlap-add: cut up the long side, and transform the short one once.
            let piece = (4 * b.len()).next_power_of_two().max(8 * BLOCK);
            let (by, mut c) = (Spectrum::new(b, piece, self), Vec::with_capacity(len));
            c.resize(b.len() - 1, 0);
            for part in a.chunks(piece + 1 - b.len()) {
                let (terms, start) = (by.times(part), c.len() + 1 - b.len());
                for (sum, x) in c[start..].iter_mut().zip(&terms) {
                    *sum = (*sum + x).min((*sum + x).wrapping_sub(p));
                }
                c.extend(&terms[b.len() - 1..][..part.len()]);
            }
            c
        } else {
            let mut c = Spectrum::new(b, len, self).times(a);
            c.truncate(len);
            c
        }
    }
}

pub const fn power(base: u32, mut exponent: u64, modulus: u32) -> u32 {
    let (mut base, mut result, m) = (base as u64, 1, modulus as u64);
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % m;
        }
        (base, exponent) = (base * base % m, exponent / 2);
    }
    result as u32
}

pub const fn is_prime(p: u32) -> bool {
    let mut d = 2;
    while d <= p / d && p % d != 0 {
        d += 1 + d % 2;
    }
    p > 1 && d > p / d
}

/// An operand, transformed once for any number of products.
pub struct Spectrum {
    prime: &'static Prime,
    /// In bit-reversed order, so that block k of every level splits by root k.
    roots: Vec<Twiddle>,
    /// The rows that the products need: all, or three quarters.
    needed: usize,
    /// `None` only while `new` computes them.
    values: Option<Vec<u32>>,
}

impl Spectrum {
    /// Each operand has at most `terms` terms, and so has the product. But where `terms`
    /// is a power of two from 16 up, a longer product is taken modulo x^terms - 1.
    pub fn new(b: &[u32], terms: usize, prime: &'static Prime) -> Self {
        let (n, fits) = (terms.next_power_of_two().max(16) / 8, prime.reaches(terms));
        assert!(fits, "the product is too long for the prime {}", prime.p);
        let mut roots = vec![[1, (prime.reciprocal >> 32) as u32]; n / 2];
        for level in 1..n.ilog2() as usize {
            let (done, next) = roots.split_at_mut(1 << (level - 1));
            for (root, [w, _]) in next.iter_mut().zip(done) {
                *root = prime.twiddle(*w as u64 * prime.roots[level + 1] as u64);
            }
        }
        let is_short = n / 4 >= BLOCK && terms <= 6 * n;
        let mut this = Self {
            prime,
            roots,
            needed: if is_short { n / 4 * 3 } else { n },
            values: None,
        };
        this.values = Some(this.times(b));
        this
    }

    /// The product, reduced and padded to at least `terms` terms.
    pub fn times(&self, a: &[u32]) -> Vec<u32> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            unsafe fn run(a: &[u32], by: &Spectrum) -> Vec<u32> {
                Row::<true>::sweep(a, by)
            }
            // SAFETY: the CPU has AVX2.
            return unsafe { run(a, self) };
        }
        Row::<false>::sweep(a, self)
    }
}

/// Eight residues. Values below 4p fit, since p < 2^30.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Row<const AVX2: bool>([u32; 8]);

/// Adds the bound to an x from `-bound` to below `bound`, if it is negative.
#[inline]
fn lift(x: u32, bound: u32) -> u32 {
    if cfg!(target_feature = "sse2") {
        // SSE2 has no unsigned minimum. The sign serves for a bound up to 2^31.
        return x.wrapping_add(bound & (x as i32 >> 31) as u32);
    }
    x.min(x.wrapping_add(bound))
}

/// Defines each operation by its instruction, and by what that does to a lane.
macro_rules! lanewise {
    ($($name:ident, $avx2:expr, [$lane:ty; $n:expr], $plain:expr;)*) => {$(
        #[inline(always)]
        #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute)]
        fn $name(self, other: Self) -> Self {
            use std::mem::transmute as cast;
            #[inline]
            fn plain(mut x: [$lane; $n], y: [$lane; $n]) -> [$lane; $n] {
                for i in 0..$n {
                    x[i] = $plain(x[i], y[i]);
                }
                x
            }
            // SAFETY: all are 32 plain bytes, and `AVX2` is set only once detected.
            unsafe {
                #[cfg(target_arch = "x86_64")]
                if AVX2 {
                    use std::arch::x86_64::*;
                    return Self(cast($avx2(cast(self.0), cast(other.0))));
                }
                Self(cast(plain(cast(self.0), cast(other.0))))
            }
        }
    )*};
}

impl<const AVX2: bool> Row<AVX2> {
    lanewise! {
        add, _mm256_add_epi32, [u32; 8], u32::wrapping_add;
        sub, _mm256_sub_epi32, [u32; 8], u32::wrapping_sub;
        mul, _mm256_mullo_epi32, [u32; 8], u32::wrapping_mul;
        lift, |x, y| _mm256_min_epu32(x, _mm256_add_epi32(x, y)),
            [u32; 8], lift;
        add64, _mm256_add_epi64, [u64; 4], u64::wrapping_add;
        mul64, _mm256_mul_epu32, [u64; 4], |x, y| (x as u32 as u64) * (y as u32 as u64);
        highs, |x, y| _mm256_blend_epi32(_mm256_shuffle_epi32(x, 0xf5), y, 0xaa),
            [u64; 4], |x, y| x >> 32 | y >> 32 << 32;
    }

    /// From below `2 * bound` to below `bound`.
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        self.sub(Self([bound; 8])).lift(Self([bound; 8]))
    }

    /// From any value to below 2p.
    #[inline(always)]
    fn times(self, &[w, quotient]: &Twiddle, p: u32) -> Self {
        let (q, odd) = (Self([quotient; 8]), self.highs(self));
        let q = self.mul64(q).highs(odd.mul64(q));
        self.mul(Self([w; 8])).sub(q.mul(Self([p; 8])))
    }

    /// (x + wy, x - wy), from and to below 4p. `None` is w = 1.
    #[inline(always)]
    fn split(self, y: Self, w: Option<&Twiddle>, p: u32) -> (Self, Self) {
        let (x, y) = match w {
            Some(w) => (self.fold(2 * p), y.times(w, p)),
            None => (self.fold(2 * p), y.fold(2 * p)),
        };
        (x.add(y), x.add(Self([2 * p; 8])).sub(y))
    }

    /// (x + y, wy - wx), from and to below 2p. `None` is w = -1.
    #[inline(always)]
    fn join(self, y: Self, w: Option<&Twiddle>, p: u32) -> (Self, Self) {
        let difference = match w {
            Some(w) => y.add(Self([2 * p; 8])).sub(self).times(w, p),
            None => self.add(Self([2 * p; 8])).sub(y).fold(2 * p),
        };
        (self.add(y).fold(2 * p), difference)
    }

    /// Two levels of butterflies: by w between the halves, and by u and v within them.
    #[inline(always)]
    fn quarters(split: bool, rows: &mut [Self], [w, u, v]: [Option<&Twiddle>; 3], p: u32) {
        let size = rows.len() / 4;
        let (low, high) = rows.split_at_mut(2 * size);
        let ((a, b), (c, d)) = (low.split_at_mut(size), high.split_at_mut(size));
        for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
            if split {
                let ((q, s), (r, t)) = (a.split(*c, w, p), b.split(*d, w, p));
                ((*a, *b), (*c, *d)) = (q.split(r, u, p), s.split(t, v, p));
            } else {
                let ((q, r), (s, t)) = (a.join(*b, u, p), c.join(*d, v, p));
                ((*a, *c), (*b, *d)) = (q.join(s, w, p), r.join(t, w, p));
            }
        }
    }

    /// Splits or joins each `size` rows; the first is row `start` of all.
    #[inline(always)]
    fn pass(split: bool, rows: &mut [Self], size: usize, start: usize, by: &Spectrum) {
        let (roots, p) = (&by.roots[..], by.prime.p);
        for (mut k, block) in (start / size..).zip(rows.chunks_exact_mut(size)) {
            if !split {
                // Mirrored between powers of two, an index gives -1 over its root.
                k ^= (1 << (k | 1).ilog2()) - 1;
            }
            if let [x, y] = block {
                let w = roots.get(k).filter(|_| k > 0);
                (*x, *y) = match split {
                    true => x.split(*y, w, p),
                    false => x.join(*y, w, p),
                };
            } else if k == 0 {
                Self::quarters(split, block, [None, None, Some(&roots[1])], p);
            } else {
                let (u, v) = (2 * k + !split as usize, 2 * k + split as usize);
                Self::quarters(split, block, [k, u, v].map(|k| Some(&roots[k])), p);
            }
        }
    }

    /// Multiplies row by row, modulo x^8 - w and x^8 + w in turn, and divides by 2^32.
    #[inline(always)]
    fn leaves(a: &mut [Self], b: &[u32], roots: &[Twiddle], prime: &Prime, pairs: &mut [u32]) {
        let (p, minus_inverse) = (prime.p, Self([prime.minus_inverse; 8]));
        // In wx followed by x, each window of eight is x times a power of the variable.
        // A third row gives a load the room to reach past them.
        for (i, (x, pair)) in a.iter().zip(pairs.chunks_exact_mut(24)).enumerate() {
            let wx = x.times(&roots[i / 2], p).fold(p);
            let wx = if i & 1 == 0 { wx } else { Self([p; 8]).sub(wx) };
            pair[..8].copy_from_slice(&wx.0);
            pair[8..16].copy_from_slice(&x.fold(2 * p).fold(p).0);
        }
        for ((x, y), pair) in a
            .iter_mut()
            .zip(b.chunks_exact(8))
            .zip(pairs.chunks_exact(24))
        {
            let mut sums = [Self([0; 8]); 2];
            for (odd, sum) in sums.iter_mut().enumerate() {
                for (j, &y) in y.iter().enumerate() {
                    *sum = sum.add64(Self::at(pair, 8 + odd - j).mul64(Self([y; 8])));
                }
                // Montgomery's step: 8p^2 + 2^32 p < 2^64, so the high half is below 3p.
                *sum = sum.add64(sum.mul64(minus_inverse).mul64(Self([p; 8])));
            }
            *x = sums[0].highs(sums[1]).fold(2 * p);
        }
    }

    #[inline(always)]
    fn at(values: &[u32], i: usize) -> Self {
        let mut row = Self([0; 8]);
        row.0.copy_from_slice(&values[i..i + 8]);
        row
    }

    /// The product, or the spectrum of `a` where `by` has no values yet.
    #[inline(always)]
    fn sweep(a: &[u32], by: &Spectrum) -> Vec<u32> {
        let (n, roots, b) = (2 * by.roots.len(), &by.roots[..], by.values.as_ref());
        let (prime, p) = (by.prime, by.prime.p);
        // With room to align the rows, and for the terms that `multiply` may add.
        let mut c = Vec::<u32>::with_capacity(n * if b.is_some() { 10 } else { 8 } + 7);
        let skip = (c.as_ptr() as usize).wrapping_neg() / 4 % 8;
        c.resize(skip, 0);
        c.extend(a);
        c.resize(skip + 8 * n, 0);
        // SAFETY: a row is eight plain `u32`.
        let rows = unsafe { c.align_to_mut::<Self>().1 };
        // A spectrum is scaled by 2^32 / n, to undo what the leaves and joins do.
        let scale = match b {
            Some(_) => roots[0],
            None => prime.twiddle(((p - (p >> n.ilog2())) as u64) << 32),
        };
        for row in &mut rows[..a.len().div_ceil(8)] {
            *row = match b {
                // There any `u32` is below 8p. But 4p is too high a bound for the plain `lift`.
                Some(_) if AVX2 && p > 1 << 29 => row.fold(4 * p),
                _ => row.times(&scale, p),
            };
        }
        let sizes = (0..n.ilog2().div_ceil(2)).map(|i| n >> (2 * i));
        let mut pairs = vec![0; b.map_or(0, |_| 24 * n.min(BLOCK))];
        // Depth first: split what starts at this block, and join what ends with it.
        for start in (0..by.needed).step_by(BLOCK) {
            let mut end = n.min(start + BLOCK);
            for size in sizes.clone().filter(|size| start & (size - 1) == 0) {
                let end = end.max(start + size);
                Self::pass(true, &mut rows[start..end], size, start, by);
            }
            let Some(b) = b else { continue };
            let (block, b) = (&mut rows[start..end], &b[8 * start..]);
            Self::leaves(block, b, &roots[start / 2..], prime, &mut pairs);
            for size in sizes.clone().rev() {
                if size == n && end == by.needed && end < n {
                    // The last quarter was left out. It is what makes the top terms 0.
                    for i in 0..n / 4 {
                        let (_, x) = rows[i].join(rows[n / 4 + i], Some(&roots[1]), p);
                        rows[end + i] = x.add(rows[n / 2 + i]).fold(2 * p);
                    }
                    end = n;
                }
                if end & (size - 1) == 0 {
                    let start = start.min(end - size);
                    Self::pass(false, &mut rows[start..end], size, start, by);
                }
            }
        }
        for i in 0..by.needed {
            let row = Self::at(&c, skip + 8 * i).fold(2 * p).fold(p);
            c[8 * i..][..8].copy_from_slice(&row.0);
        }
        c.truncate(8 * by.needed);
        c
    }
}
