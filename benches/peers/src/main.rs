//! Races exact-ntt against FLINT, GMP and the fastest Rust crates, on one thread.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]

mod crates;
mod flint;
mod fmpz_poly;
mod gmp;
mod heat;
mod inputs;
mod integer_rows;
mod nmod_poly;
mod races;
mod report;
mod results;
mod rust_fft;
mod sizes;
mod track;

use std::{error::Error, path::PathBuf};

use clap::{Parser, builder::PossibleValuesParser};

use crate::{races::RACES, results::Outcome, track::Track};

/// Races exact-ntt against its peers. A row's figure is the fastest peer's time over ours.
#[derive(Parser)]
struct Arguments {
    /// The races to run [default: all]
    #[arg(value_name = "RACE", value_parser = PossibleValuesParser::new(RACES.iter().map(|race| race.name)))]
    races: Vec<String>,
    #[command(flatten)]
    options: track::Options,
    /// Write Markdown tables and SVG plots to this folder
    #[arg(long, value_name = "DIR", conflicts_with = "only_ours")]
    report: Option<PathBuf>,
}

fn main() -> Result<(), Box<dyn Error>> {
    #[cfg(feature = "first-call")]
    races::first_call::serve_if_asked();
    let arguments = Arguments::parse();
    flint::require_fast_path();
    println!("{}", report::setting());

    let mut outcomes = Vec::new();
    for race in RACES {
        if arguments.races.is_empty() || arguments.races.iter().any(|name| name == race.name) {
            let rows = Track::run(race, &arguments.options);
            if !rows.is_empty() {
                outcomes.push(Outcome { race, rows });
            }
        }
    }
    if outcomes.is_empty() {
        return Err("no row's label contains the filter".into());
    }
    if !arguments.options.only_ours {
        println!("\n{}", report::summary(&outcomes));
    }
    match arguments.report {
        Some(folder) => report::write(&folder, &outcomes),
        None => Ok(()),
    }
}
