//! A Reed–Solomon code, with Gao's decoder: `cargo run --release --example reed_solomon`.
//!
//! A message is a polynomial of k terms, and its code is the values at n points. Any `(n − k)/2`
//! wrong values can be mended, with no need to know which they are.

use exact_ntt::Result;
use exact_ntt::poly::ModPoly;

const PRIME: u32 = 65_537;

fn encode(message: &[u32], points: &[u32]) -> Result<Vec<u32>> {
    ModPoly::new(message.to_vec(), PRIME)?.evaluate_many(points)
}

/// The message of `len` terms and the points where the code was wrong, unless those are too many.
fn decode(code: &[u32], points: &[u32], len: usize) -> Result<Option<(Vec<u32>, Vec<u32>)>> {
    let line = |&point: &u32| ModPoly::new(vec![PRIME - point, 1], PRIME);
    let lines = points.iter().map(line).collect::<Result<Vec<_>>>()?;
    let vanishing = ModPoly::product(&lines, PRIME)?;
    let received = ModPoly::interpolate(points, code, PRIME)?;

    // Half way through Euclid's algorithm, the cofactor is zero just where the code is wrong.
    let (multiple, _, locator) =
        vanishing.partial_gcd(&received, (points.len() + len).div_ceil(2))?;
    let (message, rest) = multiple.div_rem(&locator)?;
    if rest.degree().is_some() || message.coefficients().len() > len {
        return Ok(None);
    }
    Ok(Some((message.to_terms(len)?, locator.roots()?)))
}

fn main() -> Result<()> {
    let message = Vec::from_iter("Never wrong. ".repeat(100).bytes().map(u32::from));
    let points = Vec::from_iter(0..2000);
    let mut code = encode(&message, &points)?;

    let spoilt = Vec::from_iter((0..350).map(|k| 5 * k));
    spoilt.iter().for_each(|&point| code[point as usize] += 1);
    let decoded = decode(&code, &points, message.len())?;
    assert_eq!(decoded, Some((message.clone(), spoilt)));
    println!("350 wrong values of 2000: all found and mended");

    code[1] += 1;
    assert_eq!(decode(&code, &points, message.len())?, None);
    println!("351 wrong values: too many, and seen to be");
    Ok(())
}
