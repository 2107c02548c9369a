//! Races exact-ntt against FLINT, GMP and the fastest Rust crates, on one thread.
#![cfg_attr(not(feature = "races"), allow(dead_code, unused_imports))]

mod crates;
mod flint;
mod fmpz_poly;
mod gmp;
mod gmp_algebra;
mod gmp_cpu;
mod heat;
mod inputs;
mod integer_rows;
mod nmod_poly;
mod races;
mod record;
mod report;
mod results;
mod rust_fft;
mod setting;
mod sizes;
mod track;

use std::{error::Error, path::PathBuf, process::ExitCode};

use clap::{Parser, builder::PossibleValuesParser};

use crate::{races::RACES, record::Record, results::Row, track::Track};

/// Races exact-ntt against its peers. A row's figure is the fastest peer's time over ours.
#[derive(Parser)]
struct Arguments {
    /// The races to run [default: all]
    #[arg(value_name = "RACE", value_parser = PossibleValuesParser::new(RACES.iter().map(|race| race.name)))]
    races: Vec<String>,
    #[command(flatten)]
    options: track::Options,
    /// Keep the rows in this CSV file, in place of those of the same races and back end
    #[arg(long, value_name = "FILE", conflicts_with_all = ["only_ours", "filter"])]
    record: Option<PathBuf>,
    /// Run nothing: print the summary of this CSV file, and draw its plots beside it
    #[arg(long, value_name = "FILE", exclusive = true)]
    report: Option<PathBuf>,
}

fn main() -> ExitCode {
    #[cfg(feature = "first-call")]
    races::first_call::serve_if_asked();
    let arguments = Arguments::parse();
    let outcome = match &arguments.report {
        Some(file) => report::write(file),
        None => run(&arguments),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    flint::require_fast_path();
    gmp_cpu::require_best_assembly();
    setting::require_equal_vectors()?;
    let (cpu, peers) = (setting::cpu(), setting::peer_versions());
    let backend = exact_ntt::backend();
    println!("{cpu}, one thread, back end `{backend}`.\n{peers}.");
    // The file is saved after each race. Saving it now too refuses a wrong one before the wait.
    let save = |rows: &[Row]| match &arguments.record {
        Some(file) => Record::update(file, &cpu, &peers, rows),
        None => Ok(()),
    };
    save(&[])?;

    let mut all = Vec::new();
    for race in RACES {
        if arguments.races.is_empty() || arguments.races.iter().any(|name| name == race.name) {
            let rows = Track::run(race, &arguments.options);
            save(&rows)?;
            all.extend(rows);
        }
    }
    if all.is_empty() {
        return Err("no row's label contains the filter".into());
    }
    if !arguments.options.only_ours {
        println!("\n{}", report::summary(&all));
    }
    Ok(())
}
