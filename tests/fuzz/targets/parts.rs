//! Ranges, rings, grids and long moduli against schoolbook.
#![no_main]

use exact_ntt::num_bigint::BigInt;
use exact_ntt::{convolve_cyclic, convolve_mod_big, convolve_negacyclic};
use exact_ntt::{convolve_mod_nd, convolve_mod_range, convolve_nd, convolve_range};
use exact_ntt_fuzz::operands::{integer, modulus, operand};
use exact_ntt_fuzz::oracles::{narrowed, reduced, signed_schoolbook, unsigned_schoolbook};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use num_integer::Integer;

const MAX_TERMS: usize = 2200;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});

fn check(input: &mut Unstructured) -> Result<()> {
    let (call, modulus) = (input.int_in_range(0..=3)?, modulus(input)?);
    let a = operand(input, MAX_TERMS, modulus)?;
    let b = operand(input, MAX_TERMS, modulus)?;
    match call {
        0 => check_range(input, &a, &b, modulus)?,
        1 => check_rings(&a, &b, modulus),
        2 => check_grids(input, [a, b], modulus)?,
        _ => check_long_modulus(input, &a, &b)?,
    }
    Ok(())
}

fn signed<T: From<i64>>(words: &[u64]) -> Vec<T> {
    words.iter().map(|&word| T::from(word as i64)).collect()
}

fn check_range(input: &mut Unstructured, a: &[u64], b: &[u64], modulus: u64) -> Result<()> {
    let start = input.int_in_range(0..=a.len() + b.len() + 2)?;
    let range =
        start..start + (input.int_in_range(0..=2 * MAX_TERMS)? >> input.int_in_range(0..=9)?);
    let part = |mut terms: Vec<BigInt>| {
        terms.resize(range.end, BigInt::ZERO);
        terms.split_off(start)
    };
    let residues = reduced(&part(unsigned_schoolbook(a, b)), modulus.into());
    assert_eq!(
        convolve_mod_range(a, b, range.clone(), modulus).ok(),
        residues
    );
    let exact = part(signed_schoolbook(a, b));
    let narrow = convolve_range::<i64, i64>(&signed(a), &signed(b), range.clone());
    assert_eq!(narrow.ok(), narrowed(&exact));
    assert_eq!(
        convolve_range::<BigInt, _>(&signed(a), &signed(b), range),
        Ok(exact)
    );
    Ok(())
}

fn check_rings(a: &[u64], b: &[u64], modulus: u64) {
    // Equal operands give powers of two, which have ways of their own.
    let len = match a.len().min(b.len()) {
        0 => return,
        len if a.len() == b.len() => 1 << len.ilog2(),
        len => len,
    };
    let (a, b) = (&a[..len], &b[..len]);
    let mut exact = unsigned_schoolbook(a, b);
    exact.push(BigInt::ZERO);
    let folded = |sign: i32| {
        let term = |k: usize| (&exact[k] + &exact[k + len] * sign).mod_floor(&modulus.into());
        narrowed(&Vec::from_iter((0..len).map(term)))
    };
    assert_eq!(convolve_cyclic(a, b, modulus).ok(), folded(1));
    assert_eq!(convolve_negacyclic(a, b, modulus).ok(), folded(-1));
}

fn check_grids(input: &mut Unstructured, mut grids: [Vec<u64>; 2], modulus: u64) -> Result<()> {
    let (rank, mut shapes) = (input.int_in_range(1..=4)?, [Vec::new(), Vec::new()]);
    for (grid, shape) in grids.iter_mut().zip(&mut shapes) {
        for _ in 0..rank {
            shape.push(input.int_in_range(1..=[300, 24, 9, 5][rank - 1])?);
        }
        grid.push(1);
        *grid = Vec::from_iter(grid.iter().copied().cycle().take(shape.iter().product()));
    }
    let sides = Vec::from_iter(shapes[0].iter().zip(&shapes[1]).map(|(m, n)| m + n - 1));
    // The place of each cell in the result. Places add up as the cells' coordinates do.
    let [a_places, b_places] = shapes.each_ref().map(|shape| {
        shape
            .iter()
            .zip(&sides)
            .fold(vec![0], |places, (&len, &side)| {
                places
                    .iter()
                    .flat_map(|place| place * side..place * side + len)
                    .collect()
            })
    });
    let [a, b] = &grids;
    let mut exact = vec![BigInt::ZERO; sides.iter().product()];
    for (i, &x) in a_places.iter().zip(a) {
        for (j, &y) in b_places.iter().zip(b) {
            exact[i + j] += u128::from(x) * u128::from(y);
        }
    }
    let residues = convolve_mod_nd(a, &shapes[0], b, &shapes[1], modulus);
    assert_eq!(residues.ok(), reduced(&exact, modulus.into()));
    assert_eq!(
        convolve_nd(a, &shapes[0], b, &shapes[1]).ok(),
        narrowed::<u128>(&exact)
    );
    assert_eq!(convolve_nd(a, &shapes[0], b, &shapes[1]), Ok(exact));
    Ok(())
}

fn check_long_modulus(input: &mut Unstructured, a: &[u64], b: &[u64]) -> Result<()> {
    let (modulus, scale) = (integer(input, 12)?, integer(input, 14)?);
    let scaled = Vec::from_iter(signed::<BigInt>(a).into_iter().map(|term| term * &scale));
    let residue = |term: BigInt| (term * &scale).mod_floor(&modulus);
    let terms = signed_schoolbook(a, b).into_iter().map(residue);
    let expected = (modulus > BigInt::ZERO).then(|| terms.collect());
    assert_eq!(
        convolve_mod_big(&scaled, &signed(b), &modulus).ok(),
        expected
    );
    Ok(())
}
