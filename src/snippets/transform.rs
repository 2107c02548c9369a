// What follows multiplies modulo an NTT prime. It splits x^n - 1 into factors x^8 - w,
// multiplies modulo each by schoolbook, and joins the results. A row holds eight terms.

/// Rows that go through all their remaining passes together, in the first cache.
const BLOCK: usize = 64;
const _: () = assert!(cfg!(target_endian = "little"));

/// The whole product, from as few cyclic terms as will do.
fn product<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    if a.len() < b.len() {
        return product::<P>(b, a);
    } else if b.is_empty() {
        return Vec::new();
    }
    let len = a.len() + b.len() - 1;
    let size = len.next_power_of_two();
    let piece = (4 * b.len()).next_power_of_two().max(8 * BLOCK);
    let extra = len - size / 2;
    if piece < size {
        // Lopsided: cut up the long side.
        let mut c = vec![0; len];
        let step = piece + 1 - b.len();
        for (i, part) in a.chunks(step).enumerate() {
            for (sum, x) in c[i * step..].iter_mut().zip(product::<P>(part, b)) {
                *sum = (*sum + x).min((*sum + x).wrapping_sub(P));
            }
        }
        c
    } else if size > 8 * BLOCK && extra <= size / 8 {
        // Just past a power of two: let the top terms wrap, then take them back out.
        let top = product::<P>(&a[a.len() - extra..], &b[b.len() - extra..]);
        let mut c = cyclic::<P>(a, b, size / 2);
        for (low, x) in c.iter_mut().zip(&top[extra - 1..]) {
            *low = (*low + P - x) % P;
        }
        c.extend(&top[extra - 1..]);
        c
    } else {
        let mut c = cyclic::<P>(a, b, size.max(16));
        c.truncate(len);
        c
    }
}

/// The product modulo x^n - 1, for a power of two from 16 up that holds each operand.
fn cyclic<const P: u32>(a: &[u32], b: &[u32], n: usize) -> Vec<u32> {
    let fits = (P as usize - 1) & (n / 8 - 1) == 0;
    assert!(fits, "the product is too long for the prime {}", P);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        unsafe fn run<const P: u32>(a: &[u32], b: &[u32], n: usize) -> Vec<u32> {
            Row::<P, true>::cyclic(a, b, n / 8)
        }
        // SAFETY: the CPU has AVX2.
        return unsafe { run::<P>(a, b, n) };
    }
    Row::<P, false>::cyclic(a, b, n / 8)
}

const fn power(base: u32, exponent: u32, p: u32) -> u32 {
    if exponent == 0 {
        return 1;
    }
    let half = power(base, exponent / 2, p) as u64;
    let odd = if exponent & 1 == 1 { base as u64 } else { 1 };
    (half * half % p as u64 * odd % p as u64) as u32
}

/// Checks `p` at compile time. Entry i has order 2^i, where that divides `p - 1`.
const fn roots_of_unity(p: u32) -> [u32; 30] {
    let (mut roots, mut d, mut g, mut i) = ([0; 30], 3, 2, 0);
    while d < 1 << 15 && p / d * d != p {
        d += 2;
    }
    let valid = p % 16 == 1 && 1 < p && p < 1 << 30 && d * d > p;
    assert!(valid, "P must be an NTT prime below 2^30");
    while power(g, p / 2, p) == 1 {
        g += 1;
    }
    while i < 30 {
        roots[i] = power(g, p >> i, p);
        i += 1;
    }
    roots
}

/// A residue w with Shoup's quotient, w * 2^32 / P.
type Factor = [u32; 2];

