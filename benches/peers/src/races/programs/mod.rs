//! Whole programs on `Int`, and its costlier methods, against the other integer types.

mod sources;
mod types;

use exact_ntt::Int;

use crate::{
    inputs::limbs,
    sizes::Shape,
    track::{Race, Track},
};

pub const RACE: Race = Race {
    name: "programs",
    work: "The same source on `Int` and on each other type; then powers, gcds, roots and text",
    unit: "digits, steps, rows or bits",
    run,
};

/// Past this many bits, the quadratic calls of num-bigint and dashu take seconds.
const MOST_BITS_FOR_QUADRATIC: usize = 1 << 16;

/// Races one call. `$prepare` sees each entrant's module as `m`, and `$read` makes a result text.
macro_rules! race {
    ($heat:ident, $bits:expr, $prepare:expr, $read:expr) => {{
        let mut field = {
            use types::ours as m;
            $heat.ours($prepare, $read)
        };
        race!(field, $prepare, $read; rug "rug", malachite "malachite");
        if $bits <= MOST_BITS_FOR_QUADRATIC {
            race!(field, $prepare, $read; dashu "dashu", num_bigint "num-bigint");
        }
        field.time()
    }};
    ($field:ident, $prepare:expr, $read:expr; $($module:ident $name:literal),*) => {$({
        use types::$module as m;
        $field.peer($name, || $prepare, $read);
    })*};
}

fn run(track: &mut Track) {
    macro_rules! program {
        ($($work:literal: $name:ident $sizes:expr;)*) => {$(
            for size in $sizes {
                track.row($work, Shape::single(size), |heat, _| {
                    race!(heat, 64, move || m::$name(size), |result| result.to_string())
                });
            }
        )*};
    }
    program! {
        "spigot for π": spigot [30, 300, 2500];
        "e by binary splitting": e [200, 3000, 40_000, 500_000];
        "Fibonacci by sums": fibonacci_by_sums [150, 2000, 40_000];
        "Fibonacci by doubling": fibonacci_by_doubling [1000, 50_000, 3_000_000];
        "determinant": determinant [6, 20, 60];
        "sum of words": sum_of_words [10_000];
        "sum of products": sum_of_products [10_000];
    }

    macro_rules! function {
        ($work:expr, $sizes:expr, $shape:expr, |$operands:pat_param| $call:expr, $read:expr) => {
            for bits in $sizes {
                track.row($work, Shape::single(bits), |heat, rng| {
                    let mut values =
                        [bits - 1, bits, bits].map(|bits| Int::from_limbs(limbs(rng, bits)));
                    ($shape as fn(&mut [Int; 3]))(&mut values);
                    let texts = values.each_ref().map(|value| value.to_str_radix(16));
                    let text = &values[1].to_str_radix(36);
                    race!(
                        heat,
                        bits,
                        {
                            let operands = texts.each_ref().map(|text| m::PARSE(text, 16));
                            move || {
                                let $operands = (&operands, text);
                                $call
                            }
                        },
                        $read
                    )
                });
            }
        };
        ($work:expr, $sizes:expr, $shape:expr, |$operands:pat_param| $call:expr) => {
            function!($work, $sizes, $shape, |$operands| $call, |value| m::PRINT(
                &value, 16
            ))
        };
    }
    let (short, all) = (
        [256, 521, 1024, 2048, 5000],
        [256, 1000, 4096, 30_000, 1_000_000],
    );
    function!("power, odd modulus", short, |[.., n]| *n |= 1, |(
        [a, e, n],
        _,
    )| {
        m::POW_MOD(a, e, n)
    });
    function!("power, even modulus", short, |[.., n]| *n &= !1, |(
        [a, e, n],
        _,
    )| {
        m::POW_MOD(a, e, n)
    });
    let half_twos = |[a, _, n]: &mut [Int; 3]| {
        *a |= 1;
        *n = &*n >> (n.bits() / 2) << (n.bits() / 2);
    };
    function!("power, modulus half twos", [256, 3000], half_twos, |(
        [a, e, n],
        _,
    )| {
        m::POW_MOD(a, e, n)
    });
    function!("gcd", all, |_| {}, |([a, b, _], _)| m::GCD(a, b));
    function!("extended gcd", all, |_| {}, |([a, b, _], _)| {
        m::EXTENDED_GCD(a, b)
    });
    function!("square root", all, |_| {}, |([_, a, _], _)| m::SQRT(a));
    function!("cube root", all, |_| {}, |([_, a, _], _)| m::ROOT(a, 3));
    function!("root of degree 17", all, |_| {}, |([_, a, _], _)| m::ROOT(
        a, 17
    ));
    function!(
        "to radix 36",
        all,
        |_| {},
        |([_, a, _], _)| m::PRINT(a, 36),
        |text| text
    );
    function!("from radix 36", all, |_| {}, |(_, text)| m::PARSE(text, 36));
}
