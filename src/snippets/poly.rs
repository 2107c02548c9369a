//! Polynomial division, evaluation, interpolation, Taylor shift and long products.
//!
//! Requires a prime `P` below 2^30, or it fails to compile. Takes up to 2^25 terms; where there
//! are too many, it panics. Inputs need not be reduced.
//! Costs O(n log n) for `div_rem` and `taylor_shift`, and O(n log^2 n) for the others.
//!
//! `poly::evaluate_many::<998244353>(&[0, 1, 2, 3], &[5, 6])` is `[430, 726]`.
#![allow(dead_code)]

use self::field::{Cyclic, multiply, over, times};
use self::newton::{head, inverse, reversed, slope, term};

/// The quotient and the remainder, with no zeros on top. The divisor must not be 0.
pub fn div_rem<const P: u32>(f: &[u32], g: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (f, g) = (trimmed::<P>(f), trimmed::<P>(g));
    assert!(!g.is_empty(), "div_rem: the divisor is 0");
    let (degree, len) = (g.len() - 1, (f.len() + 1).saturating_sub(g.len()));
    // Read from the top, the quotient is that of two power series.
    let quotient = reversed(&divide::<P>(&reversed(f), &reversed(g), len));
    let low = multiply::<P>(head(&quotient, degree), &g[..degree]);
    let difference = |i| (term::<P>(f, i) + P - term::<P>(&low, i)) % P;
    let remainder: Vec<u32> = (0..degree).map(difference).collect();
    (quotient, trimmed::<P>(&remainder).to_vec())
}

/// The value of f at each point.
pub fn evaluate_many<const P: u32>(f: &[u32], xs: &[u32]) -> Vec<u32> {
    // A tree gains nothing from more points than f has terms.
    let groups = xs.chunks(f.len().max(LEAF));
    let values = groups.flat_map(|xs| Tree::<P>::new(xs).evaluate(f));
    values.collect()
}

/// The polynomial through the points, in as many terms as those. The xs must differ.
pub fn interpolate<const P: u32>(xs: &[u32], ys: &[u32]) -> Vec<u32> {
    assert!(xs.len() == ys.len(), "interpolate: the lengths differ");
    // Lagrange: with m the product of all x - a, it is the sum of y m / (m'(a) (x - a)).
    let tree = Tree::<P>::new(xs);
    let mut weights = tree.evaluate(&slope::<P>(&reversed(&tree.q))[1..]);
    assert!(!weights.contains(&0), "interpolate: a point is repeated");
    for (weight, &y) in weights.iter_mut().zip(ys) {
        *weight = times::<P>(y, over::<P>(*weight));
    }
    reversed(&tree.numerator(&weights))
}

/// f(x + by), in as many terms as f has. They must be at most P.
pub fn taylor_shift<const P: u32>(f: &[u32], by: u32) -> Vec<u32> {
    let n = f.len();
    assert!(n <= P as usize, "taylor_shift: more than P terms");
    // Term j, times j!, is the sum over i of f[i] i! times by^(i - j) / (i - j)!.
    let (mut factorials, mut powers) = (vec![1], vec![1]);
    for i in 1..n {
        factorials.push(times::<P>(factorials[i - 1], i as u32));
        powers.push(times::<P>(powers[i - 1], by));
    }
    let mut inverses = vec![over::<P>(factorials[n.max(1) - 1]); n];
    for i in (1..n).rev() {
        inverses[i - 1] = times::<P>(inverses[i], i as u32);
    }
    let termwise = |a: &[u32], b: &[u32]| -> Vec<u32> {
        a.iter().zip(b).map(|(&x, &y)| times::<P>(x, y)).collect()
    };
    let (a, b) = (termwise(f, &factorials), termwise(&powers, &inverses));
    termwise(&reversed(&multiply::<P>(&reversed(&a), &b)[..n]), &inverses)
}

