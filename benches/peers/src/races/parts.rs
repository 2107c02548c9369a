use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "parts",
    work: "",
    unit: "",
    target: Target {
        mean: 1.8,
        worst: 0.9,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
