//! The families of calls that are swept. Each has one size, and its other sizes follow from that.

use std::hint::black_box;

use exact_ntt::{
    Int, Prepared, bigint, convolve, convolve_cyclic, convolve_mod, convolve_mod_big,
    convolve_mod_range, convolve_wrapping, decimal, fft, limbs,
    num_bigint::BigInt,
    poly::{ModPoly, Poly, PolyModulus, Residue, find_recurrence},
};
use rand::{Rng, rngs::StdRng};

use super::sweep::Family;
use crate::inputs::{self, bigints, biguint, uniform};

const MODULI: [(&str, u64); 7] = [
    ("998244353", 998_244_353),
    ("10^9 + 7", 1_000_000_007),
    ("2^61 - 1", (1 << 61) - 1),
    ("2^64 - 59", u64::MAX - 58),
    ("2", 2),
    ("3329", 3329),
    ("10^12", 1_000_000_000_000),
];
/// The first moduli are large primes, which every series takes.
const LARGE_PRIMES: usize = 4;

/// Declares families: each has a name, what it prepares from `$n` and `$rng`, and its call.
macro_rules! families {
    ($all:ident, $suffix:expr, |$n:ident, $rng:ident| $($name:literal: $operands:pat = $prepare:expr => $call:expr;)*) => {$(
        $all.push(Family {
            name: format!("{}{}", $name, $suffix),
            call: Box::new(move |$n: usize, $rng: &mut StdRng| {
                let $operands = $prepare;
                Box::new(move || _ = black_box($call.unwrap()))
            }),
        });
    )*};
}

pub fn all() -> Vec<Family> {
    let mut all = Vec::new();
    for (name, modulus) in MODULI {
        word_products(&mut all, name, modulus);
    }
    for (name, prime) in MODULI.into_iter().take(LARGE_PRIMES) {
        let residue = move |rng: &mut StdRng| rng.random_range(1..prime);
        series(&mut all, name, move || prime, residue);
    }
    let prime = || (Int::ONE << 255u32) - 19;
    series(&mut all, "2^255 - 19", prime, |rng| integer(rng, 4) >> 2u32);
    integer_polynomials(&mut all);
    integers(&mut all);
    all
}

fn word_products(all: &mut Vec<Family>, name: &str, m: u64) {
    let lists = move |rng: &mut StdRng, lens: [usize; 2]| lens.map(|len| uniform(rng, len, 0..m));
    families! { all, format!(" modulo {name}"), |n, rng|
        "product": [a, b] = lists(rng, [n, n]) => convolve_mod(&a, &b, m);
        "lopsided product": [a, b] = lists(rng, [30 * n, n]) => convolve_mod(&a, &b, m);
        "low half": [a, b] = lists(rng, [n, n]) => convolve_mod_range(&a, &b, 0..n, m);
        "middle": [a, b] = lists(rng, [2 * n, n]) => convolve_mod_range(&a, &b, n..2 * n, m);
        "few terms": [a, b] = lists(rng, [n, n]) => convolve_mod_range(&a, &b, n - 6..n + 6, m);
        "prepared": (a, b) = {
            let [a, b] = lists(rng, [n, n]);
            (Prepared::new(&a, n, m).unwrap(), b)
        } => a.convolve(&b);
    }
}

fn series<R: Residue + From<u8>>(
    all: &mut Vec<Family>,
    name: &str,
    prime: impl Fn() -> R + Copy + 'static,
    residue: impl Fn(&mut StdRng) -> R + Copy + 'static,
) {
    let list = move |rng: &mut StdRng, len: usize| Vec::from_iter((0..len).map(|_| residue(rng)));
    let starting = move |rng: &mut StdRng, first: u8, len: usize| {
        ModPoly::new([vec![first.into()], list(rng, len - 1)].concat(), prime()).unwrap()
    };
    let two = move |rng: &mut StdRng, lens: [usize; 2]| lens.map(|len| starting(rng, 1, len));
    let points = move |len: usize| {
        let (step, mut x) = (
            ModPoly::new(vec![1.into(), 17.into()], prime()).unwrap(),
            R::default(),
        );
        Vec::from_iter((0..len).map(|_| {
            x = step.evaluate(x.clone());
            x.clone()
        }))
    };
    families! { all, format!(" modulo {name}"), |n, rng|
        "inverse": f = starting(rng, 1, n) => f.inverse_series(n);
        "log": f = starting(rng, 1, n) => f.log_series(n);
        "exp": f = starting(rng, 0, n) => f.exp_series(n);
        "power": f = starting(rng, 3, n) => f.pow_series(1_000_003, n);
        "square root": f = starting(rng, 1, n) => f.sqrt_series(n);
        "division": [f, g] = two(rng, [2 * n, n]) => f.div_rem(&g);
        "shift": (f, by) = (starting(rng, 1, n), residue(rng)) => f.taylor_shift(by.clone());
        "many values": (f, xs) = (starting(rng, 1, n), list(rng, n)) => f.evaluate_many(&xs);
        "values of 2000 terms": (f, xs) = (starting(rng, 1, 2000), list(rng, n)) => f.evaluate_many(&xs);
        "interpolation": (xs, ys) = (points(n), list(rng, n)) => ModPoly::interpolate(&xs, &ys, prime());
        "linear factors": factors = Vec::from_iter((0..n).map(|_| starting(rng, 1, 2))) => ModPoly::product(&factors, prime());
        "composition": [f, g] = [1, 0].map(|first| starting(rng, first, n)) => f.compose_series(&g, n);
        "reversion": f = starting(rng, 0, n) => f.revert_series(n);
        "gcd": [f, g] = two(rng, [n, n]) => f.gcd(&g);
        "cofactors": [f, g] = two(rng, [n, n]) => f.extended_gcd(&g);
        "recurrence": terms = list(rng, n) => find_recurrence(&terms, prime());
        "kept product": ([f, g], kept) = (two(rng, [n, n]), PolyModulus::new(&starting(rng, 1, n + 1)).unwrap()) => kept.mul(&f, &g);
    }
}

