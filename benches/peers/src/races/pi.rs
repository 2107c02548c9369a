use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "pi",
    work: "",
    unit: "",
    target: Target {
        mean: 2.0,
        worst: 2.0,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
