use std::cell::RefCell;

use exact_ntt::ntt::{Plan, primes};
use rand::Rng;
use tfhe_ntt::prime64::Plan as Theirs;

use crate::sizes::Shape;
use crate::track::{Race, Track};

pub const RACE: Race = Race {
    name: "rns",
    work: "each step of `ntt::Plan`, negacyclic, on a chain of primes",
    unit: "terms x primes",
    run,
};

/// The bits of the primes, the logarithm of the terms, and the length of the chain.
const CHAINS: [(u32, u32, usize); 10] = [
    (49, 12, 4),
    (49, 15, 12),
    (50, 13, 6),
    (50, 14, 8),
    (50, 16, 16),
    (55, 13, 5),
    (59, 14, 8),
    (60, 16, 16),
    (61, 15, 12),
    (62, 12, 4),
];

/// A step on one prime, which writes to the first slice.
type Step<P> = fn(&P, &mut [u64], &[u64], &[u64]);

/// Each side leaves the values in an order of its own, and tfhe-ntt's product divides by the terms
/// where our inverse does. So the answer is a whole product, in which the step has its part.
struct Steps<P> {
    forward: Step<P>,
    inverse: Step<P>,
    pointwise: Step<P>,
    accumulate: Step<P>,
}

const OURS: Steps<Plan<u64>> = Steps {
    forward: |plan, x, _, _| plan.forward_unordered(x).unwrap(),
    inverse: |plan, x, _, _| plan.inverse_unordered(x).unwrap(),
    pointwise: |plan, x, a, _| plan.multiply_pointwise(x, a).unwrap(),
    accumulate: |plan, x, a, b| plan.multiply_accumulate(x, a, b).unwrap(),
};

const THEIRS: Steps<Theirs> = Steps {
    forward: |plan, x, _, _| plan.fwd(x),
    inverse: |plan, x, _, _| plan.inv(x),
    pointwise: |plan, x, a, _| plan.mul_assign_normalize(x, a),
    accumulate: |plan, x, a, b| plan.mul_accumulate(x, a, b),
};

/// One side's plans, and three polynomials modulo each of their primes.
struct Chain<P> {
    plans: Vec<P>,
    polynomials: RefCell<Vec<[Vec<u64>; 3]>>,
}

impl<P> Chain<P> {
    fn step(&self, step: Step<P>) {
        for (plan, [x, a, b]) in self.plans.iter().zip(&mut *self.polynomials.borrow_mut()) {
            step(plan, x, a, b);
        }
    }

    /// `(a + a·b)·b` on each prime, through every step.
    fn answer(&self, steps: &Steps<P>) -> Vec<Vec<u64>> {
        let on_prime = |(plan, [_, a, b]): (_, &[Vec<u64>; 3])| {
            let [mut a, mut b] = [a.clone(), b.clone()];
            (steps.forward)(plan, &mut a, &[], &[]);
            (steps.forward)(plan, &mut b, &[], &[]);
            let mut x = a.clone();
            (steps.accumulate)(plan, &mut x, &a, &b);
            (steps.pointwise)(plan, &mut x, &b, &[]);
            (steps.inverse)(plan, &mut x, &[], &[]);
            x
        };
        (self
            .plans
            .iter()
            .zip(&*self.polynomials.borrow())
            .map(on_prime))
        .collect()
    }
}

fn run(track: &mut Track) {
    let steps = [
        ("forward", OURS.forward, THEIRS.forward),
        ("inverse", OURS.inverse, THEIRS.inverse),
        ("pointwise", OURS.pointwise, THEIRS.pointwise),
        ("accumulate", OURS.accumulate, THEIRS.accumulate),
    ];
    for (name, our_step, their_step) in steps {
        for (bits, levels, count) in CHAINS {
            let len = 1 << levels;
            track.row(
                &format!("{name}, {bits} bits"),
                Shape::pair(len, count),
                |heat, rng| {
                    let chain = Vec::from_iter(primes(bits, 2 * len).take(count));
                    let mut random =
                        |prime| Vec::from_iter((0..len).map(|_| rng.random_range(0..prime)));
                    let polynomials = RefCell::new(
                        chain
                            .iter()
                            .map(|&p| [p; 3].map(&mut random))
                            .collect::<Vec<_>>(),
                    );
                    let ours = Chain {
                        plans: chain
                            .iter()
                            .map(|&p| Plan::negacyclic(len, p).unwrap())
                            .collect(),
                        polynomials: polynomials.clone(),
                    };
                    let plans = chain
                        .iter()
                        .map(|&p| Theirs::try_new(len, p).unwrap())
                        .collect();
                    let theirs = Chain { plans, polynomials };
                    let mut field = heat.ours(|| ours.step(our_step), |()| ours.answer(&OURS));
                    field.peer(
                        "tfhe-ntt",
                        || || theirs.step(their_step),
                        |()| theirs.answer(&THEIRS),
                    );
                    field.time()
                },
            );
        }
    }
}
