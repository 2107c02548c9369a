mod integers;
mod modular;

use super::{Race, Target};
use crate::track::Track;

pub const RACE: Race = Race {
    name: "polynomial-algebra",
    work: "`Poly`'s products, quotients, composition and inverses; `ModPoly`'s roots, composition, reversion and gcd",
    unit: "terms",
    target: Target {
        mean: 2.0,
        worst: 0.7,
    },
    narrow_target: None,
    run,
};

fn run(track: &mut Track) {
    integers::run(track);
    modular::run(track);
}
