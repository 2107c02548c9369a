//! The summary, as a Markdown table.

use crate::results::{Row, grouped, score};

/// One line for each race, and the same columns for each back end.
pub fn summary(rows: &[Row]) -> String {
    let backends = grouped(rows, |row| &row.backend);
    let mut header = vec!["Race".to_owned()];
    for (backend, _) in &backends {
        header.push(format!("Mean, `{backend}`"));
        header.extend(["Lost", "Worst row"].map(String::from));
    }
    let mut lines = vec![header];
    for (name, rows) in grouped(rows, Row::group) {
        let mut line = vec![name];
        for (backend, _) in &backends {
            let mut rows = rows.clone();
            rows.retain(|row| row.backend == **backend);
            line.extend(cells(&rows).unwrap_or_default());
        }
        lines.push(line);
    }
    markdown(lines)
}

fn cells(rows: &[&Row]) -> Option<[String; 3]> {
    let (mean, worst) = score(rows)?;
    let lost = rows.iter().filter(|row| row.figure() < 1.0).count();
    Some([
        format!("{mean:.2}"),
        format!("{lost} of {}", rows.len()),
        format!("{:.2} ({})", worst.figure(), worst.label()),
    ])
}

/// The cells are padded, so that the table also reads well as plain text.
fn markdown(mut lines: Vec<Vec<String>>) -> String {
    let width = |column: usize| {
        lines
            .iter()
            .map(|cells| cells[column].chars().count())
            .max()
    };
    let widths: Vec<_> = (0..lines[0].len()).filter_map(width).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let render = |cells: &Vec<String>| {
        let cells = cells
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|\n"
    };
    lines.iter().map(render).collect()
}
