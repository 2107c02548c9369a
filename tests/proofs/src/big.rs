//! The arithmetic in lanes modulo a prime of four limbs.

use std::marker::PhantomData;

use crate::limbs::lanes::{Bits29, Bits52, Digit, LaneModulus};
use crate::prover::{give, take};
use crate::simd::{Backend, Cpu, Vector};

pub fn run(backend: Backend, call: &str) {
    match backend {
        Backend::Portable(_) => {}
        Backend::Avx2(cpu) => run_on::<_, Bits29, 9>(cpu, call),
        Backend::Avx512(cpu) => run_on::<_, Bits52, 5>(cpu, call),
    }
}

fn run_on<C: Cpu, D: Digit<C>, const N: usize>(cpu: C, call: &str) {
    if call == "describe" {
        return give(&[C::U64::LANES, N, D::BITS as usize]);
    }
    let modulus = LaneModulus::<C, D, N> {
        cpu,
        digit: PhantomData,
        p: take(),
        inverse: take(),
        excess: take(),
        bias: take(),
    };
    cpu.run(|| match call {
        "split" => give(&modulus.split(take())),
        "join" => give(&modulus.join(take())),
        "reduce" => give(&modulus.reduce(take())),
        "add_row" => give(&modulus.add_row(take(), take(), &take())),
        "carried" => give(&modulus.carried::<false>(take())),
        "mul" => give(&modulus.mul(&take(), &take())),
        "sum_and_difference" => give(&modulus.sum_and_difference(&take(), &take())),
        _ => unreachable!(),
    });
}
