//! `crt::Basis` against FLINT's comb.

use std::{iter::successors, mem::MaybeUninit};

use exact_ntt::{crt::Basis, num_bigint::BigInt};
use flint3_sys as sys;

use crate::{
    flint::{Integer, filled, len},
    inputs::{biguint, uniform},
    sizes::Shape,
    track::Track,
};

pub fn run(track: &mut Track) {
    for (count, bits) in [(5, 62), (40, 62), (100, 30), (500, 50), (5000, 62)] {
        // SAFETY: it only computes.
        let next = |&below: &u64| Some(unsafe { sys::n_nextprime(below, 1) });
        let primes: Vec<u64> = successors(Some(1 << (bits - 1)), next)
            .skip(1)
            .take(count)
            .collect();
        let shape = || Shape {
            size: count,
            text: format!("{count} of {bits} bits"),
        };
        let basis = Basis::new(&primes).unwrap();
        track.row("Basis::new", shape(), |heat, _| {
            let mut field = heat.ours(|| Basis::new(&primes).unwrap(), drop);
            field.peer("FLINT", || || Comb::new(&primes), drop);
            field.time()
        });
        track.row("Basis::residues", shape(), |heat, rng| {
            let value = BigInt::from(basis.combine(&uniform(rng, count, 0..primes[0])).unwrap());
            let mut field = heat.ours(|| basis.residues(&value), |residues| residues);
            let prepare = || {
                let (mut comb, value) = (Comb::new(&primes), Integer::from_bigint(&value));
                move || comb.residues(&value)
            };
            field.peer("FLINT", prepare, |residues| residues);
            field.time()
        });
        track.row("Basis::combine", shape(), |heat, rng| {
            let residues = &uniform(rng, count, 0..primes[0]);
            let mut field = heat.ours(|| basis.combine(residues).unwrap(), |value| value);
            let prepare = || {
                let mut comb = Comb::new(&primes);
                move || comb.combine(residues)
            };
            field.peer("FLINT", prepare, |value| biguint(&value.limbs()));
            field.time()
        });
    }
}

struct Comb {
    comb: sys::fmpz_comb_struct,
    scratch: sys::fmpz_comb_temp_struct,
    count: usize,
}

impl Comb {
    fn new(primes: &[u64]) -> Self {
        let (mut comb, mut scratch) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: FLINT fills both in, and neither points into itself.
        unsafe {
            sys::fmpz_comb_init(comb.as_mut_ptr(), primes.as_ptr(), len(primes));
            sys::fmpz_comb_temp_init(scratch.as_mut_ptr(), comb.as_ptr());
            Self {
                comb: comb.assume_init(),
                scratch: scratch.assume_init(),
                count: primes.len(),
            }
        }
    }

    fn residues(&mut self, value: &Integer) -> Vec<u64> {
        // SAFETY: it writes a residue for each prime.
        unsafe {
            filled(self.count, |out| {
                sys::fmpz_multi_mod_ui(out, &value.0, &self.comb, &mut self.scratch)
            })
        }
    }

    fn combine(&mut self, residues: &[u64]) -> Integer {
        assert_eq!(residues.len(), self.count);
        let (mut value, residues) = (Integer::default(), residues.as_ptr());
        // SAFETY: it reads a residue for each prime.
        unsafe { sys::fmpz_multi_CRT_ui(&mut value.0, residues, &self.comb, &mut self.scratch, 0) };
        value
    }
}

impl Drop for Comb {
    fn drop(&mut self) {
        // SAFETY: both are valid, and are not used again.
        unsafe {
            sys::fmpz_comb_temp_clear(&mut self.scratch);
            sys::fmpz_comb_clear(&mut self.comb);
        }
    }
}
