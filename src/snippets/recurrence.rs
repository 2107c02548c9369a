//! Linear recurrences: a far term of one, and the shortest one that gives some terms.
//!
//! A recurrence of order d is `a[i] = c[0] a[i - 1] + ... + c[d - 1] a[i - d]`.
//!
//! Requires a prime `P`, and for `nth_term` one below 2^30, or it fails to compile. That takes
//! any order below 2^25; where one is too high, it panics. Inputs need not be reduced.
//! Costs O(d log d log n) for term n, and O(dn) to find a recurrence from n terms.
//!
//! `recurrence::nth_term::<998244353>(&[0, 1], &[1, 1], 10)` is `55`.
#![allow(dead_code)]

use self::field::{mirrored, multiply, over, times};

/// Term n, counted from 0, by Bostan and Mori's method. The recurrence takes over after the
/// initial terms, of which there must be at least d.
pub fn nth_term<const P: u32>(initial: &[u32], c: &[u32], n: u64) -> u32 {
    assert!(initial.len() >= c.len(), "nth_term: too few initial terms");
    if n < initial.len() as u64 {
        return initial[n as usize] % P;
    }
    let skipped = initial.len() - c.len();
    let mut n = n - skipped as u64;
    // The terms are those of the power series p / q.
    let mut q = vec![1];
    q.extend(c.iter().map(|x| P - x % P));
    let mut p = multiply::<P>(&initial[skipped..], &q);
    p.truncate(c.len());
    while n > 0 {
        // q(x) q(-x) is even, so only the terms of p(x) q(-x) with the parity of n count.
        let mirror = mirrored::<P>(&q);
        let needed = (n / 2 + 1).min(q.len() as u64) as usize;
        let halve = |f: &[u32], parity| {
            let terms = multiply::<P>(f, &mirror).into_iter();
            terms.skip(parity).step_by(2).take(needed).collect()
        };
        (p, q, n) = (halve(&p, (n & 1) as usize), halve(&q, 0), n / 2);
    }
    p.first().copied().unwrap_or(0)
}

/// The c of a shortest recurrence that gives the terms, by Berlekamp and Massey's method.
/// 2d terms determine one of order d.
pub fn find<const P: u32>(terms: &[u32]) -> Vec<u32> {
    let () = Checked::<P>::PRIME;
    // q is 1 - c[0] x - ..., and `old` is q before it last grew: `gap` terms ago, when it
    // missed by 1 / `scale`.
    let (mut q, mut old, mut scale, mut gap) = (vec![1], vec![1], 1, 0);
    for n in 0..terms.len() {
        gap += 1;
        let pairs = q.iter().zip(terms[..=n].iter().rev());
        let sum: u128 = pairs.map(|(&x, &y)| (x as u64 * y as u64) as u128).sum();
        let miss = (sum % P as u128) as u32;
        if miss == 0 {
            continue;
        }
        let before = (gap + old.len() > q.len()).then(|| q.clone());
        q.resize(q.len().max(gap + old.len()), 0);
        let factor = (P - times::<P>(miss, scale)) as u64;
        for (x, &y) in q[gap..].iter_mut().zip(&old) {
            *x = ((*x as u64 + factor * y as u64) % P as u64) as u32;
        }
        if let Some(before) = before {
            (old, scale, gap) = (before, over::<P>(miss), 0);
        }
    }
    q[1..].iter().map(|x| (P - x) % P).collect()
}

struct Checked<const P: u32>;

impl<const P: u32> Checked<P> {
    const PRIME: () = assert!(transform::is_prime(P), "P must be a prime");
}

#[path = "crt.rs"]
pub(super) mod crt;
#[path = "field.rs"]
pub(super) mod field;
#[path = "transform.rs"]
pub(super) mod transform;
