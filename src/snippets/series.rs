//! Inverse, logarithm, exponential, power, root, composition and reversion of power series.
//!
//! Requires a prime `P` below 2^30, or it fails to compile. Gives up to 2^25 terms: 2^23
//! for `compose` and `revert`, and at most `P` for `log` and `exp`. Too many terms, or a first
//! term that is not allowed, panics. Inputs need not be reduced.
//! Costs O(n log n), and O(n log^2 n) for `compose` and `revert`.
//!
//! `series::inverse::<998244353>(&[1, 998244352], 3)` is `[1, 1, 1]`.
#![allow(dead_code)]

use self::field::{Cyclic, mirrored, multiply, over, times};
use self::newton::{head, reversed, slope, term};
use self::transform::power;

/// The first terms of 1 / f. The constant term must not be 0.
pub fn inverse<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    newton::inverse::<P>(f, terms)
}

/// The first terms of log f, the integral of f' / f. The constant term must be 1.
pub fn log<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(term::<P>(f, 0) == 1, "log: the constant term is not 1");
    assert!(terms <= P as usize, "log: more than P terms");
    let mut g = multiply::<P>(&slope::<P>(head(f, terms)), &inverse::<P>(f, terms));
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

/// The first terms of f^exponent, for any f. 0^0 is 1. Past P terms, each bit of the
/// exponent costs a product or two.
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
        g = scaled::<P>(&g, power(a, exponent, P));
    }
    shifted(g, shift, terms)
}

/// The first terms of a g with g^2 = f modulo x^terms, if there is one. Of g and -g, it is
/// that whose first term other than 0 is less.
pub fn sqrt<const P: u32>(f: &[u32], terms: usize) -> Option<Vec<u32>> {
    if P == 2 {
        // There g(x)^2 = g(x^2).
        let is_even = head(f, terms).iter().skip(1).step_by(2).all(|x| x % P == 0);
        return is_even.then(|| (0..terms).map(|i| term::<P>(f, 2 * i)).collect());
    }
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

/// The first terms of f(g), for any g, by Kinoshita and Li's method.
pub fn compose<const P: u32>(f: &[u32], g: &[u32], terms: usize) -> Vec<u32> {
    assert!(terms <= crt::MOST / 8, "compose: too many terms");
    // With f reversed, f(g) is the term of f(y) / (1 - y g(x)) at the top degree of f.
    let n = terms.next_power_of_two();
    let mut q = shifted(vec![1], 0, 2 * n);
    q.extend((0..n).map(|i| P - term::<P>(g, i)));
    shifted(quotient_rows::<P>(&reversed(f), q, n), 0, terms)
}

/// The terms y^(m - d) to y^(m - 1) of f(y) / q(x, y) modulo x^n, where f has m terms and q has
/// degree d in y. Each power of y has a row of 2n terms, so that a product's rows stay apart.
fn quotient_rows<const P: u32>(f: &[u32], mut q: Vec<u32>, n: usize) -> Vec<u32> {
    let size = q.len() - n;
    if n == 1 {
        // x is gone, which leaves a quotient of series in y.
        let series = multiply::<P>(f, &inverse::<P>(&evens(&q), f.len()));
        let padded = spread(&shifted(series, size / 2, size / 2 + f.len()));
        return padded[2 * f.len()..].to_vec();
    }
    // 1 / q(x) = q(-x) / v(x^2), where v has half the terms in x, and twice the degree in y.
    let cut = |f: &mut [u32], n| f.chunks_mut(2 * n).for_each(|row| row[n..].fill(0));
    let mirror = mirrored::<P>(&q);
    q = evens(&multiply::<P>(&q, &mirror));
    q.truncate(size + n / 2);
    cut(&mut q, n / 2);
    let below = spread(&quotient_rows::<P>(f, q, n / 2));
    // The rows that wrap land below those that are kept.
    let mut top = Cyclic::<P>::new(&mirror, 2 * size).times(&below)[size..2 * size].to_vec();
    cut(&mut top, n);
    top
}

/// The first terms of the g with f(g) = x. f must start with 0, and then a term that is not.
pub fn revert<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(term::<P>(f, 0) == 0, "revert: the constant term is not 0");
    assert!(term::<P>(f, 1) != 0, "revert: the linear term is 0");
    assert!(terms <= crt::MOST / 8, "revert: too many terms");
    let mut g = vec![0, over::<P>(f[1])];
    while g.len() < terms {
        // h = f(g) = x + e x^n, so the next n terms are -e / f'(g), which is -e g' / h'.
        let (n, end) = (g.len(), terms.min(2 * g.len()));
        let h = compose::<P>(head(f, end), &g, end);
        let step = multiply::<P>(&h[n..], &inverse::<P>(&slope::<P>(&h)[1..], end - n));
        let next = multiply::<P>(&step[..end - n], &slope::<P>(&g)[1..]);
        g.extend(scaled::<P>(&next[..end - n], P - 1));
    }
    g.truncate(terms);
    g
}

/// The lesser root of a residue other than 0, by Cipolla's method.
fn square_root<const P: u32>(a: u32) -> Option<u32> {
    let has_root = |x| power(x, P as u64 / 2, P) != P - 1;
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

fn evens(f: &[u32]) -> Vec<u32> {
    f.iter().step_by(2).copied().collect()
}

/// f(x^2).
fn spread(f: &[u32]) -> Vec<u32> {
    f.iter().flat_map(|&x| [x, 0]).collect()
}

/// The first terms of x^by f.
fn shifted(f: Vec<u32>, by: usize, terms: usize) -> Vec<u32> {
    let mut g = [vec![0; by], f].concat();
    g.resize(terms, 0);
    g
}

#[path = "crt.rs"]
pub(super) mod crt;
#[path = "field.rs"]
pub(super) mod field;
#[path = "newton.rs"]
pub(super) mod newton;
#[path = "transform.rs"]
pub(super) mod transform;
