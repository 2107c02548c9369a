use exact_ntt::{fft, num_complex::Complex64};
use realfft::RealFftPlanner;

use crate::{
    inputs::uniform,
    rust_fft::{Near, forward},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "floating",
    work: "`fft::Plan::forward` and `fft::convolve`",
    unit: "points, or terms on the longer side",
    run,
};

fn run(track: &mut Track) {
    let sizes = track.sizes;
    forward(track, "forward", (10..=20).map(|log| 1 << log));
    convolve(track, "convolve", sizes.balanced(1_000, 1 << 19, 2));
    convolve(
        track,
        "convolve, lopsided",
        sizes.lopsided(1_000, 1 << 19, 5),
    );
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
