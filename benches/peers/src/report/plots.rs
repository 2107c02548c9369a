//! SVG plots of the figures.

use std::{error::Error, ops::Range, path::Path};

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use crate::results::{Outcome, Row};

const WIDTH: u32 = 880;
const LEGEND_WIDTH: u32 = 210;
const FONT: &str = "sans-serif";
const FIGURE_AXIS: &str = "fastest peer's time over ours (above 1, we are faster)";
const GRID: RGBColor = RGBColor(225, 225, 225);
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
];

/// A race's figures against size, with a line for each kind of work.
pub fn race(path: &Path, outcome: &Outcome) -> Result<(), Box<dyn Error>> {
    let canvas = SVGBackend::new(path, (WIDTH, 440)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let (plot, legend) = canvas.split_horizontally(WIDTH - LEGEND_WIDTH);

    let point = |row: &Row| (row.shape.size as f64, row.figure());
    let sizes = span(outcome.rows.iter().map(|row| point(row).0));
    let top = span(outcome.rows.iter().map(Row::figure).chain([1.0])).end;
    let mut chart = ChartBuilder::on(&plot)
        .caption(
            format!("{} ({})", outcome.race.name, exact_ntt::backend()),
            (FONT, 24),
        )
        .margin(12)
        .x_label_area_size(48)
        .y_label_area_size(60)
        .build_cartesian_2d(
            sizes.clone().log_scale().with_key_points(ticks(&sizes)),
            0.0..top,
        )?;
    chart
        .configure_mesh()
        .bold_line_style(GRID)
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .x_label_formatter(&|&size| abbreviate(size))
        .x_desc(outcome.race.unit)
        .y_desc("fastest peer's time over ours")
        .draw()?;
    let level = [(sizes.start, 1.0), (sizes.end, 1.0)];
    chart.draw_series(LineSeries::new(level, BLACK.stroke_width(2)))?;

    let works = outcome.rows.chunk_by(|a, b| a.work == b.work);
    for ((rows, colour), y) in works.zip(COLOURS.iter().cycle()).zip((60..).step_by(26)) {
        let line = LineSeries::new(rows.iter().map(point), colour.filled().stroke_width(2));
        chart.draw_series(line.point_size(3))?;
        legend.draw(&Circle::new((10, y), 5, colour.filled()))?;
        legend.draw_text(&rows[0].work, &text(HPos::Left), (22, y))?;
    }
    Ok(canvas.present()?)
}

/// Every race on a line of its own: a dot for each scored row, and a bar at their geometric mean.
pub fn headline(path: &Path, outcomes: &[Outcome]) -> Result<(), Box<dyn Error>> {
    let lanes = outcomes.len() as u32;
    let canvas = SVGBackend::new(path, (WIDTH, 120 + 40 * lanes)).into_drawing_area();
    canvas.fill(&WHITE)?;

    let figures = span(
        outcomes
            .iter()
            .flat_map(Outcome::scored)
            .map(Row::figure)
            .chain([1.0]),
    );
    let (bottom, top) = (0.5 - f64::from(lanes), 0.5);
    let title = format!(
        "Each size (dots) and the geometric mean (bar), on {}",
        exact_ntt::backend()
    );
    let mut chart = ChartBuilder::on(&canvas)
        .caption(title, (FONT, 22))
        .margin(12)
        .margin_left(130)
        .margin_right(80)
        .x_label_area_size(48)
        .build_cartesian_2d(
            figures.clone().log_scale().with_key_points(ticks(&figures)),
            bottom..top,
        )?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .bold_line_style(GRID)
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .x_label_formatter(&|figure| format!("{figure}×"))
        .x_desc(FIGURE_AXIS)
        .draw()?;
    chart.draw_series(LineSeries::new(
        [(1.0, bottom), (1.0, top)],
        BLACK.stroke_width(2),
    ))?;

    for (outcome, lane) in outcomes.iter().zip(0..) {
        let Some((mean, _)) = outcome.score() else {
            continue;
        };
        let y = -f64::from(lane);
        let dot = |row: &Row| Circle::new((row.figure(), y), 5, COLOURS[0].mix(0.35).filled());
        chart.draw_series(outcome.scored().map(dot))?;
        let bar = [(mean, y - 0.35), (mean, y + 0.35)];
        chart.draw_series(LineSeries::new(bar, COLOURS[5].stroke_width(4)))?;
        let [(left, height), (right, _)] =
            [figures.start, figures.end].map(|x| chart.backend_coord(&(x, y)));
        canvas.draw_text(outcome.race.name, &text(HPos::Right), (left - 10, height))?;
        canvas.draw_text(
            &format!("{mean:.2}×"),
            &text(HPos::Left),
            (right + 10, height),
        )?;
    }
    Ok(canvas.present()?)
}

/// The range of some positive values, with a margin at each end.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) = values.fold((f64::INFINITY, 0.0), |(least, most), x| {
        (x.min(least), x.max(most))
    });
    least / 1.15..most * 1.15
}

/// Round values for a logarithmic axis, as many as leave room for their labels.
fn ticks(range: &Range<f64>) -> Vec<f64> {
    let steps: &[f64] = match range.end / range.start {
        ..12.0 => &[10.0, 15.0, 20.0, 30.0, 50.0, 70.0],
        ..2e3 => &[10.0, 20.0, 50.0],
        _ => &[10.0],
    };
    let decade = |exponent| {
        steps
            .iter()
            .map(move |step| step * 10f64.powi(exponent) / 1e3)
    };
    (0..12)
        .flat_map(decade)
        .filter(|tick| range.contains(tick))
        .collect()
}

fn abbreviate(size: f64) -> String {
    match size.round() {
        size @ ..1e3 => format!("{size}"),
        size @ ..1e6 => format!("{}k", size / 1e3),
        size => format!("{}M", size / 1e6),
    }
}

fn text(alignment: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, 17)).pos(Pos::new(alignment, VPos::Center))
}
