//! Products modulo an NTT prime. The transform splits x^n - 1 into factors x^8 - w, by
//! Harvey's lazy butterflies. It multiplies modulo each by schoolbook, and joins them.

/// Rows that go through all their remaining passes together, in the first cache.
const BLOCK: usize = 64;
const _: () = assert!(cfg!(target_endian = "little"));

/// The whole product, reduced, from as few cyclic terms as will do.
pub fn multiply<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    if a.len() < b.len() {
        return multiply::<P>(b, a);
    } else if b.is_empty() {
        return Vec::new();
    }
    let len = a.len() + b.len() - 1;
    let size = len.next_power_of_two();
    let (extra, lopsided) = (len - size / 2, b.len() <= size / 8);
    if len < 16 {
        let mut c = vec![0; len];
        for (i, &x) in a.iter().enumerate() {
            for (sum, &y) in c[i..].iter_mut().zip(b) {
                *sum = (*sum + times::<P>(x, y)) % P;
            }
        }
        c
    } else if extra <= size / 8 && !lopsided {
        // Just past a power of two: let the top terms wrap, then take them back out.
        let top = multiply::<P>(&a[a.len() - extra..], &b[b.len() - extra..]);
        let mut c = Cyclic::<P>::new(b, size / 2).times(a);
        for (low, x) in c.iter_mut().zip(&top[extra - 1..]) {
            *low = (*low + P - x) % P;
        }
        c.extend(&top[extra - 1..]);
        c
    } else if size > 8 * BLOCK && lopsided {
        // Overlap-add: cut up the long side, and transform the short one once.
        let piece = (4 * b.len()).next_power_of_two().max(8 * BLOCK);
        let (by, mut c) = (Cyclic::<P>::new(b, piece), Vec::with_capacity(len));
        c.resize(b.len() - 1, 0);
        for part in a.chunks(piece + 1 - b.len()) {
            let (terms, start) = (by.times(part), c.len() + 1 - b.len());
            for (sum, x) in c[start..].iter_mut().zip(&terms) {
                *sum = (*sum + x).min((*sum + x).wrapping_sub(P));
            }
            c.extend(&terms[b.len() - 1..][..part.len()]);
        }
        c
    } else {
        let mut c = Cyclic::<P>::new(b, len).times(a);
        c.truncate(len);
        c
    }
}

/// An operand, transformed once for any number of products.
pub struct Cyclic<const P: u32> {
    /// In bit-reversed order, so that block k of every level splits by root k.
    roots: Vec<Twiddle>,
    /// The rows that the products need: all, or three quarters.
    needed: usize,
    /// `None` only while `new` computes it.
    spectrum: Option<Vec<u32>>,
}

impl<const P: u32> Cyclic<P> {
    /// Each operand has at most `terms` terms, and so has the product. But where `terms`
    /// is a power of two from 16 up, a longer product is taken modulo x^terms - 1.
    pub fn new(b: &[u32], terms: usize) -> Self {
        let n = terms.next_power_of_two().max(16) / 8;
        let fits = (P as usize - 1) & (n - 1) == 0;
        assert!(fits, "the product is too long for the prime {}", P);
        let mut roots = vec![twiddle::<P>(1); n / 2];
        for level in 1..n.ilog2() as usize {
            let (done, next) = roots.split_at_mut(1 << (level - 1));
            let step = const { roots_of_unity::<P>() }[level + 1] as u64;
            for (root, [w, _]) in next.iter_mut().zip(done) {
                *root = twiddle::<P>(*w as u64 * step);
            }
        }
        let is_short = n / 4 >= BLOCK && terms <= 6 * n;
        let mut this = Self {
            roots,
            needed: if is_short { n / 4 * 3 } else { n },
            spectrum: None,
        };
        this.spectrum = Some(this.times(b));
        this
    }

    /// The product, reduced and padded to at least `terms` terms.
    pub fn times(&self, a: &[u32]) -> Vec<u32> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn run<const P: u32>(a: &[u32], by: &Cyclic<P>) -> Vec<u32> {
                Row::<P, true>::sweep(a, by)
            }
            // SAFETY: the CPU has AVX2.
            return unsafe { run(a, self) };
        }
        Row::<P, false>::sweep(a, self)
    }
}

pub const fn times<const P: u32>(x: u32, y: u32) -> u32 {
    (x as u64 * y as u64 % P as u64) as u32
}

pub const fn power<const P: u32>(mut base: u32, mut exponent: u64) -> u32 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = times::<P>(result, base);
        }
        (base, exponent) = (times::<P>(base, base), exponent / 2);
    }
    result
}

/// 1 / x, by Fermat's little theorem.
pub const fn over<const P: u32>(x: u32) -> u32 {
    power::<P>(x, P as u64 - 2)
}

pub const fn is_prime(p: u32) -> bool {
    let mut d = 2;
    while d <= p / d && p / d * d != p {
        d += 1;
    }
    p > 1 && d > p / d
}

