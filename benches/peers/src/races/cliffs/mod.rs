//! We race ourselves: no input should take longer than a slightly larger one.

mod cases;
mod families;
mod sweep;

use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "cliffs",
    work: "Each family of calls against itself on a size 7% larger, at the size where it does worst",
    unit: "terms, limbs or digits",
    run,
};

fn run(track: &mut Track) {
    let families = families::all();
    let rises = Vec::from_iter((families.iter()).filter_map(|family| sweep::run(track, family)));
    track.aside = Some("steepest rise");
    rises.into_iter().for_each(|rise| rise.enter(track));
    track.aside = Some("special inputs");
    cases::run(track);
}