fn integer_polynomials(all: &mut Vec<Family>) {
    for bits in [8, 25] {
        let list = move |rng: &mut StdRng, len: usize| {
            uniform(rng, len, -1 << (bits - 2)..1i64 << (bits - 2))
        };
        families! { all, format!(" of {bits} bits"), |n, rng|
            "i64 product": [a, b] = [n, n].map(|len| list(rng, len)) => convolve(&a, &b);
            "lopsided i64 product": [a, b] = [30 * n, n].map(|len| list(rng, len)) => convolve(&a, &b);
        }
    }
    for bits in [60, 100, 300, 2000] {
        let ints = move |rng: &mut StdRng, len| {
            Vec::from_iter(bigints(rng, len, bits).into_iter().map(Int::from))
        };
        families! { all, format!(" of {bits} bits"), |n, rng|
            "BigInt product": [a, b] = [n, n].map(|len| bigints(rng, len, bits)) => convolve(&a, &b);
            "Int product": [a, b] = [n, n].map(|len| ints(rng, len)) => convolve(&a, &b);
        }
    }
    let unit = |rng: &mut StdRng, len: usize| {
        Poly::new([vec![1.into()], bigints(rng, len - 1, 4)].concat())
    };
    let prime = || (BigInt::from(1) << 255) - 19;
    families! { all, "", |n, rng|
        "bits of 30 terms": [a, b] = [30; 2].map(|len| bigints(rng, len, n)) => convolve(&a, &b);
        "product modulo 2^255 - 19": ([a, b], m) = ([n, n].map(|len| bigints(rng, len, 254)), prime()) => convolve_mod_big(&a, &b, &m);
        "wrapping product": [a, b] = [n, n].map(|len| uniform(rng, len, 0..u64::MAX)) => convolve_wrapping(&a, &b);
        "cyclic product": [a, b] = [n, n].map(|len| uniform(rng, 2 * (len / 2) + 1, 0..2048u32)) => convolve_cyclic(&a, &b, 2048);
        "floating product": [a, b] = [n, n].map(|len| uniform(rng, len, -1.0..1.0)) => fft::convolve(&a, &b);
        "Poly's inverse": f = unit(rng, n) => f.inverse_series(n);
        "Poly's power": f = unit(rng, 10) => f.pow(n as u64);
        "Poly's shift": (f, by) = (unit(rng, n), Poly::new([1, 1])) => f.compose(&by);
    }
}

fn integer(rng: &mut StdRng, limbs: usize) -> Int {
    biguint(&inputs::limbs(rng, 64 * limbs)).into()
}

fn integers(all: &mut Vec<Family>) {
    let words = |rng: &mut StdRng, len: usize| inputs::limbs(rng, 64 * len);
    let digits = |rng: &mut StdRng, len: usize| String::from_iter(uniform(rng, len, '1'..':'));
    families! { all, "", |n, rng|
        "integer product": (a, b, mut out) = (words(rng, n), words(rng, n), vec![0; 2 * n]) => limbs::mul(&mut out, &a, &b);
        "lopsided integer product": (a, b, mut out) = (words(rng, 30 * n), words(rng, n), vec![0; 31 * n]) => limbs::mul(&mut out, &a, &b);
        "integer square": (a, mut out) = (words(rng, n), vec![0; 2 * n]) => limbs::mul(&mut out, &a, &a);
        "integer division": [a, b] = [2 * n, n].map(|len| integer(rng, len)) => bigint::div_rem(&a, &b);
        "integer root": a = integer(rng, n) => bigint::sqrt(&a);
        "integer gcd": [a, b] = [n, n].map(|len| integer(rng, len)) => bigint::gcd(&a, &b);
        "modular power": [a, e, m] = [n, 1, n].map(|len| integer(rng, len) | Int::ONE) => bigint::pow_mod(&a, &e, &m);
        "to decimal": a = integer(rng, n) => Some(bigint::to_decimal(&a));
        "from decimal": text = digits(rng, n) => bigint::from_decimal::<Int>(&text);
        "decimal product": [a, b] = [n, n].map(|len| digits(rng, len)) => decimal::mul(&a, &b);
        "lopsided decimal product": [a, b] = [30 * n, n].map(|len| digits(rng, len)) => decimal::mul(&a, &b);
    }
}
