use std::{mem::MaybeUninit, ops::Range};

use exact_ntt::{convolve_mod_big, convolve_mod_range, convolve_range, num_bigint::BigInt};
use flint3_sys::{self as sys, fmpz, slong};
use rand::{Rng, rngs::StdRng};

use crate::{
    flint::{self, Integer, len},
    inputs::{biguint, limbs, uniform},
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "parts",
    work: "`convolve_mod_range`, `convolve_range` and `convolve_mod_big`",
    unit: "terms on the longer side",
    run,
};

/// For a size n: the name, the operands' lengths, and the range.
fn parts(n: usize) -> [(&'static str, [usize; 2], Range<usize>); 4] {
    [
        ("low half", [n, n], 0..n),
        ("middle", [2 * n - 1, n], n - 1..2 * n - 1),
        ("3 terms", [n, n], n - 2..n + 1),
        ("a twentieth", [n, n], n - n / 40..n + n / 40),
    ]
}

fn run(track: &mut Track) {
    for (name, modulus) in [("998244353", 998_244_353), ("2^61 - 1", (1 << 61) - 1)] {
        for (part, [n, m], range) in [100, 1500, 16_384, 300_000].into_iter().flat_map(parts) {
            track.row(
                &format!("{part}, {name}"),
                Shape::pair(n, m),
                |heat, rng| {
                    let [a, b] = [n, m].map(|len| uniform(rng, len, 0..modulus));
                    let ours = || convolve_mod_range(&a, &b, range.clone(), modulus).unwrap();
                    let context = flint::Modulus::new(modulus);
                    let theirs = || mulmid(&context, &a, &b, range.clone());
                    let mut field = heat.ours(ours, |c| c);
                    field.peer("FLINT", || theirs, |c| c);
                    field.time()
                },
            );
        }
    }
    for (bits, size) in [(64, 10_000), (200, 60), (300, 3000), (5000, 400)] {
        for (part, [n, m], range) in parts(size) {
            track.row(
                &format!("{part}, {bits} bits"),
                Shape::pair(n, m),
                |heat, rng| {
                    let [a, b] = [n, m].map(|len| signed(rng, len, bits));
                    let ours = || convolve_range::<_, BigInt>(&a, &b, range.clone()).unwrap();
                    let mut field = heat.ours(ours, |c| convert(&c));
                    let prepare = || {
                        let (a, b, range) = (convert(&a), convert(&b), range.clone());
                        move || mulmid_integers(&a, &b, range.clone())
                    };
                    field.peer("FLINT", prepare, |c| c);
                    field.time()
                },
            );
        }
    }
    for (bits, less) in [(127, 1), (255, 19), (521, 1)] {
        let modulus: BigInt = (BigInt::from(1) << bits) - less;
        for n in [8, 100, 1500, 20_000] {
            track.row(
                &format!("modulo 2^{bits} - {less}"),
                Shape::pair(n, n),
                |heat, rng| {
                    let mut residue = || BigInt::from(biguint(&limbs(rng, bits + 9))) % &modulus;
                    let [a, b] = [n; 2].map(|len| Vec::from_iter((0..len).map(|_| residue())));
                    let mut field = heat.ours(
                        || convolve_mod_big(&a, &b, &modulus).unwrap(),
                        |c| convert(&c),
                    );
                    let prepare = || {
                        let (a, b, modulus) = (convert(&a), convert(&b), BigModulus::new(&modulus));
                        move || modulus.mul(&a, &b)
                    };
                    field.peer("FLINT", prepare, |c| c);
                    field.time()
                },
            );
        }
    }
}

fn signed(rng: &mut StdRng, len: usize, bits: usize) -> Vec<BigInt> {
    let term = |_| BigInt::from(biguint(&limbs(rng, bits))) * if rng.random() { 1 } else { -1 };
    (0..len).map(term).collect()
}

fn convert(terms: &[BigInt]) -> Vec<Integer> {
    terms.iter().map(Integer::from_bigint).collect()
}

fn mulmid(modulus: &flint::Modulus, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
    let (low, high) = (range.start as slong, range.end as slong);
    // SAFETY: the range is within the product, and FLINT writes all of it.
    unsafe {
        flint::filled(range.len(), |out| {
            sys::_nmod_poly_mulmid(
                out,
                a.as_ptr(),
                len(a),
                b.as_ptr(),
                len(b),
                low,
                high,
                modulus.raw(),
            );
        })
    }
}

/// `len` integers that `fill` sets.
fn integers(len: usize, fill: impl FnOnce(*mut fmpz)) -> Vec<Integer> {
    let mut integers = Vec::from_iter((0..len).map(|_| Integer::default()));
    fill(integers.as_mut_ptr().cast());
    integers
}

fn mulmid_integers(a: &[Integer], b: &[Integer], range: Range<usize>) -> Vec<Integer> {
    let (x, y, high) = (a.as_ptr().cast(), b.as_ptr().cast(), range.end as slong);
    // SAFETY: an `Integer` is an `fmpz`, and the range is within the product.
    integers(range.len(), |out| unsafe {
        match range.start {
            0 => sys::_fmpz_poly_mullow(out, x, len(a), y, len(b), high),
            low => sys::_fmpz_poly_mulmid(out, x, len(a), y, len(b), low as slong, high),
        }
    })
}

struct BigModulus(Box<sys::fmpz_mod_ctx_struct>);

impl BigModulus {
    fn new(modulus: &BigInt) -> Self {
        let mut context = Box::new(MaybeUninit::uninit());
        // SAFETY: the modulus is positive, and FLINT sets up the whole context.
        unsafe {
            sys::fmpz_mod_ctx_init(context.as_mut_ptr(), &Integer::from_bigint(modulus).0);
            Self(context.assume_init())
        }
    }

    fn mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        // SAFETY: an `Integer` is an `fmpz`, and the terms are reduced.
        integers(a.len() + b.len() - 1, |out| unsafe {
            sys::_fmpz_mod_poly_mul(
                out,
                a.as_ptr().cast(),
                len(a),
                b.as_ptr().cast(),
                len(b),
                &*self.0,
            );
        })
    }
}

impl Drop for BigModulus {
    fn drop(&mut self) {
        // SAFETY: the context is set up, and is not used again.
        unsafe { sys::fmpz_mod_ctx_clear(&mut *self.0) };
    }
}
