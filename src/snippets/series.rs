//! Inverse, logarithm, exponential, power and square root of a power series.
//!
//! Requires a prime `P = c * 2^k + 1` below 2^30 with `k >= 4`, or it fails to compile. Gives
//! up to `4 * 2^k` terms, and for `log` and `exp` at most `P`. Too many terms, or a constant
//! term that is not allowed, panics. Inputs need not be reduced.
//! Costs O(n log n), by Newton's method.
//!
//! `series::inverse::<998244353>(&[1, 998244352], 3)` is `[1, 1, 1]`.
#![allow(dead_code)]

use newton::{head, term};
use transform::{multiply, over, power, times};

/// The first terms of 1 / f. The constant term must not be 0.
pub fn inverse<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    newton::inverse::<P>(f, terms)
}

/// The first terms of log f, the integral of f' / f. The constant term must be 1.
pub fn log<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(term::<P>(f, 0) == 1, "log: the constant term is not 1");
    assert!(terms <= P as usize, "log: more than P terms");
    let degrees = head(f, terms).iter().zip(0..);
    let slope: Vec<u32> = degrees.map(|(&x, i)| times::<P>(x, i)).collect();
    let mut g = multiply::<P>(&slope, &inverse::<P>(f, terms));
    g.truncate(terms);
    let mut inverses = vec![0, 1];
    for i in 2..terms as u32 {
        inverses.push(times::<P>(P - P / i, inverses[(P % i) as usize]));
        g[i as usize] = times::<P>(g[i as usize], inverses[i as usize]);
    }
    g
}

/// The first terms of exp f. The constant term must be 0.
pub fn exp<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(term::<P>(f, 0) == 0, "exp: the constant term is not 0");
    assert!(terms <= P as usize, "exp: more than P terms");
    let mut g = vec![1];
    while g.len() < terms {
        // f - log g = e x^n, so the next n terms are eg.
        let (n, end) = (g.len(), terms.min(2 * g.len()));
        let log = log::<P>(&g, end);
        let difference = |i| term::<P>(f, i) + P - log[i];
        let e: Vec<u32> = (n..end).map(difference).collect();
        let next = multiply::<P>(&e, &g[..end - n]);
        g.extend(&next[..end - n]);
    }
    g.truncate(terms);
    g
}

/// The first terms of f^exponent, for any f. 0^0 is 1.
pub fn pow<const P: u32>(f: &[u32], exponent: u64, terms: usize) -> Vec<u32> {
    let zeros = (0..terms).take_while(|&i| term::<P>(f, i) == 0).count();
    let shift = exponent.saturating_mul(zeros as u64).min(terms as u64) as usize;
    let (mut g, len) = (vec![1], terms - shift);
    if exponent < 32 || len > P as usize {
        // Square and multiply, where that is quicker or there is no logarithm.
        let f = head(f.get(zeros..).unwrap_or_default(), len);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            g = multiply::<P>(head(&g, len), head(&g, len));
            if exponent >> bit & 1 == 1 {
                g = multiply::<P>(head(&g, len), f);
            }
        }
    } else if len > 0 {
        // (a x^zeros h)^e = a^e x^shift exp(e log h), where h starts with 1.
        let (a, e) = (f[zeros], (exponent % P as u64) as u32);
        let log = log::<P>(&scaled::<P>(head(&f[zeros..], len), over::<P>(a)), len);
        g = exp::<P>(&scaled::<P>(&log, e), len);
        g = scaled::<P>(&g, power::<P>(a, exponent));
    }
    shifted(g, shift, terms)
}

/// The first terms of a g with g^2 = f modulo x^terms, if there is one. Of g and -g, it is
/// that whose first term other than 0 is less.
pub fn sqrt<const P: u32>(f: &[u32], terms: usize) -> Option<Vec<u32>> {
    let Some(zeros) = head(f, terms).iter().position(|x| x % P != 0) else {
        return Some(vec![0; terms]);
    };
    let (f, len) = (&f[zeros..], terms - zeros / 2);
    let mut g = vec![square_root::<P>(f[0] % P).filter(|_| zeros & 1 == 0)?];
    while g.len() < len {
        // f - g^2 = e x^n, so the next n terms are e / 2g.
        let (n, end) = (g.len(), len.min(2 * g.len()));
        let square = multiply::<P>(&g, &g);
        let difference = |i| term::<P>(f, i) + P - term::<P>(&square, i);
        let e: Vec<u32> = (n..end).map(difference).collect();
        let next = multiply::<P>(&e, &inverse::<P>(&g, end - n));
        g.extend(scaled::<P>(&next[..end - n], P / 2 + 1));
    }
    Some(shifted(g, zeros / 2, terms))
}

/// The lesser root of a residue other than 0, by Cipolla's method.
fn square_root<const P: u32>(a: u32) -> Option<u32> {
    let has_root = |x| power::<P>(x, P as u64 / 2) != P - 1;
    if !has_root(a) {
        return None;
    }
    // With w^2 = d = t^2 - a, which has no root, (t + w)^(P + 1) = a.
    let mut candidates = (0..P).map(|t| (t, times::<P>(t, t) + P - a));
    let (t, d) = candidates.find(|&(_, d)| !has_root(d))?;
    let mul = |[x, y]: [u32; 2], [u, v]: [u32; 2]| {
        let real = times::<P>(x, u) + times::<P>(times::<P>(y, v), d);
        [real % P, (times::<P>(x, v) + times::<P>(y, u)) % P]
    };
    let mut root = [1, 0];
    for bit in (0..30).rev() {
        let is_set = (P / 2 + 1) >> bit & 1 == 1;
        root = mul(mul(root, root), if is_set { [t, 1] } else { [1, 0] });
    }
    Some(root[0].min(P - root[0]))
}

fn scaled<const P: u32>(f: &[u32], by: u32) -> Vec<u32> {
    f.iter().map(|&x| times::<P>(x, by)).collect()
}

/// The first terms of x^by f.
fn shifted(f: Vec<u32>, by: usize, terms: usize) -> Vec<u32> {
    let mut g = [vec![0; by], f].concat();
    g.resize(terms, 0);
    g
}

#[path = "newton.rs"]
pub(super) mod newton;
#[path = "transform.rs"]
pub(super) mod transform;
