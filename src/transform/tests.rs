//! Each field's engine against schoolbook, on every cut of a tree.

use std::sync::Arc;

use super::engine::{Engine, Multiplicand, Steps};
use super::kernels::engine;
use super::operand::Operand;
use super::shape::Shape;
use crate::buffer::Buffer;
use crate::common::{on_every_backend, schoolbook_mod, value_at, words};
use crate::modular::{GOLDILOCKS, WordModulus, WordsMut, two_power_root};

/// A prime for each field.
const PRIMES: [u64; 6] = [
    998_244_353,
    (127 << 24) + 1,
    (16380 << 36) + 1,
    (29 << 57) + 1,
    (27 << 59) + 1,
    GOLDILOCKS,
];

fn for_each_engine(test: impl Fn(&dyn Engine, u64)) {
    on_every_backend(|| {
        for prime in PRIMES {
            let modulus = WordModulus::nonzero(prime);
            let (root, levels) = two_power_root(&modulus);
            let engine: Arc<dyn Engine> = engine(modulus, root, levels, usize::MAX);
            test(&*engine, prime);
        }
    });
}

fn loaded(engine: &dyn Engine, shape: Shape, operand: Operand<'_>) -> Buffer {
    let mut data = Buffer::new(engine.kept_and_all_words(shape).1).unwrap();
    data.fill(u64::MAX);
    engine.load(&mut data, shape, operand);
    data
}

fn stored(engine: &dyn Engine, shape: Shape, data: &[u64], start: usize) -> Vec<u64> {
    let mut out = vec![1; shape.terms() - start];
    engine.store(data, shape, start, WordsMut::U64(&mut out));
    out
}

fn product(engine: &dyn Engine, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
    let [mut data, mut other] = [a, b].map(|terms| loaded(engine, shape, Operand::words(terms)));
    engine.run(
        &mut data,
        shape,
        Multiplicand::Loaded(&mut other),
        Steps::Both,
    );
    stored(engine, shape, &data, 0)
}

#[test]
fn every_cut_of_a_tree_leaves_a_product_whole() {
    for_each_engine(|engine, prime| {
        // Some length for each count of kept leaves, up to 128.
        for terms in (1..128 * engine.lanes()).step_by(2 * engine.lanes() - 1) {
            let (a, b) = (words(1, terms - terms / 40), vec![u64::MAX; terms / 40 + 1]);
            let found = product(engine, Shape::truncated(terms), &a, &b);
            assert!(
                found == schoolbook_mod(&a, &b, prime.into()),
                "{terms} modulo {prime}"
            );
        }
    });
}

#[test]
fn rings_wrap_with_their_signs() {
    for_each_engine(|engine, prime| {
        let (a, mut x) = (Vec::from_iter(1..=64), vec![0; 64]);
        x[1] = 1;
        for (shape, wrapped) in [(Shape::cyclic(64), 64), (Shape::negacyclic(64), prime - 64)] {
            assert_eq!(
                product(engine, shape, &a, &x),
                [&[wrapped], &a[..63]].concat()
            );
        }
    });
}

/// The first products compute their twiddles, and the later ones find them stored.
#[test]
fn long_products_agree_before_and_after_the_twiddles_are_stored() {
    for_each_engine(|engine, prime| {
        for leaves in [8192, 5000, 8192, 8192] {
            let terms = leaves * engine.lanes();
            let (a, b) = (words(1, terms / 2), words(2, terms / 2 + 1));
            let at = |terms: &[u64]| u128::from(value_at(terms, 123_456_789, prime));
            let found = product(engine, Shape::truncated(terms), &a, &b);
            assert_eq!(at(&found), at(&a) * at(&b) % u128::from(prime));
        }
    });
}

#[test]
fn products_add_up_and_are_stored_from_any_term() {
    for_each_engine(|engine, prime| {
        let (shape, a, b) = (Shape::cyclic(64), words(1, 17), words(2, 16));
        let operands = [Operand::words(&a), Operand::words(&b).window(0, 32, 48)];
        let [x, y] = operands.map(|operand| {
            let mut data = loaded(engine, shape, operand);
            engine.run(&mut data, shape, Multiplicand::Nothing, Steps::Forward);
            data
        });
        let mut sum = Buffer::new(x.len()).unwrap();
        for (accumulate, steps) in [(false, Steps::Neither), (true, Steps::Inverse)] {
            let others = Multiplicand::Others([&x, &y], accumulate);
            engine.run(&mut sum, shape, others, steps);
        }
        let once = schoolbook_mod(&a, &b, prime.into());
        let expected = [vec![0; 32], schoolbook_mod(&once, &[2], prime.into())].concat();
        for start in 0..=64 {
            assert_eq!(stored(engine, shape, &sum, start), expected[start..]);
        }
    });
}
