use std::cell::RefCell;

use ark_ff::{FftField, Field, MontConfig, PrimeField};
use ark_poly::{EvaluationDomain, Radix2EvaluationDomain};
use exact_ntt::ntt::Order;
use rand::Rng;

use crate::arkworks::{Element, limbs_mut, plan};
use crate::sizes::Shape;
use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "snark",
    work: "`ntt::BigPlan`, in place and in natural order",
    unit: "points",
    run,
};

fn run(track: &mut Track) {
    on_field::<ark_bn254::FrConfig>(track, "BN254", [8, 11, 14, 17, 20]);
    on_field::<ark_bls12_381::FrConfig>(track, "BLS12-381", [8, 9, 12, 16, 19]);
}

fn on_field<P: MontConfig<4>>(track: &mut Track, name: &str, levels: [u32; 5]) {
    let shifts = [("", Element::<P>::ONE), (", shifted", Element::GENERATOR)];
    for (way, (kind, shift)) in ["forward", "inverse"]
        .into_iter()
        .flat_map(|way| shifts.map(|it| (way, it)))
    {
        for len in levels.map(|levels| 1 << levels) {
            track.row(
                &format!("{name}, {way}{kind}"),
                Shape::single(len),
                |heat, rng| {
                    let random = |_| Element::from_le_bytes_mod_order(&rng.random::<[u8; 32]>());
                    let ours = RefCell::new(Vec::from_iter((0..len).map(random)));
                    let (theirs, is_forward) = (ours.clone(), way == "forward");
                    let domain = Radix2EvaluationDomain::new_coset(len, shift).unwrap();
                    let plan = plan(&domain);
                    let call = || match is_forward {
                        true => plan.forward(limbs_mut(&mut ours.borrow_mut()), Order::Natural),
                        false => plan.inverse(limbs_mut(&mut ours.borrow_mut()), Order::Natural),
                    };
                    let mut field = heat.ours(call, |done| done.map(|()| ours.borrow().clone()));
                    let call = || match is_forward {
                        true => domain.fft_in_place(&mut theirs.borrow_mut()),
                        false => domain.ifft_in_place(&mut theirs.borrow_mut()),
                    };
                    field.peer("arkworks", || call, |()| Ok(theirs.borrow().clone()));
                    field.time()
                },
            );
        }
    }
}
