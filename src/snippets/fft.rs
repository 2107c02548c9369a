//! Convolution of real numbers, by a floating-point FFT.
//!
//! Requires finite input whose sums and products do not overflow, or it panics.
//! Costs O(n log n).
//!
//! The result is approximate: expect each term to be off by up to 1e-16 * log2(n) * |a| * |b|,
//! in Euclidean norms. For integers, the `any_mod` snippet is exact.
//!
//! `fft::convolve(&[1.0, 2.0], &[0.5, 4.0])` is close to `[0.5, 5.0, 8.0]`.
#![allow(dead_code)]

/// Terms that are multiplied by schoolbook.
const LEAF: usize = 8;

/// The product, lowest degree first.
pub fn convolve(a: &[f64], b: &[f64]) -> Vec<f64> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let len = a.len() + b.len() - 1;
    let n = (len.next_power_of_two() / 2).max(LEAF);
    // Modulo x^n - i, term n + j becomes the imaginary part of term j. That halves the work,
    // and keeps the operands apart, so that their scales may differ.
    let pack = |values: &[f64]| -> Vec<Complex> {
        let at = |j| values.get(j).copied().unwrap_or(0.0);
        (0..n).map(|j| Complex(at(j), at(n + j))).collect()
    };
    let (mut a, mut b) = (pack(a), pack(b));
    multiply(&mut a, &mut b, 0.25, Complex(0.0, 1.0));
    let parts = a.iter().map(|z| z.0).chain(a.iter().map(|z| z.1));
    let c: Vec<f64> = parts.take(len).collect();
    let finite = c.iter().all(|x| x.is_finite());
    assert!(finite, "the input, a sum or a product is not finite");
    c
}

/// Sets `a` to `ab` modulo x^n - c, where `c` is `root(turns)`.
fn multiply(a: &mut [Complex], b: &mut [Complex], turns: f64, c: Complex) {
    if a.len() == LEAF {
        let mut sums = [Complex(0.0, 0.0); 2 * LEAF];
        for i in 0..LEAF {
            for j in 0..LEAF {
                sums[i + j] = sums[i + j].add(a[i].mul(b[j]));
            }
        }
        for i in 0..LEAF {
            a[i] = sums[i].add(sums[LEAF + i].mul(c));
        }
        return;
    }
    // x^n - c = (x^half - w)(x^half + w)
    let (half, w) = (a.len() / 2, root(turns / 2.0));
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at_mut(half), b.split_at_mut(half));
    split(a_low, a_high, w);
    split(b_low, b_high, w);
    multiply(a_low, b_low, turns / 2.0, w);
    multiply(a_high, b_high, turns / 2.0 + 0.5, w.scale(-1.0));
    for (x, y) in a_low.iter_mut().zip(a_high) {
        let (sum, difference) = (x.add(*y).scale(0.5), x.sub(*y).scale(0.5));
        (*x, *y) = (sum, difference.mul(Complex(w.0, -w.1)));
    }
}

fn split(low: &mut [Complex], high: &mut [Complex], w: Complex) {
    for (x, y) in low.iter_mut().zip(high) {
        let wy = y.mul(w);
        (*x, *y) = (x.add(wy), x.sub(wy));
    }
}

/// The point `turns` of the way round the unit circle, for `turns` up to 1/2.
///
/// `turns` is exact, and is brought within 1/8 exactly, so no error builds up.
fn root(turns: f64) -> Complex {
    let quarters = (4.0 * turns + 0.5) as u32;
    let (sin, cos) = (std::f64::consts::TAU * (turns - quarters as f64 / 4.0)).sin_cos();
    match quarters {
        0 => Complex(cos, sin),
        1 => Complex(-sin, cos),
        _ => Complex(-cos, -sin),
    }
}

#[derive(Clone, Copy)]
struct Complex(f64, f64);

impl Complex {
    fn add(self, z: Self) -> Self {
        Self(self.0 + z.0, self.1 + z.1)
    }

    fn sub(self, z: Self) -> Self {
        Self(self.0 - z.0, self.1 - z.1)
    }

    fn mul(self, z: Self) -> Self {
        Self(self.0 * z.0 - self.1 * z.1, self.0 * z.1 + self.1 * z.0)
    }

    fn scale(self, by: f64) -> Self {
        Self(self.0 * by, self.1 * by)
    }
}