/// The product of all the factors, which is `[1]` for none.
pub fn product<const P: u32>(factors: &[Vec<u32>]) -> Vec<u32> {
    match factors {
        [] => vec![1],
        [f] => f.iter().map(|x| x % P).collect(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply::<P>(&product::<P>(left), &product::<P>(right))
        }
    }
}

/// Points that a tree takes one by one.
const LEAF: usize = 16;

/// A subproduct tree, whose `q` is the product of 1 - ax over the points a.
struct Tree<'a, const P: u32> {
    xs: &'a [u32],
    q: Vec<u32>,
    halves: Option<Box<[Self; 2]>>,
}

impl<'a, const P: u32> Tree<'a, P> {
    fn new(xs: &'a [u32]) -> Self {
        let (left, right) = xs.split_at(xs.len() / 2);
        let halves = (xs.len() > LEAF).then(|| Box::new([left, right].map(Self::new)));
        let q = match halves.as_deref() {
            Some([left, right]) => multiply::<P>(&left.q, &right.q),
            None => xs.iter().fold(vec![1], |mut q, &a| {
                q.push(0);
                for i in (1..q.len()).rev() {
                    q[i] = (q[i] + P - times::<P>(q[i - 1], a)) % P;
                }
                q
            }),
        };
        Self { xs, q, halves }
    }

    /// Bernstein's scaled remainder tree, which divides only at the root.
    fn evaluate(&self, f: &[u32]) -> Vec<u32> {
        let padded = [vec![0; self.xs.len()], reversed(f)].concat();
        let len = f.len().max(self.xs.len());
        let series = divide::<P>(&padded[padded.len() - len..], &self.q, len);
        self.descend(&series[len - self.xs.len()..])
    }

    /// The values of f, from the first terms after the point of f / m, in powers of 1 / x.
    /// Here m is `q` reversed: the product of all x - a.
    fn descend(&self, fraction: &[u32]) -> Vec<u32> {
        let n = self.xs.len();
        let Some([left, right]) = self.halves.as_deref() else {
            let remainder = &multiply::<P>(fraction, &self.q)[..n];
            let horner = |&a| remainder.iter().fold(0, |y, c| times::<P>(y, a) + c) % P;
            return self.xs.iter().map(horner).collect();
        };
        // A middle product: the terms that wrap land below those that are kept.
        let by = Cyclic::<P>::new(fraction, n.next_power_of_two());
        let middle = |other: &Self| by.times(&other.q)[other.xs.len()..n].to_vec();
        [left.descend(&middle(right)), right.descend(&middle(left))].concat()
    }

    /// The sum of weight * q / (1 - ax) over the points a.
    fn numerator(&self, weights: &[u32]) -> Vec<u32> {
        let Some([left, right]) = self.halves.as_deref() else {
            let mut sums = vec![0; weights.len()];
            for (&a, &weight) in self.xs.iter().zip(weights) {
                let mut quotient = 0;
                for (sum, c) in sums.iter_mut().zip(&self.q) {
                    quotient = times::<P>(quotient, a) + c;
                    *sum = (*sum + times::<P>(quotient, weight)) % P;
                }
            }
            return sums;
        };
        let (first, second) = weights.split_at(left.xs.len());
        let a = multiply::<P>(&left.numerator(first), &right.q);
        let b = multiply::<P>(&right.numerator(second), &left.q);
        a.iter().zip(b).map(|(x, y)| (x + y) % P).collect()
    }
}

/// The first terms of the power series f / g. f has at least that many.
fn divide<const P: u32>(f: &[u32], g: &[u32], terms: usize) -> Vec<u32> {
    let mut quotient = multiply::<P>(&f[..terms], &inverse::<P>(g, terms));
    quotient.truncate(terms);
    quotient
}

fn trimmed<const P: u32>(f: &[u32]) -> &[u32] {
    &f[..f.iter().rposition(|x| x % P != 0).map_or(0, |top| top + 1)]
}

#[path = "crt.rs"]
pub(super) mod crt;
#[path = "field.rs"]
pub(super) mod field;
#[path = "newton.rs"]
pub(super) mod newton;
#[path = "transform.rs"]
pub(super) mod transform;
