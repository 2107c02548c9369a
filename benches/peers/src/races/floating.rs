use exact_ntt::{fft, num_complex::Complex64};
use realfft::RealFftPlanner;
use rustfft::FftPlanner;

use super::{Race, Target};
use crate::{inputs::uniform, sizes::Shape, track::Track};

pub const RACE: Race = Race {
    name: "floating",
    work: "`fft::Plan::forward` and `fft::convolve`",
    unit: "points, or terms on the longer side",
    target: Target {
        mean: 1.2,
        worst: 0.8,
    },
    narrow_target: None,
    run,
};

/// How far two answers may differ, relative to the largest term: far above rounding, and far
/// below any mistake.
const TOLERANCE: f64 = 1e-11;

fn run(track: &mut Track) {
    let sizes = track.sizes;
    forward(track, "forward", (10..=20).map(|log| 1 << log));
    convolve(track, "convolve", sizes.balanced(1_000, 1 << 19, 2));
    convolve(
        track,
        "convolve, lopsided",
        sizes.lopsided(1_000, 1 << 19, 5),
    );
    // Only powers of two are tuned. These rows show what the other lengths cost.
    track.scored = false;
    forward(
        track,
        "forward, other lengths",
        sizes
            .spread(1_000, 1_000_000, 5)
            .into_iter()
            .filter(|len| !len.is_power_of_two()),
    );
}

/// Both transforms work in place, so each call first copies the input to its result.
fn forward(track: &mut Track, work: &str, lens: impl Iterator<Item = usize>) {
    for len in lens {
        track.row(work, Shape::single(len), |heat, rng| {
            let parts = uniform(rng, 2 * len, -1.0..1.0);
            let input = &Vec::from_iter(parts.chunks(2).map(|z| Complex64::new(z[0], z[1])));
            let read =
                |values: Vec<Complex64>| Near(values.iter().flat_map(|z| [z.re, z.im]).collect());
            let plan = fft::Plan::new(len).unwrap();
            let ours = || {
                let mut values = input.clone();
                plan.forward(&mut values).unwrap();
                values
            };
            let mut field = heat.ours(ours, read);
            let prepare = || {
                let plan = FftPlanner::new().plan_fft_forward(len);
                let mut scratch = vec![Complex64::ZERO; plan.get_inplace_scratch_len()];
                move || {
                    let mut values = input.clone();
                    plan.process_with_scratch(&mut values, &mut scratch);
                    values
                }
            };
            field.peer("RustFFT", prepare, read);
            field.time()
        });
    }
}

fn convolve(track: &mut Track, work: &str, pairs: Vec<(usize, usize)>) {
    for (n, m) in pairs {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| uniform(rng, len, -1.0..1.0));
            let mut field = heat.ours(|| fft::convolve(&a, &b).unwrap(), Near);
            // RealFFT is quick on any length 2^i 3^j, so it runs with either padding.
            let (power, smooth) = ((n + m - 1).next_power_of_two(), next_smooth(n + m - 1));
            field.peer("RealFFT", || real_fft(&a, &b, power), Near);
            if smooth < power {
                field.peer("RealFFT, 2^i 3^j", || real_fft(&a, &b, smooth), Near);
            }
            field.time()
        });
    }
}

/// The least length from `len` up that is a power of three times a power of two, 16 or more.
fn next_smooth(len: usize) -> usize {
    let threes = (0..=len.ilog(3)).map(|exponent| 3usize.pow(exponent));
    threes
        .map(|odd| odd * len.div_ceil(odd).next_power_of_two().max(16))
        .min()
        .unwrap()
}

/// Plans RealFFT's product on `len` points, with every buffer but the result kept between calls.
fn real_fft(a: &[f64], b: &[f64], len: usize) -> impl FnMut() -> Vec<f64> {
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(len), planner.plan_fft_inverse(len));
    let mut spectra = [forward.make_output_vec(), forward.make_output_vec()];
    let mut scratch =
        vec![Complex64::ZERO; forward.get_scratch_len().max(inverse.get_scratch_len())];
    move || {
        let mut values = Vec::with_capacity(len);
        for (operand, spectrum) in [a, b].into_iter().zip(&mut spectra) {
            values.clear();
            values.extend_from_slice(operand);
            values.resize(len, 0.0);
            forward
                .process_with_scratch(&mut values, spectrum, &mut scratch)
                .unwrap();
        }
        let [product, other] = &mut spectra;
        let scale = 1.0 / len as f64;
        product
            .iter_mut()
            .zip(other)
            .for_each(|(x, y)| *x *= *y * scale);
        inverse
            .process_with_scratch(product, &mut values, &mut scratch)
            .unwrap();
        values.truncate(a.len() + b.len() - 1);
        values
    }
}

/// An answer that equals those within [`TOLERANCE`] of it.
struct Near(Vec<f64>);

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
