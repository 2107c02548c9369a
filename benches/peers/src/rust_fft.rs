//! Rows of `fft::Plan::forward` against RustFFT, and the comparison of floating answers.

use exact_ntt::{fft, num_complex::Complex64};
use rustfft::FftPlanner;

use crate::{inputs::uniform, sizes::Shape, track::Track};

/// How far two answers may differ, relative to the largest term: far above rounding, and far
/// below any mistake.
const TOLERANCE: f64 = 1e-11;

/// Both transforms work in place, so each call first copies the input to its result.
pub fn forward(track: &mut Track, work: &str, lens: impl IntoIterator<Item = usize>) {
    for len in lens {
        track.row(work, Shape::single(len), |heat, rng| {
            let parts = uniform(rng, 2 * len, -1.0..1.0);
            let input = &Vec::from_iter(parts.chunks(2).map(|z| Complex64::new(z[0], z[1])));
            let read =
                |values: Vec<Complex64>| Near(values.iter().flat_map(|z| [z.re, z.im]).collect());
            let plan = fft::Plan::new(len).unwrap();
            let ours = || {
                let mut values = copied(input);
                plan.forward(&mut values).unwrap();
                values
            };
            let mut field = heat.ours(ours, read);
            let prepare = || {
                let plan = FftPlanner::new().plan_fft_forward(len);
                let mut scratch = vec![Complex64::ZERO; plan.get_inplace_scratch_len()];
                move || {
                    let mut values = copied(input);
                    plan.process_with_scratch(&mut values, &mut scratch);
                    values
                }
            };
            field.peer("RustFFT", prepare, read);
            field.time()
        });
    }
}

/// One loop for both entrants. Where a copy of it lies in memory can change its time by half.
#[inline(never)]
fn copied(input: &[Complex64]) -> Vec<Complex64> {
    input.to_vec()
}

/// An answer that equals those within [`TOLERANCE`] of it.
pub struct Near(pub Vec<f64>);

impl PartialEq for Near {
    fn eq(&self, other: &Self) -> bool {
        let allowed = TOLERANCE * self.0.iter().map(|x| x.abs()).fold(0.0, f64::max);
        self.0.len() == other.0.len()
            && self
                .0
                .iter()
                .zip(&other.0)
                .all(|(x, y)| (x - y).abs() <= allowed)
    }
}
