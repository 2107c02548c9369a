//! Markdown tables of the results, and the folder that holds them with their plots.

mod plots;

use std::{error::Error, fs, path::Path};

use crate::{flint, gmp, results::Outcome};

const PEER_CRATES: [&str; 6] = [
    "tfhe-ntt",
    "ac-library-rs",
    "malachite",
    "num-bigint",
    "rustfft",
    "realfft",
];

/// Writes `summary.md` and `summary.svg`, and a table and a plot under each race's name.
pub fn write(folder: &Path, outcomes: &[Outcome]) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(folder)?;
    let page = |name: &str, about: &str, table: String| {
        let setting = setting();
        let text = format!(
            "# {name}\n\n{about} A figure is the fastest peer's time over ours.\n\n\
             {setting}\n\n![The figures of the table below]({name}.svg)\n\n{table}"
        );
        fs::write(folder.join(format!("{name}.md")), text)
    };
    for outcome in outcomes {
        let race = outcome.race;
        page(
            race.name,
            &format!("{}. Sizes are {}.", race.work, race.unit),
            rows(outcome),
        )?;
        plots::race(&folder.join(format!("{}.svg", race.name)), outcome)?;
    }
    page(
        "summary",
        "Each race against its target.",
        summary(outcomes),
    )?;
    plots::headline(&folder.join("summary.svg"), outcomes)
}

/// The CPU, our back end and the peers' versions.
pub fn setting() -> String {
    let crates = PEER_CRATES
        .map(|name| format!("{name} {}", crate_version(name)))
        .join(", ");
    format!(
        "{}, one thread, back end `{}`.\nFLINT {}, GMP {}, {crates}.",
        cpu().unwrap_or_else(|| "An unknown CPU".into()),
        exact_ntt::backend(),
        flint::version(),
        gmp::version(),
    )
}

fn cpu() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
    };
    let (name, family, model) = (field("model name")?, field("cpu family")?, field("model")?);
    Some(format!("{name} (family {family}, model {model})"))
}

fn crate_version(name: &str) -> &'static str {
    let entry = format!("name = \"{name}\"\nversion = \"");
    let (_, rest) = include_str!("../../Cargo.lock")
        .rsplit_once(&entry)
        .expect("a dependency");
    rest.split('"').next().unwrap_or_default()
}

/// One line for each race.
pub fn summary(outcomes: &[Outcome]) -> String {
    let header = [
        "Race",
        "Rows",
        "Geometric mean",
        "Worst",
        "Target",
        "Met",
        "Worst row",
    ];
    let lines = outcomes.iter().filter_map(|outcome| {
        let (mean, worst) = outcome.score()?;
        let target = outcome.race.current_target();
        let is_met = mean >= target.mean && worst.figure() >= target.worst;
        Some(vec![
            outcome.race.name.to_owned(),
            outcome.scored().count().to_string(),
            format!("{mean:.2}"),
            format!("{:.2}", worst.figure()),
            format!("{:?}, {:?}", target.mean, target.worst),
            if is_met { "yes" } else { "no" }.to_owned(),
            worst.label(),
        ])
    });
    table(&header, lines)
}

/// One line for each row, with every entrant's time.
fn rows(outcome: &Outcome) -> String {
    let mut peers = Vec::new();
    for peer in outcome.rows.iter().flat_map(|row| &row.times.peers) {
        if !peers.contains(&peer.name) {
            peers.push(peer.name);
        }
    }
    let header = [&["Work", "Size", "exact-ntt"], &peers[..], &["Figure"]].concat();
    let lines = outcome.rows.iter().map(|row| {
        let mut cells = vec![
            row.work.clone(),
            row.shape.text.clone(),
            row.times.ours.to_string(),
        ];
        cells.extend(peers.iter().map(|&name| {
            let time = row.times.peers.iter().find(|peer| peer.name == name);
            time.map(ToString::to_string).unwrap_or_default()
        }));
        cells.push(format!(
            "{:.2}{}",
            row.figure(),
            if row.scored { "" } else { " (not scored)" }
        ));
        cells
    });
    table(&header, lines)
}

/// A Markdown table, padded so that it also reads well as plain text.
fn table(header: &[&str], lines: impl Iterator<Item = Vec<String>>) -> String {
    let mut lines: Vec<_> = lines.collect();
    lines.insert(0, header.iter().map(ToString::to_string).collect());
    let width = |column: usize| {
        lines
            .iter()
            .map(|cells| cells[column].chars().count())
            .max()
    };
    let widths: Vec<_> = (0..header.len()).filter_map(width).collect();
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
