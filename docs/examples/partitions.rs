//! The partitions of n into distinct parts, counted three ways: `cargo run --release --example partitions`.

use exact_ntt::Result;
use exact_ntt::poly::Poly;

const TERMS: usize = 2001;

/// `1 + sign·x^k`.
fn binomial(sign: i32, k: usize) -> Poly {
    Poly::new([vec![1], vec![0; k - 1], vec![sign]].concat())
}

fn main() -> Result<()> {
    // Each part is used once, or not at all.
    let distinct: Vec<Poly> = (1..TERMS).map(|k| binomial(1, k)).collect();
    let directly = Poly::product_series(&distinct, TERMS)?;

    // By Euler, there are as many partitions into odd parts, each used any number of times.
    let odd: Vec<Poly> = (1..TERMS).step_by(2).map(|k| binomial(-1, k)).collect();
    let by_odd_parts = Poly::product_series(&odd, TERMS)?.inverse_series(TERMS)?;

    // And 1 + x^k is (1 − x^2k)/(1 − x^k). So with E = Π (1 − x^k), the series is E(x²)/E(x).
    let all: Vec<Poly> = (1..TERMS).map(|k| binomial(-1, k)).collect();
    let euler = Poly::product_series(&all, TERMS)?;
    let at_square = euler.compose_series(&"x^2".parse()?, TERMS)?;
    let as_quotient = at_square.div_series(&euler, TERMS)?;

    assert!(directly == by_odd_parts && directly == as_quotient);
    for n in [10, 100, 2000] {
        println!("q({n}) = {}", directly.coefficient(n));
    }
    Ok(())
}