/// Eight residues. Values below 4P fit, since P < 2^30.
#[derive(Clone, Copy)]
#[repr(align(32))]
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

    fn factor(w: u64) -> Factor {
        let w = w % P as u64;
        [w as u32, ((w << 32) / P as u64) as u32]
    }

    /// From below `2 * bound` to below `bound`.
    #[inline(always)]
    fn fold(self, bound: u32) -> Self {
        self.min(self.sub(Self([bound; 8])))
    }

    /// From any value to below 2P.
    #[inline(always)]
    fn times(self, [w, quotient]: Factor) -> Self {
        let (q, odd) = (Self([quotient; 8]), self.highs(self));
        let q = self.mul64(q).highs(odd.mul64(q));
        self.mul(Self([w; 8])).sub(q.mul(Self([P; 8])))
    }

    /// (x + wy, x - wy), from and to below 4P.
    #[inline(always)]
    fn split(self, y: Self, w: Factor) -> (Self, Self) {
        let (x, y) = (self.fold(2 * P), y.times(w));
        (x.add(y), x.add(Self([2 * P; 8])).sub(y))
    }

    /// (x + y, wy - wx), from and to below 2P.
    #[inline(always)]
    fn join(self, y: Self, w: Factor) -> (Self, Self) {
        let difference = y.add(Self([2 * P; 8])).sub(self);
        (self.add(y).fold(2 * P), difference.times(w))
    }

    /// Two levels of butterflies on each `size` rows; the first is block `k` of its level.
    #[inline(always)]
    fn pass(split: bool, rows: &mut [Self], size: usize, k: usize, roots: &[Factor]) {
        for (k, block) in (k..).zip(rows.chunks_exact_mut(size)) {
            // Mirrored between powers of two, an index gives -1 over its root.
            let root = |k: usize| match k {
                _ if split => roots[k],
                0 => Self::factor(P as u64 - 1),
                _ => roots[k ^ ((1 << k.ilog2()) - 1)],
            };
            let (w, u, v) = (root(k), root(2 * k), root(2 * k + 1));
            let (low, high) = block.split_at_mut(size / 2);
            let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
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
    }

    /// Multiplies row by row, modulo x^8 - w and x^8 + w in turn, and divides by 2^32.
    #[inline(always)]
    fn leaves(a: &mut [Self], b: &mut [Self], roots: &[Factor]) {
        // In wx followed by x, each window of eight is x times a power of the variable.
        let mut windows = [[[0; 8]; 3]; BLOCK];
        for (i, (x, y)) in a.iter().zip(&mut *b).enumerate() {
            let wx = x.times(roots[i / 2]).fold(P);
            windows[i][0] = if i & 1 == 0 { wx } else { Self([P; 8]).sub(wx) }.0;
            windows[i][1] = x.fold(2 * P).fold(P).0;
            *y = y.fold(2 * P).fold(P);
        }
        for ((x, y), window) in a.iter_mut().zip(b).zip(&windows) {
            let at = |i| Self(window.as_flattened()[i..].as_chunks().0[0]);
            let mut sums = [Self([0; 8]); 2];
            for (odd, sum) in sums.iter_mut().enumerate() {
                for j in 0..8 {
                    *sum = sum.add64(at(8 + odd - j).mul64(Self([y.0[j]; 8])));
                }
                // Montgomery's step: 8P^2 + 2^32 P < 2^64, and the high half is below 3P.
                let m = sum.mul64(Self([const { minus_inverse(P) }; 8]));
                *sum = sum.add64(m.mul64(Self([P; 8])));
            }
            *x = sums[0].highs(sums[1]).fold(2 * P);
        }
    }

    /// The odd level, if any: (x + y, x - y) below 2P, which splits and joins alike.
    #[inline(always)]
    fn halves(rows: &mut [Self]) {
        if rows.len().ilog2() & 1 == 1 {
            let (low, high) = rows.split_at_mut(rows.len() / 2);
            for (x, y) in low.iter_mut().zip(high) {
                let difference = x.add(Self([2 * P; 8])).sub(*y);
                (*x, *y) = (x.add(*y).fold(2 * P), difference.fold(2 * P));
            }
        }
    }

    #[inline(always)]
    fn cyclic(a: &[u32], b: &[u32], n: usize) -> Vec<u32> {
        // In bit-reversed order, so that block k of every level splits by root k.
        let mut roots = vec![Self::factor(1); n / 2];
        for level in 1..n.ilog2() as usize {
            let (done, next) = roots.split_at_mut(1 << (level - 1));
            let step = const { roots_of_unity(P) }[level + 1] as u64;
            for (root, [w, _]) in next.iter_mut().zip(done) {
                *root = Self::factor(*w as u64 * step);
            }
        }
        // One operand is scaled by 2^32 / n, to undo what the leaves and joins do.
        let (mut rows, undo) = (Vec::with_capacity(2 * n), (P - P / n as u32) as u64);
        for (end, values, scale) in [(n, a, undo << 32), (2 * n, b, 1)] {
            let ((whole, rest), scale) = (values.as_chunks(), Self::factor(scale));
            let last = std::array::from_fn(|i| *rest.get(i).unwrap_or(&0));
            for &row in whole.iter().chain([&last]).take(n) {
                rows.push(Self(row).times(scale));
            }
            rows.resize(end, Self([0; 8]));
            Self::halves(&mut rows[end - n..]);
        }
        let (a, b) = rows.split_at_mut(n);
        let (block, sizes) = (BLOCK.min(n), (1..=n.ilog2() / 2).map(|i| 1 << (2 * i)));
        // Depth first: split what starts at this block, and join what ends with it.
        for start in (0..n).step_by(block) {
            let end = start + block;
            for size in sizes.clone().rev().filter(|size| start & (size - 1) == 0) {
                for rows in [&mut *a, &mut *b] {
                    let rows = &mut rows[start..end.max(start + size)];
                    Self::pass(true, rows, size, start / size, &roots);
                }
            }
            Self::leaves(&mut a[start..end], &mut b[start..end], &roots[start / 2..]);
            for size in sizes.clone().filter(|size| end & (size - 1) == 0) {
                let start = start.min(end - size);
                Self::pass(false, &mut a[start..end], size, start / size, &roots);
            }
        }
        Self::halves(a);
        // With room for the terms that `product` may add.
        let mut c = Vec::with_capacity(10 * n);
        for row in a {
            c.extend_from_slice(&row.fold(P).0);
        }
        c
    }
}

/// -1 / p modulo 2^32.
const fn minus_inverse(p: u32) -> u32 {
    p.wrapping_pow((1 << 30) - 1).wrapping_neg()
}