/// Checks P at compile time. Entry i has order 2^i, where that divides P - 1.
const fn roots_of_unity<const P: u32>() -> [u32; 30] {
    let valid = P % 16 == 1 && P < 1 << 30 && is_prime(P);
    assert!(valid, "P must be an NTT prime below 2^30");
    let (mut roots, mut g, mut i) = ([0; 30], 2, 0);
    while power::<P>(g, P as u64 / 2) == 1 {
        g += 1;
    }
    while i < 30 {
        roots[i] = power::<P>(g, P as u64 >> i);
        i += 1;
    }
    roots
}

/// A residue w with Shoup's quotient, w * 2^32 / P.
type Twiddle = [u32; 2];

fn twiddle<const P: u32>(w: u64) -> Twiddle {
    let w = w % P as u64;
    [w as u32, ((w << 32) / P as u64) as u32]
}

/// Two rows, and room for a load to reach past them.
type Window = [[u32; 8]; 3];

/// Eight residues. Values below 4P fit, since P < 2^30.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Row<const P: u32, const AVX2: bool>([u32; 8]);

/// Defines each operation by its instruction, and by what that does to a lane.
macro_rules! lanewise {
    ($($name:ident, $avx2:expr, [$lane:ty; $n:expr], $plain:expr;)*) => {$(
        #[inline(always)]
        #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute)]
        fn $name(self, other: Self) -> Self {
            use std::{array::from_fn, mem::transmute as cast};
            // SAFETY: all are 32 plain bytes, and `AVX2` is set only once detected.
            unsafe {
                #[cfg(target_arch = "x86_64")]
                if AVX2 {
                    use std::arch::x86_64::*;
                    return Self(cast($avx2(cast(self.0), cast(other.0))));
                }
                let [x, y]: [[$lane; $n]; 2] = cast([self.0, other.0]);
                Self(cast(from_fn::<$lane, $n, _>(|i| $plain(x[i], y[i]))))
            }
        }
    )*};
}

impl<const P: u32, const AVX2: bool> Row<P, AVX2> {
    lanewise! {
        add, _mm256_add_epi32, [u32; 8], u32::wrapping_add;
        sub, _mm256_sub_epi32, [u32; 8], u32::wrapping_sub;
        mul, _mm256_mullo_epi32, [u32; 8], u32::wrapping_mul;
        min, _mm256_min_epu32, [u32; 8], u32::min;
        add64, _mm256_add_epi64, [u64; 4], u64::wrapping_add;
        mul64, _mm256_mul_epu32, [u64; 4], |x, y| (x as u32 as u64) * (y as u32 as u64);
        highs, |x, y| _mm256_blend_epi32(_mm256_shuffle_epi32(x, 0xf5), y, 0xaa),
            [u64; 4], |x, y| x >> 32 | y >> 32 << 32;
    }

    /// -1 / P modulo 2^32.
    const MINUS_INVERSE: Self = Self([P.wrapping_pow((1 << 30) - 1).wrapping_neg(); 8]);

