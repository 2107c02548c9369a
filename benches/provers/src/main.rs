//! Races exact-ntt's plans against Plonky3, arkworks and tfhe-ntt, on one thread.

mod aligned;
mod arkworks;
mod plonky3;
mod rns;
mod snark;
mod stark;

// The track is that of `benches/peers`, of which these races use a part.
#[expect(dead_code)]
#[path = "../../peers/src/heat.rs"]
mod heat;
#[path = "../../peers/src/meeting.rs"]
mod meeting;
#[path = "../../peers/src/record.rs"]
mod record;
#[path = "../../peers/src/report/table.rs"]
mod report;
#[path = "../../peers/src/results.rs"]
mod results;
#[expect(dead_code)]
#[path = "../../peers/src/sizes.rs"]
mod sizes;
#[expect(dead_code)]
#[path = "../../peers/src/track.rs"]
mod track;

use std::{error::Error, process::ExitCode};

use clap::{Parser, builder::PossibleValuesParser};

use crate::meeting::{Meeting, crate_versions};

const RACES: &[track::Race] = &[stark::RACE, snark::RACE, rns::RACE];

/// Races exact-ntt against its peers. A row's figure is the fastest peer's time over ours.
#[derive(Parser)]
struct Arguments {
    /// The races to run [default: all]
    #[arg(value_name = "RACE", value_parser = PossibleValuesParser::new(RACES.iter().map(|race| race.name)))]
    races: Vec<String>,
    #[command(flatten)]
    meeting: Meeting,
}

fn main() -> ExitCode {
    if let Err(error) = run(&Arguments::parse()) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let is_ours = exact_ntt::backend() == "avx512";
    let is_tfhe = cfg!(feature = "avx512-peers") && is_x86_feature_detected!("avx512ifma");
    if !cfg!(target_feature = "avx2") || [cfg!(target_feature = "avx512f"), is_tfhe] != [is_ours; 2]
    {
        return Err(
            "the peers' vectors are not as wide as ours: see README.md for the build".into(),
        );
    }
    let crates = ["p3-dft", "ark-poly", "tfhe-ntt"];
    let peers = crate_versions(include_str!("../Cargo.lock"), &crates);
    (arguments.meeting).run(RACES, &arguments.races, ["provers", &peers])
}
