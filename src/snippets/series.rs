//! Inverse, logarithm and exponential of a power series, by Newton's method.
//!
//! Requires a prime `P = c * 2^k + 1` below 2^30 with `k >= 4`, or it fails to compile. Gives
//! up to `4 * 2^k` terms, and for `log` and `exp` at most `P`. Too many terms, or a constant
//! term that is not allowed, panics. Inputs need not be reduced. Costs O(n log n).
//!
//! `series::inverse::<998244353>(&[1, 998244352], 3)` is `[1, 1, 1]`.
#![allow(dead_code)]

/// The first terms of 1 / f. The constant term must not be 0.
pub fn inverse<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(constant::<P>(f) != 0, "inverse: the constant term is 0");
    let mut g = vec![power(f[0], P - 2, P)];
    while g.len() < terms {
        // fg = 1 + e x^n, so the next n terms are -eg. Those that wrap land below x^n.
        let (n, size) = (g.len(), (2 * g.len()).max(16));
        let e = cyclic::<P>(head(f, 2 * n), &g, size);
        let next = product::<P>(&e[n..terms.min(2 * n)], head(&g, terms - n));
        g.extend(head(&next, n).iter().map(|x| (P - x) % P));
    }
    g.truncate(terms);
    g
}

/// The first terms of log f, the integral of f' / f. The constant term must be 1.
pub fn log<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(constant::<P>(f) == 1, "log: the constant term is not 1");
    assert!(terms <= P as usize, "log: more than P terms");
    let degrees = head(f, terms).iter().zip(0..);
    let slope: Vec<u32> = degrees.map(|(&x, i)| times::<P>(x, i)).collect();
    let mut g = product::<P>(&slope, &inverse::<P>(f, terms));
    g.truncate(terms);
    let mut over = vec![0, 1];
    for i in 2..terms as u32 {
        over.push(times::<P>(P - P / i, over[(P % i) as usize]));
        g[i as usize] = times::<P>(g[i as usize], over[i as usize]);
    }
    g
}

/// The first terms of exp f. The constant term must be 0.
pub fn exp<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(constant::<P>(f) == 0, "exp: the constant term is not 0");
    assert!(terms <= P as usize, "exp: more than P terms");
    let mut g = vec![1];
    while g.len() < terms {
        // f - log g = e x^n, so the next n terms are eg.
        let (n, end) = (g.len(), terms.min(2 * g.len()));
        let log = log::<P>(&g, end);
        let difference = |i| P - log[i] + f.get(i).map_or(0, |x: &u32| x % P);
        let e: Vec<u32> = (n..end).map(difference).collect();
        let next = product::<P>(&e, &g[..end - n]);
        g.extend(&next[..end - n]);
    }
    g.truncate(terms);
    g
}

fn constant<const P: u32>(f: &[u32]) -> u32 {
    f.first().map_or(0, |x| x % P)
}

fn head(f: &[u32], terms: usize) -> &[u32] {
    &f[..terms.min(f.len())]
}

fn times<const P: u32>(x: u32, y: u32) -> u32 {
    (x as u64 * y as u64 % P as u64) as u32
}

include!("transform.rs");
