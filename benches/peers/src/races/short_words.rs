use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "short-words",
    work: "",
    unit: "",
    target: Target {
        mean: 1.5,
        worst: 0.8,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
