//! Convolutions whose indices combine by xor, and, or, or as disjoint sets.
//!
//! Requires a modulus `P` from 1 to 2^31, and odd for `xor`, or it fails to compile; and two
//! lists of 2^k terms, or it panics. Inputs need not be reduced.
//! Costs O(k 2^k), and for `subset` O(k^2 2^k), in 8(k + 1) bytes a term.
//!
//! `bitwise::xor::<998244353>(&[1, 2], &[3, 4])` is `[11, 10]`.
#![allow(dead_code)]

/// Term s is the sum of a[i] b[j] over i ^ j = s. By the Walsh-Hadamard transform.
pub fn xor<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    let () = Checked::<P>::ODD;
    let hadamard = |(x, y)| (add::<P>(x, y), add::<P>(x, P - y));
    let half = |x: u32| (x + x % 2 * P) / 2;
    let inverse = |(x, y)| hadamard((half(x), half(y)));
    transformed(values::<P>(a, b, hadamard), 1, inverse)
}

/// Term s is the sum of a[i] b[j] over i & j = s. By sums over supersets.
pub fn and<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    let c = values::<P>(a, b, |(x, y)| (add::<P>(x, y), y));
    transformed(c, 1, |(x, y)| (add::<P>(x, P - y), y))
}

/// Term s is the sum of a[i] b[j] over i | j = s. By sums over subsets.
pub fn or<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    transformed(values::<P>(a, b, zeta::<P>), 1, moebius::<P>)
}

/// Term s is the sum of a[i] b[j] over i | j = s and i & j = 0.
pub fn subset<const P: u32>(a: &[u32], b: &[u32]) -> Vec<u32> {
    // It is `or` on polynomials whose degree counts a set's bits: they add up only if disjoint.
    let (sets, width) = (0..a.len(), bits::<P>(a, b) + 1);
    let place = |s: usize| s * width + s.count_ones() as usize;
    let [mut c, b] = [a, b].map(|f| {
        let mut rows = vec![0; f.len() * width];
        sets.clone().for_each(|s| rows[place(s)] = f[s] % P);
        transformed(rows, width, zeta::<P>)
    });
    for ((x, y), s) in c.chunks_mut(width).zip(b.chunks(width)).zip(0usize..) {
        // Both have at most this degree, and no superset reads a term below it.
        let size = s.count_ones() as usize;
        for i in (size..width.min(2 * size + 1)).rev() {
            let products = (i - size..size + 1).map(|j| x[j] as u128 * y[i - j] as u128);
            x[i] = (products.sum::<u128>() % P as u128) as u32;
        }
    }
    c = transformed(c, width, moebius::<P>);
    sets.map(|s| c[place(s)]).collect()
}

/// Two terms whose indices differ in one bit.
type Pair = (u32, u32);

/// The transform of the product.
fn values<const P: u32>(a: &[u32], b: &[u32], butterfly: impl Fn(Pair) -> Pair) -> Vec<u32> {
    bits::<P>(a, b);
    let [a, b] = [a, b].map(|f| transformed(f.iter().map(|x| x % P).collect(), 1, &butterfly));
    let times = |(&x, y)| (x as u64 * y as u64 % P as u64) as u32;
    a.iter().zip(b).map(times).collect()
}

fn transformed(mut f: Vec<u32>, width: usize, butterfly: impl Fn(Pair) -> Pair) -> Vec<u32> {
    transform(&mut f, width, &butterfly);
    f
}

/// Works on rows of `width` terms, depth first to stay in cache.
fn transform(f: &mut [u32], width: usize, butterfly: &impl Fn(Pair) -> Pair) {
    let (low, high) = f.split_at_mut(f.len() / width / 2 * width);
    if low.len() > width {
        transform(low, width, butterfly);
        transform(high, width, butterfly);
    }
    for (x, y) in low.iter_mut().zip(high) {
        (*x, *y) = butterfly((*x, *y));
    }
}

fn zeta<const P: u32>((x, y): Pair) -> Pair {
    (x, add::<P>(y, x))
}

fn moebius<const P: u32>((x, y): Pair) -> Pair {
    (x, add::<P>(y, P - x))
}

/// For a sum below 2P.
fn add<const P: u32>(x: u32, y: u32) -> u32 {
    let excess = (x + y).wrapping_sub(P);
    if (excess as i32) < 0 { x + y } else { excess }
}

/// k, once the modulus and the lists are checked.
fn bits<const P: u32>(a: &[u32], b: &[u32]) -> usize {
    let () = Checked::<P>::RANGE;
    assert!(a.len() == b.len(), "the lengths differ");
    assert!(a.len().is_power_of_two(), "the length is no power of two");
    a.len().ilog2() as usize
}

struct Checked<const P: u32>;

impl<const P: u32> Checked<P> {
    const RANGE: () = assert!(P > 0 && P <= 1 << 31, "P must be from 1 to 2^31");
    const ODD: () = assert!(P % 2 == 1, "P must be odd");
}
