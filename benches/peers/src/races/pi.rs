#[path = "../../../../docs/examples/pi.rs"]
#[expect(dead_code, reason = "its `main`")]
mod example;

use crate::{
    gmp_algebra,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "pi",
    work: "The example `pi`, against the same steps on GMP",
    unit: "decimals",
    run,
};

fn run(track: &mut Track) {
    for decimals in [1_000_000, 10_000_000] {
        track.row("pi", Shape::single(decimals), |heat, _| {
            let mut field = heat.ours(
                || example::pi(decimals).unwrap(),
                |text| text.replace('.', "").into_bytes(),
            );
            field.peer(
                "GMP",
                || || gmp_algebra::scaled_pi(decimals as u64 + 5),
                |digits| digits[..=decimals].to_vec(),
            );
            field.time()
        });
    }
}
