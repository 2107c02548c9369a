use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "first-call",
    work: "",
    unit: "",
    target: Target {
        mean: 1.6,
        worst: 0.9,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
