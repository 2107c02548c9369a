use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "short-integers",
    work: "",
    unit: "",
    target: Target {
        mean: 1.2,
        worst: 0.7,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
