//! Residues of four limbs, in the lanes of vectors.

use std::marker::PhantomData;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;

use super::residues::{Format, Residues};
use crate::limbs::modulus::lanes::{Bits29, Bits52, Digit, LIMBS, LaneModulus};
use crate::modular::inverse_mod_word;
use crate::simd::{Backend, Cpu, Vector};

/// The back end's vectors, if they serve the prime and `len` is at least their lanes squared.
pub fn for_prime(prime: &BigUint, len: usize) -> Option<Arc<dyn Residues>> {
    match Backend::current() {
        _ if prime.iter_u64_digits().len() != LIMBS => None,
        Backend::Avx512(cpu) if len >= 64 => Some(new::<_, Bits52, 5>(cpu, prime)),
        Backend::Avx2(cpu) if len >= 16 => Some(new::<_, Bits29, 9>(cpu, prime)),
        _ => None,
    }
}

fn new<C: Cpu<U64: RefUnwindSafe>, D: Digit<C>, const N: usize>(
    cpu: C,
    prime: &BigUint,
) -> Arc<dyn Residues> {
    let splat = |value: &BigUint| {
        let mut digits = [0; N];
        format_of::<C, D, N>().write(value, digits.iter_mut());
        digits.map(|digit| C::U64::splat(cpu, digit))
    };
    let multiple_up_to = |bound: BigUint| splat(&(bound / prime * prime));
    let lowest = prime.iter_u64_digits().next().unwrap_or(1);
    let inverse = inverse_mod_word(lowest).wrapping_neg() & ((1 << D::BITS) - 1);
    Arc::new(LaneModulus {
        cpu,
        digit: PhantomData::<D>,
        p: splat(prime),
        inverse: C::U64::splat(cpu, inverse),
        excess: multiple_up_to(BigUint::from(1u8) << 258),
        bias: multiple_up_to((BigUint::from(1u8) << 257) + prime),
    })
}

fn format_of<C: Cpu, D: Digit<C>, const N: usize>() -> Format {
    Format {
        lanes: C::U64::LANES,
        digits: N,
        bits: D::BITS,
    }
}

fn slots_of<C: Cpu, const N: usize>(cpu: C, words: &mut [u64]) -> &mut [[C::U64; N]] {
    C::U64::view_mut(cpu, words).as_chunks_mut().0
}

impl<C: Cpu<U64: RefUnwindSafe>, D: Digit<C>, const N: usize> Residues for LaneModulus<C, D, N> {
    fn format(&self) -> Format {
        format_of::<C, D, N>()
    }

    fn enter(&self, slots: &mut [u64]) {
        let slots = slots_of::<C, N>(self.cpu, slots);
        self.cpu.run(
            #[inline(always)]
            move || {
                for slot in slots {
                    let ([a, b], [c, d]) = (slot[0].unzip(slot[1]), slot[2].unzip(slot[3]));
                    let ([first, third], [second, fourth]) = (a.unzip(c), b.unzip(d));
                    *slot = self.split([first, second, third, fourth]);
                }
            },
        );
    }

    fn leave(&self, slots: &mut [u64]) {
        let slots = slots_of::<C, N>(self.cpu, slots);
        self.cpu.run(
            #[inline(always)]
            move || {
                for slot in slots {
                    let [first, second, third, fourth] = self.join(self.reduce(*slot));
                    let ([a, c], [b, d]) = (first.zip(third), second.zip(fourth));
                    ([slot[0], slot[1]], [slot[2], slot[3]]) = (a.zip(b), c.zip(d));
                }
            },
        );
    }

    fn butterflies(&self, xs: &mut [u64], ys: &mut [u64], w: Option<&[u64]>) {
        let [xs, ys] = [xs, ys].map(|slots| slots_of::<C, N>(self.cpu, slots));
        self.cpu.run(
            #[inline(always)]
            move || {
                let mut factor = self.p;
                for (lanes, &digit) in factor.iter_mut().zip(w.map_or(&[][..], |w| &w[..N])) {
                    *lanes = Vector::splat(self.cpu, digit);
                }
                for (x, y) in xs.iter_mut().zip(ys) {
                    let product = if w.is_some() {
                        self.mul(y, &factor)
                    } else {
                        *y
                    };
                    [*x, *y] = self.sum_and_difference(x, &product);
                }
            },
        );
    }

    fn multiply(&self, slot: &mut [u64], w: &[u64]) {
        let x = &mut slots_of::<C, N>(self.cpu, slot)[0];
        let w = &C::U64::view(self.cpu, w).as_chunks().0[0];
        self.cpu.run(
            #[inline(always)]
            move || *x = self.mul(x, w),
        );
    }
}
