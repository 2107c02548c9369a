//! The summary and the plots of a data file.

mod axes;
mod figures;
mod table;
mod times;

use std::{error::Error, path::Path};

pub use table::summary;

use crate::record::Record;
use times::Sweep;

const SWEEPS: [Sweep; 2] = [
    Sweep {
        race: "integers",
        work: "balanced",
        title: "A product of two integers",
        unit: "limb",
    },
    Sweep {
        race: "modular",
        work: "998244353",
        title: "A product of two polynomials modulo 998244353",
        unit: "term",
    },
];

/// Prints the summary of `NAME.csv`, and draws `NAME-figures.svg` and a plot for each sweep.
pub fn write(file: &Path) -> Result<(), Box<dyn Error>> {
    let Record { mut notes, rows } = Record::read(file)?;
    if rows.is_empty() {
        return Err(format!("{} holds no rows", file.display()).into());
    }
    let cpu = notes.remove("cpu").unwrap_or("An unnamed CPU".into());
    let versions = Vec::from_iter(notes.into_values()).join("; ");
    println!("{cpu}, one thread. {versions}.\n\n{}", summary(&rows));
    println!(
        "A row's figure is the fastest peer's time over ours, and the row is lost if that is \
         under 1. Means are geometric."
    );
    if rows.iter().any(|row| !row.aside.is_empty()) {
        println!(
            "A name with a comma holds rows outside that race's range, which its mean leaves out."
        );
    }

    let stem = file.file_stem().unwrap_or_default().display();
    let beside = |name| file.with_file_name(format!("{stem}-{name}.svg"));
    figures::draw(&beside("figures"), &cpu, &rows)?;
    for sweep in &SWEEPS {
        sweep.draw(&beside(sweep.race), &cpu, &rows)?;
    }
    Ok(())
}
