use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "integer-algebra",
    work: "",
    unit: "",
    target: Target {
        mean: 1.4,
        worst: 0.5,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
