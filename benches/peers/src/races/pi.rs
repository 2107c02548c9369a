use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "pi",
    work: "",
    unit: "",
    run,
};

fn run(_: &mut Track) {}
