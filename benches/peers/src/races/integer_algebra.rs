use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "integer-algebra",
    work: "",
    unit: "",
    run,
};

fn run(_: &mut Track) {}
