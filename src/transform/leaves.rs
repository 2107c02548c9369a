//! Products of leaves: one vector each, modulo `x^LANES − w` or `x^LANES + w`.

use crate::modular::Field;
use crate::simd::Vector;

/// Leaves that are laid out before any is read back. A shifted load that closely follows
/// the stores beneath it has to wait for them.
const BATCH: usize = 16;

/// Replaces each leaf of `data` by the product of two loose factors', or adds that to it, tight.
/// A factor that is not given is the data itself. Each pair of leaves has one twiddle.
#[inline(always)]
pub fn multiply<F: Field>(
    field: F,
    data: &mut [F::Vector],
    [a, b]: [Option<&[F::Vector]>; 2],
    accumulate: bool,
    (values, quotients): (&[F::Lane], &[F::Lane]),
) {
    // A leaf times x^i is a window on the leaf, behind its own product with x^LANES.
    let mut windows = [[field.zero(); 2]; BATCH];
    let mut weights = [[field.zero(); 1]; BATCH];
    for (batch, leaves) in data.chunks_mut(BATCH).enumerate() {
        let (start, len) = (batch * BATCH, leaves.len());
        let a = a.map_or(&*leaves, |a| &a[start..][..len]);
        let b = b.map_or(&*leaves, |b| &b[start..][..len]);
        let values = &values[start / 2..][..len / 2];
        let quotients = &quotients[start / 2..][..len / 2];
        for i in 0..len / 2 {
            let w = field.splat(values[i], quotients[i]);
            let (left, right) = (field.tighten(a[2 * i]), field.tighten(a[2 * i + 1]));
            let negated = field.sub(field.zero(), right);
            windows[2 * i] = [field.window(field.mul(left, w)), field.window(left)];
            windows[2 * i + 1] = [field.window(field.mul(negated, w)), field.window(right)];
            weights[2 * i] = [field.weights(b[2 * i])];
            weights[2 * i + 1] = [field.weights(b[2 * i + 1])];
        }
        for ((leaf, window), weights) in leaves.iter_mut().zip(&windows).zip(&weights) {
            let product = field.dot(Vector::lanes(window), Vector::lanes(weights));
            *leaf = if accumulate {
                field.tighten(field.add(*leaf, product))
            } else {
                product
            };
        }
    }
}
