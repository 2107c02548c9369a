use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "polynomial-algebra",
    work: "",
    unit: "",
    target: Target {
        mean: 2.0,
        worst: 0.7,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
