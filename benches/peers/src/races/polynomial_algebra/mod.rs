mod integers;
mod modular;

use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "polynomial-algebra",
    work: "`Poly`'s products, quotients, composition and inverses; `ModPoly`'s roots, composition, reversion and gcd",
    unit: "terms",
    run,
};

fn run(track: &mut Track) {
    integers::run(track);
    modular::run(track);
}
