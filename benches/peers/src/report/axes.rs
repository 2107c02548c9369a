//! What the plots share: colours, text and logarithmic axes.

use std::ops::Range;

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

pub const WIDTH: u32 = 960;
pub const FONT: &str = "sans-serif";
pub const GRID: RGBColor = RGBColor(225, 225, 225);
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
pub const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
];

pub fn text(alignment: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, 17)).pos(Pos::new(alignment, VPos::Center))
}

/// The range of some positive values, with a margin at each end.
pub fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) = values.fold((f64::INFINITY, 0.0), |(least, most), x| {
        (x.min(least), x.max(most))
    });
    least / 1.15..most * 1.15
}

/// Round values for a logarithmic axis, as many as leave space for their labels.
pub fn ticks(range: &Range<f64>) -> Vec<f64> {
    let steps: &[f64] = match range.end / range.start {
        ..3e3 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let decade = |exponent| steps.iter().map(move |step| step * 10f64.powi(exponent));
    let ticks = (-12..12).flat_map(decade);
    ticks.filter(|tick| range.contains(tick)).collect()
}

/// A tick's value without its rounding error, in the last of `units` that it is at least one of.
pub fn label(tick: f64, units: &[(f64, &str)]) -> String {
    let fitting = units.iter().rfind(|(unit, _)| tick / unit > 0.99);
    let (unit, name) = fitting.unwrap_or(&units[0]);
    format!("{}{name}", (tick / unit * 1e3).round() / 1e3)
}
