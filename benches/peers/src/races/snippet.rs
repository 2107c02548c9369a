use crate::{
    crates::{self, CONTEST_PRIME},
    inputs::{uniform, widen},
    sizes::Shape,
    track::{Race, Track},
};

// `exact-ntt snippet ntt` prints this file, with its transform written out.
#[path = "../../../../src/snippets/ntt.rs"]
#[rustfmt::skip]
mod ntt;

pub const RACE: Race = Race {
    name: "snippet",
    work: "The `ntt` snippet, modulo 998244353",
    unit: "terms on the longer side",
    run,
};

const LEAST: usize = 2_000;
const MOST: usize = 1 << 19;

fn run(track: &mut Track) {
    for (work, (n, m)) in track.sizes.mixed(LEAST, MOST) {
        track.row(work, Shape::pair(n, m), |heat, rng| {
            let [a, b] = [n, m].map(|len| uniform(rng, len, 0..CONTEST_PRIME));
            let mut field = heat.ours(|| ntt::convolve::<CONTEST_PRIME>(&a, &b), |c| widen(&c));
            crates::enter_ac_library(&mut field, &a, &b);
            field.time()
        });
    }
}
