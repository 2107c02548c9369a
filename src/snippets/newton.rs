//! The inverse of a power series, by Newton's method, and the small steps on lists of terms.

use super::field::{Cyclic, over, times};

/// The first terms of 1 / f. The constant term must not be 0.
pub fn inverse<const P: u32>(f: &[u32], terms: usize) -> Vec<u32> {
    assert!(term::<P>(f, 0) != 0, "inverse: the constant term is 0");
    let mut g = vec![over::<P>(f[0])];
    while g.len() < terms {
        // fg = 1 + e x^n, so the next n terms are -eg. Those that wrap land below x^n.
        let (n, by) = (g.len(), Cyclic::<P>::new(&g, 2 * g.len()));
        let next = by.times(&by.times(head(f, 2 * n))[n..2 * n]);
        g.extend(next[..n].iter().map(|x| (P - x) % P));
    }
    g.truncate(terms);
    g
}

/// Term i, reduced. It is 0 past the end.
pub fn term<const P: u32>(f: &[u32], i: usize) -> u32 {
    f.get(i).map_or(0, |x| x % P)
}

pub fn head(f: &[u32], terms: usize) -> &[u32] {
    &f[..terms.min(f.len())]
}

pub fn reversed(f: &[u32]) -> Vec<u32> {
    f.iter().rev().copied().collect()
}

/// x f'.
pub fn slope<const P: u32>(f: &[u32]) -> Vec<u32> {
    f.iter().zip(0..).map(|(&x, i)| times::<P>(x, i)).collect()
}
