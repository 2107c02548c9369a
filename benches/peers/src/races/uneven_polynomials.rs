use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "uneven-polynomials",
    work: "",
    unit: "",
    target: Target {
        mean: 1.3,
        worst: 0.6,
    },
    narrow_target: None,
    run,
};

fn run(_: &mut Track) {}
