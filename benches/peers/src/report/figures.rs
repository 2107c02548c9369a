//! The plot of every row's figure.

use std::{error::Error, path::Path};

use plotters::{prelude::*, style::text_anchor::HPos};

use super::axes::{COLOURS, FONT, GRID, WIDTH, label, span, text, ticks};
use crate::results::{Row, grouped, score};

const LANE_HEIGHT: u32 = 36;
const LOST: RGBColor = RGBColor(250, 236, 236);

/// A lane for each race and in it a line for each back end: a dot a row, and a bar at their mean.
pub fn draw(file: &Path, cpu: &str, rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let lanes = grouped(rows, Row::group);
    let backends = grouped(rows, |row| &row.backend);
    let height = 130 + LANE_HEIGHT * lanes.len() as u32;
    let canvas = SVGBackend::new(file, (WIDTH, height)).into_drawing_area();
    canvas.fill(&WHITE)?;

    let figures = span(rows.iter().map(Row::figure).chain([0.5, 2.0]));
    let (bottom, top) = (0.5 - lanes.len() as f64, 0.5);
    let title = format!("Each row (dot) and each race's geometric mean (bar) on {cpu}");
    canvas.draw_text(&title, &text(HPos::Center), (WIDTH as i32 / 2, 20))?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(12)
        .margin_top(70)
        .margin_left(240)
        .margin_right(20 + 66 * backends.len() as u32)
        .x_label_area_size(48)
        .build_cartesian_2d(
            figures.clone().log_scale().with_key_points(ticks(&figures)),
            bottom..top,
        )?;
    let lost = [(figures.start, bottom), (1.0, top)];
    chart.draw_series([Rectangle::new(lost, LOST.filled())])?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .bold_line_style(GRID)
        .light_line_style(TRANSPARENT)
        .label_style((FONT, 16))
        .x_label_formatter(&|&figure| label(figure, &[(1.0, "×")]))
        .x_desc("fastest peer's time over ours (above 1, we are faster)")
        .draw()?;
    chart.draw_series(LineSeries::new([(1.0, bottom), (1.0, top)], BLACK))?;

    let (right, _) = chart.backend_coord(&(figures.end, top));
    let column = |index: usize| right + 66 * (index as i32 + 1);
    for (index, ((backend, _), colour)) in backends.iter().zip(&COLOURS).enumerate() {
        let style = text(HPos::Right).color(colour);
        canvas.draw_text(backend, &style, (column(index), 56))?;
    }
    for ((name, rows), lane) in lanes.iter().zip(0..) {
        let middle = -f64::from(lane);
        let rule = [figures.start, figures.end].map(|x| (x, middle + 0.5));
        chart.draw_series(LineSeries::new(rule, GRID))?;
        let (left, baseline) = chart.backend_coord(&(figures.start, middle));
        canvas.draw_text(name, &text(HPos::Right), (left - 10, baseline))?;
        for (index, ((backend, _), colour)) in backends.iter().zip(&COLOURS).enumerate() {
            let mut rows = rows.clone();
            rows.retain(|row| row.backend == **backend);
            let Some((mean, _)) = score(&rows) else {
                continue;
            };
            let pitch = 0.8 / backends.len() as f64;
            let y = middle + 0.4 - pitch * (index as f64 + 0.5);
            let dot = |row: &&Row| Circle::new((row.figure(), y), 4, colour.mix(0.35).filled());
            chart.draw_series(rows.iter().map(dot))?;
            let bar = [(mean, y - pitch / 2.0), (mean, y + pitch / 2.0)];
            chart.draw_series(LineSeries::new(bar, BLACK.stroke_width(3)))?;
            let style = text(HPos::Right).color(colour);
            canvas.draw_text(&format!("{mean:.2}×"), &style, (column(index), baseline))?;
        }
    }
    Ok(canvas.present()?)
}
