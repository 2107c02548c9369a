//! Plots the floating convolution's measured error and proven bound against coefficient size.
//!
//! `cargo run --release --bin rounding -- ../../docs/plots/rounding.svg`

use std::{env, error::Error};

use exact_ntt::fft::{CrossCheck, cross_check};
use plotters::prelude::*;
use rand::{Rng, SeedableRng, rngs::StdRng};

const TERMS: usize = 1 << 16;
const LEAST_BITS: u32 = 8;
const MOST_BITS: u32 = 26;
const FONT: &str = "sans-serif";
const CONSTANT: RGBColor = RGBColor(213, 94, 0);
const RANDOM: RGBColor = RGBColor(0, 114, 178);

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: rounding OUTPUT.svg")?;
    let canvas = SVGBackend::new(&path, (880, 500)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let title = format!(
        "Error of fft::convolve on {TERMS} by {TERMS} terms ({})",
        exact_ntt::backend()
    );
    let mut chart = ChartBuilder::on(&canvas)
        .caption(title, (FONT, 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(64)
        .build_cartesian_2d(LEAST_BITS..MOST_BITS, (1e-10..1e8).log_scale())?;
    chart
        .configure_mesh()
        .bold_line_style(RGBColor(225, 225, 225))
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .y_label_formatter(&|error| format!("{error:.0e}"))
        .x_desc("bits in a coefficient's magnitude")
        .y_desc("largest error in a term")
        .draw()?;
    let half = [(LEAST_BITS, 0.5), (MOST_BITS, 0.5)];
    chart.draw_series(LineSeries::new(half, BLACK.stroke_width(2)))?;
    let note = EmptyElement::at(half[0])
        + Text::new("½: above this, rounding goes wrong", (10, -20), (FONT, 18));
    chart.draw_series([note])?;

    let mut rng = StdRng::seed_from_u64(1);
    let constant = sweep(|peak| peak)?;
    let random = sweep(|peak| rng.random_range(-peak..=peak))?;
    for (name, colour, reports) in [
        ("constant", CONSTANT, constant),
        ("random, signed", RANDOM, random),
    ] {
        let bounds = reports.iter().map(|(bits, report)| (*bits, report.bound));
        chart
            .draw_series(LineSeries::new(bounds, colour.stroke_width(2)))?
            .label(format!("{name}: proven bound"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
        let dots = reports
            .iter()
            .map(|(bits, report)| Circle::new((*bits, report.max_error), 4, colour.filled()));
        chart
            .draw_series(dots)?
            .label(format!("{name}: measured"))
            .legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font((FONT, 18))
        .draw()?;
    Ok(canvas.present()?)
}

/// A cross-check at each size, on operands whose terms are drawn from their largest magnitude.
fn sweep(mut term: impl FnMut(i64) -> i64) -> exact_ntt::Result<Vec<(u32, CrossCheck)>> {
    let check = |bits: u32| {
        let [a, b] = [(); 2].map(|()| Vec::from_iter((0..TERMS).map(|_| term((1i64 << bits) - 1))));
        Ok((bits, cross_check(&a, &b)?))
    };
    (LEAST_BITS..=MOST_BITS).map(check).collect()
}
