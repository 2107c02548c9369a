//! Races exact-ntt against FLINT, GMP and the fastest Rust crates, on one thread.
#![cfg_attr(
    not(feature = "races"),
    allow(dead_code, unused_imports, unused_macros)
)]

mod crates;
mod flint;
mod fmpz_poly;
mod gmp;
mod gmp_algebra;
mod gmp_cpu;
mod gr_poly;
mod heat;
mod inputs;
mod integer_rows;
mod meeting;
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

use crate::{meeting::Meeting, races::RACES};

/// Races exact-ntt against its peers. A row's figure is the fastest peer's time over ours.
#[derive(Parser)]
struct Arguments {
    /// The races to run [default: all but `cliffs`]
    #[arg(value_name = "RACE", value_parser = PossibleValuesParser::new(RACES.iter().map(|race| race.name)))]
    races: Vec<String>,
    #[command(flatten)]
    meeting: Meeting,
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
    let peers = ["peers", &setting::peer_versions()];
    arguments.meeting.run(RACES, &arguments.races, peers)
}