    /// From below `2 * bound` to below `bound`.
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        self.min(self.sub(Self([bound; 8])))
    }

    /// From any value to below 2P.
    #[inline(always)]
    fn times(self, &[w, quotient]: &Twiddle) -> Self {
        let (q, odd) = (Self([quotient; 8]), self.highs(self));
        let q = self.mul64(q).highs(odd.mul64(q));
        self.mul(Self([w; 8])).sub(q.mul(Self([P; 8])))
    }

    /// (x + wy, x - wy), from and to below 4P. `None` is w = 1.
    #[inline(always)]
    fn split(self, y: Self, w: Option<&Twiddle>) -> (Self, Self) {
        let (x, y) = match w {
            Some(w) => (self.fold(2 * P), y.times(w)),
            None => (self.fold(2 * P), y.fold(2 * P)),
        };
        (x.add(y), x.add(Self([2 * P; 8])).sub(y))
    }

    /// (x + y, wy - wx), from and to below 2P. `None` is w = -1.
    #[inline(always)]
    fn join(self, y: Self, w: Option<&Twiddle>) -> (Self, Self) {
        let difference = match w {
            Some(w) => y.add(Self([2 * P; 8])).sub(self).times(w),
            None => self.add(Self([2 * P; 8])).sub(y).fold(2 * P),
        };
        (self.add(y).fold(2 * P), difference)
    }

    /// Two levels of butterflies: by w between the halves, and by u and v within them.
    #[inline(always)]
    fn quarters(split: bool, rows: &mut [Self], [w, u, v]: [Option<&Twiddle>; 3]) {
        let size = rows.len() / 4;
        let (low, high) = rows.split_at_mut(2 * size);
        let ((a, b), (c, d)) = (low.split_at_mut(size), high.split_at_mut(size));
        for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
            if split {
                let ((p, r), (q, s)) = (a.split(*c, w), b.split(*d, w));
                ((*a, *b), (*c, *d)) = (p.split(q, u), r.split(s, v));
            } else {
                let ((p, q), (r, s)) = (a.join(*b, u), c.join(*d, v));
                ((*a, *c), (*b, *d)) = (p.join(r, w), q.join(s, w));
            }
        }
    }

    /// Splits or joins each `size` rows; the first are block `k` of their level.
    #[inline(always)]
    fn pass(split: bool, rows: &mut [Self], size: usize, k: usize, roots: &[Twiddle]) {
        for (k, block) in (k..).zip(rows.chunks_exact_mut(size)) {
            // Mirrored between powers of two, an index gives -1 over its root.
            let k = if split {
                k
            } else {
                k ^ ((1 << (k | 1).ilog2()) - 1)
            };
            if let [x, y] = block {
                let w = roots.get(k).filter(|_| k > 0);
                (*x, *y) = if split { x.split(*y, w) } else { x.join(*y, w) };
            } else if k == 0 {
                Self::quarters(split, block, [None, None, Some(&roots[1])]);
            } else {
                let (u, v) = (2 * k + !split as usize, 2 * k + split as usize);
                Self::quarters(split, block, [k, u, v].map(|k| Some(&roots[k])));
            }
        }
    }

    /// Multiplies row by row, modulo x^8 - w and x^8 + w in turn, and divides by 2^32.
    #[inline(always)]
    fn leaves(a: &mut [Self], b: &[u32], roots: &[Twiddle], windows: &mut [Window]) {
        // In wx followed by x, each window of eight is x times a power of the variable.
        for (i, x) in a.iter().enumerate() {
            let wx = x.times(&roots[i / 2]).fold(P);
            windows[i][0] = if i & 1 == 0 { wx } else { Self([P; 8]).sub(wx) }.0;
            windows[i][1] = x.fold(2 * P).fold(P).0;
        }
        for ((x, y), window) in a.iter_mut().zip(b.as_chunks::<8>().0).zip(windows) {
            let at = |i| Self(window.as_flattened()[i..].as_chunks().0[0]);
            let mut sums = [Self([0; 8]); 2];
            for (odd, sum) in sums.iter_mut().enumerate() {
                for (j, &y) in y.iter().enumerate() {
                    *sum = sum.add64(at(8 + odd - j).mul64(Self([y; 8])));
                }
                // Montgomery's step: 8P^2 + 2^32 P < 2^64, so the high half is below 3P.
                *sum = sum.add64(sum.mul64(Self::MINUS_INVERSE).mul64(Self([P; 8])));
            }
            *x = sums[0].highs(sums[1]).fold(2 * P);
        }
    }

    /// The product, or the spectrum of `a` where `by` has none yet.
    #[inline(always)]
    fn sweep(a: &[u32], by: &Cyclic<P>) -> Vec<u32> {
        let (n, roots, b) = (2 * by.roots.len(), &by.roots[..], by.spectrum.as_ref());
        // With room to align the rows, and for the terms that `multiply` may add.
        let mut c = Vec::<u32>::with_capacity(n * if b.is_some() { 10 } else { 8 } + 7);
        let skip = c.as_ptr().addr().wrapping_neg() / 4 % 8;
        c.resize(skip, 0);
        c.extend(a);
        c.resize(skip + 8 * n, 0);
        // SAFETY: a row is eight plain `u32`.
        let rows = unsafe { c.align_to_mut::<Self>().1 };
        // A spectrum is scaled by 2^32 / n, to undo what the leaves and joins do.
        let scale = twiddle::<P>(((P - P / n as u32) as u64) << 32);
        for row in &mut rows[..a.len().div_ceil(8)] {
            *row = match b {
                Some(_) if P > 1 << 29 => row.fold(4 * P),
                Some(_) => row.times(&twiddle::<P>(1)),
                None => row.times(&scale),
            };
        }
        let sizes = (0..n.ilog2().div_ceil(2)).map(|i| n >> (2 * i));
        let mut windows = [Window::default(); BLOCK];
        // Depth first: split what starts at this block, and join what ends with it.
        for start in (0..by.needed).step_by(BLOCK) {
            let end = n.min(start + BLOCK);
            for size in sizes.clone().filter(|size| start & (size - 1) == 0) {
                let end = end.max(start + size);
                Self::pass(true, &mut rows[start..end], size, start / size, roots);
            }
            let Some(b) = b else { continue };
            let block = &mut rows[start..end];
            Self::leaves(block, &b[8 * start..], &roots[start / 2..], &mut windows);
            for size in sizes.clone().rev().filter(|size| end & (size - 1) == 0) {
                let start = start.min(end - size);
                Self::pass(false, &mut rows[start..end], size, start / size, roots);
            }
        }
        if b.is_some() && by.needed < n {
            // The last quarter was left out. It is what makes the top terms 0.
            for i in 0..n / 4 {
                let (_, x) = rows[i].join(rows[n / 4 + i], Some(&roots[1]));
                rows[by.needed + i] = x.add(rows[n / 2 + i]).fold(2 * P);
            }
            Self::quarters(false, rows, [None, None, Some(&roots[1])]);
        }
        for i in 0..by.needed {
            let row = Self(c[skip..].as_chunks().0[i]);
            c.as_chunks_mut().0[i] = row.fold(2 * P).fold(P).0;
        }
        c.truncate(8 * by.needed);
        c
    }
}
