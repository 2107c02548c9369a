//! Every operation of every back end, against plain numbers.

use proptest::prelude::*;

use super::*;

fn lanes<V: Vector>(vectors: &[V]) -> Vec<V::Lane> {
    V::lanes(vectors).to_vec()
}

/// Checks one operation on two vectors, lane by lane.
fn check<V: Vector<Lane: PartialEq>>(
    [a, b]: [V; 2],
    result: V,
    scalar: impl Fn(V::Lane, V::Lane) -> V::Lane,
) {
    let pairs = lanes(&[a]).into_iter().zip(lanes(&[b]));
    let expected: Vec<_> = pairs.map(|(x, y)| scalar(x, y)).collect();
    assert_eq!(lanes(&[result]), expected);
}

fn check_shuffles<V: Vector<Lane: PartialEq>>([a, b]: [V; 2]) {
    let pairs = lanes(&[a]).into_iter().zip(lanes(&[b]));
    let zipped = a.zip(b);
    assert_eq!(
        lanes(&zipped),
        pairs.flat_map(|(x, y)| [x, y]).collect::<Vec<_>>()
    );
    assert_eq!(lanes(&zipped[0].unzip(zipped[1])), lanes(&[a, b]));
    for width in (0..V::LANES.ilog2()).map(|level| 1 << level) {
        let mut traded = lanes(&[a, b]);
        for lane in (0..V::LANES).filter(|lane| lane & width == 0) {
            traded.swap(lane + width, V::LANES + lane);
        }
        assert_eq!(lanes(&trade([a, b], width)), traded);
    }
}

fn check_u32<C: Cpu>(cpu: C, words: &[u64]) {
    let halves: &[u32] = crate::buffer::cast(words);
    let both @ [a, b] = [C::U32::load(cpu, halves), C::U32::load(cpu, &halves[16..])];
    check_shuffles(both);
    check(both, a + b, u32::wrapping_add);
    check(both, a - b, u32::wrapping_sub);
    check(both, a.min(b), u32::min);
    check(both, a.mul_low(b), u32::wrapping_mul);
    let small: Vec<u32> = halves.iter().map(|half| half & 0x7fff_7fff).collect();
    let pairs @ [x, y] = [C::U32::load(cpu, &small), C::U32::load(cpu, &small[16..])];
    check(pairs, x.dot_halves(y), |x, y| {
        (x >> 16) * (y >> 16) + (x & 0xffff) * (y & 0xffff)
    });
    let splat = C::U32::splat(cpu, halves[31]);
    let high = |x, y| ((u64::from(x) * u64::from(y)) >> 32) as u32;
    check([a, splat], a.mul_high(splat), high);
    let merged = C::U32::high_halves(a.pairs(), b.pairs()).pairs();
    check([a.pairs(), b.pairs()], merged, |x, y| {
        x >> 32 | y >> 32 << 32
    });
}

fn check_u64<C: Cpu>(cpu: C, words: &[u64]) {
    let both @ [a, b] = [C::U64::load(cpu, words), C::U64::load(cpu, &words[8..])];
    check_shuffles(both);
    check(both, a + b, u64::wrapping_add);
    check(both, a - b, u64::wrapping_sub);
    check(both, a.shl(13) & b.shr(7) | a, |x, y| x << 13 & y >> 7 | x);
    check(both, a.mul_low(b), u64::wrapping_mul);
    check(both, a.mul_low_sum(b, b, b), |x, y| {
        x.wrapping_add(y).wrapping_mul(y)
    });
    check(both, a.mul_halves(b), |x, y| {
        (x << 32 >> 32) * (y << 32 >> 32)
    });
    for (i, rough) in lanes(&[a.mul_high_rough(b)]).into_iter().enumerate() {
        let exact = ((u128::from(words[i]) * u128::from(words[8 + i])) >> 64) as u64;
        assert!(exact - rough <= 2);
    }
    for bound in [(1 << 63) - 1, 1 << 63] {
        let under = a & C::U64::splat(cpu, u64::MAX - 2);
        let folded = under.fold(C::U64::splat(cpu, bound));
        check([under, b], folded, |x, _| x % bound);
    }
    for mask in [0, 1 << 63, words[8] & words[9] & words[10]] {
        let expected = lanes(&[a]).iter().any(|lane| lane & mask != 0);
        assert_eq!(a.has_any(C::U64::splat(cpu, mask)), expected);
    }
    let mut halves = [0; 8];
    a.store_narrow(&mut halves);
    check(both, C::U64::widen(cpu, &halves), |x, _| x << 32 >> 32);
}

fn check_f64<C: Cpu>(cpu: C, words: &[u64]) {
    let reals: Vec<f64> = words
        .iter()
        .map(|&x| (x as i64 >> 20) as f64 / 4.0)
        .collect();
    let both @ [a, b] = [C::F64::load(cpu, &reals), C::F64::load(cpu, &reals[8..])];
    check_shuffles(both);
    check(both, (a + b) * (a - b), |x, y| (x + y) * (x - y));
    check(both, a.round(), |x, _| x.round_ties_even());
    let count = C::F64::LANES;
    let mut copy = reals.clone();
    let vectors = C::F64::view_unaligned(cpu, &reals[1..]);
    assert_eq!(vectors.len(), 15 / count);
    C::F64::view_unaligned_mut(cpu, &mut copy[3..])[0] = vectors[0];
    assert_eq!(copy[3..][..count], reals[1..][..count]);
    for by in 0..count {
        assert_eq!(lanes(&[a.slide(b, by)]), lanes(&both)[by..][..count]);
    }
    let fused = |x: f64, y, z| {
        if C::F64::FUSED {
            x.mul_add(y, z)
        } else {
            x * y + z
        }
    };
    check(both, a.mul_add(b, a), |x, y| fused(x, y, x));
    check(both, a.mul_sub(b, a * b), |x, y| fused(x, y, -(x * y)));
    check(both, a.neg_mul_add(b, a * b), |x, y| fused(-x, y, x * y));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(64)
    })]

    #[test]
    fn lanes_agree_with_numbers(
        words in prop::collection::vec(prop_oneof![4 => any::<u64>(), 1 => Just(0), 1 => Just(!0)], 16)
    ) {
        for backend in Backend::available() {
            with_cpu!(backend, |cpu| {
                check_u32(cpu, &words);
                check_u64(cpu, &words);
                check_f64(cpu, &words);
            });
        }
    }
}
