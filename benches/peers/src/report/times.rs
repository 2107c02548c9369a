//! Plots of time against size, for us and each peer.

use std::{error::Error, path::Path};

use plotters::{coord::Shift, prelude::*, style::text_anchor::HPos};

use super::axes::{COLOURS, FONT, GRID, WIDTH, label, span, text, ticks};
use crate::results::{OURS, Row, grouped};

const SIZES: [(f64, &str); 3] = [(1.0, ""), (1e3, "k"), (1e6, "M")];
const SECONDS: [(f64, &str); 4] = [(1e-9, " ns"), (1e-6, " µs"), (1e-3, " ms"), (1.0, " s")];

/// The rows of one race that differ only in size.
pub struct Sweep {
    pub race: &'static str,
    pub work: &'static str,
    pub title: &'static str,
    /// What the size counts, in the singular.
    pub unit: &'static str,
}

/// One entrant's sizes and seconds.
struct Curve {
    name: String,
    points: Vec<(f64, f64)>,
    style: ShapeStyle,
}

impl Sweep {
    /// Draws the time of a call, and beside it that time over the size, where gaps show better.
    /// Draws nothing if the race has not been recorded.
    pub fn draw(&self, file: &Path, cpu: &str, rows: &[Row]) -> Result<(), Box<dyn Error>> {
        let curves = self.curves(rows);
        if curves.is_empty() {
            return Ok(());
        }
        let canvas = SVGBackend::new(file, (WIDTH, 500)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let title = format!("{} on {cpu}, one thread", self.title);
        canvas.draw_text(&title, &text(HPos::Center), (WIDTH as i32 / 2, 20))?;
        let mut x = 90;
        for curve in &curves {
            canvas.draw(&PathElement::new([(x, 52), (x + 20, 52)], curve.style))?;
            canvas.draw_text(&curve.name, &text(HPos::Left), (x + 26, 52))?;
            x += 50 + 7 * curve.name.len() as i32;
        }
        let (left, right) = canvas.margin(66, 0, 0, 0).split_horizontally(WIDTH / 2);
        self.panel(&left, &curves, "time of a call", |point| point)?;
        let per_unit = format!("time per {}", self.unit);
        self.panel(&right, &curves, &per_unit, |(size, seconds)| {
            (size, seconds / size)
        })?;
        Ok(canvas.present()?)
    }

    /// Ours on each back end, then the peers as they ran beside the first.
    fn curves(&self, rows: &[Row]) -> Vec<Curve> {
        let is_wanted = |row: &&Row| row.race == self.race && row.work == self.work;
        let runs = grouped(rows.iter().filter(is_wanted), |row| &row.backend);
        let mut curves: Vec<Curve> = Vec::new();
        let mut add = |name: &str, width: u32, row: &Row, seconds: f64| {
            let point = (row.shape.size as f64, seconds);
            match curves.iter_mut().find(|curve| curve.name == name) {
                Some(curve) => curve.points.push(point),
                None => curves.push(Curve {
                    name: name.to_owned(),
                    points: vec![point],
                    style: COLOURS[curves.len() % COLOURS.len()].stroke_width(width),
                }),
            }
        };
        for (backend, rows) in &runs {
            for row in rows {
                add(
                    &format!("{OURS}, {backend}"),
                    4,
                    row,
                    row.times.ours.seconds,
                );
            }
        }
        for row in runs.iter().take(1).flat_map(|(_, rows)| rows) {
            for peer in &row.times.peers {
                add(&peer.name, 2, row, peer.seconds);
            }
        }
        curves
    }

    fn panel(
        &self,
        area: &DrawingArea<SVGBackend, Shift>,
        curves: &[Curve],
        quantity: &str,
        place: fn((f64, f64)) -> (f64, f64),
    ) -> Result<(), Box<dyn Error>> {
        let points = || {
            curves
                .iter()
                .flat_map(|curve| &curve.points)
                .map(|&point| place(point))
        };
        let [sizes, times] = [span(points().map(|p| p.0)), span(points().map(|p| p.1))]
            .map(|range| range.clone().log_scale().with_key_points(ticks(&range)));
        let mut chart = ChartBuilder::on(area)
            .margin(12)
            .x_label_area_size(48)
            .y_label_area_size(78)
            .build_cartesian_2d(sizes, times)?;
        chart
            .configure_mesh()
            .bold_line_style(GRID)
            .light_line_style(TRANSPARENT)
            .label_style((FONT, 16))
            .x_label_formatter(&|&size| label(size, &SIZES))
            .y_label_formatter(&|&seconds| label(seconds, &SECONDS))
            .x_desc(format!("{}s in each operand", self.unit))
            .y_desc(quantity)
            .draw()?;
        for curve in curves.iter().rev() {
            let points = curve.points.iter().map(|&point| place(point));
            chart.draw_series(LineSeries::new(points, curve.style))?;
        }
        Ok(())
    }
}
