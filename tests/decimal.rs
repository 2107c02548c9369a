//! `decimal::mul` against `num-bigint` and closed forms. Its errors are tested with `bigint`'s.

mod common;

use common::numerals::{numeral, value_of};
use common::on_every_backend;
use exact_ntt::decimal;

#[test]
fn decimal_products_across_the_threshold() {
    on_every_backend(|| {
        let short = (1..60)
            .chain((60..2600).step_by(19))
            .map(|len| (len + len % 41, len));
        for (n, m) in short.chain([(50_000, 3), (60_000, 2500), (30_000, 29_000)]) {
            for kind in 0..3 {
                let (a, b) = (numeral(kind, n, 1), numeral(kind, m, 2));
                let expected = (value_of(&a) * value_of(&b)).to_string();
                assert!(
                    decimal::mul(&a, &b).unwrap() == expected,
                    "{n} by {m} digits"
                );
            }
        }
    });
}

#[test]
fn a_decimal_carry_runs_the_whole_way() {
    on_every_backend(|| {
        for n in [1, 19, 20, 38, 5000, 2_000_000] {
            let nines = "9".repeat(n);
            let square = format!("{}8{}1", &nines[1..], "0".repeat(n - 1));
            assert!(decimal::mul(&nines, &nines).unwrap() == square, "{n} nines");
        }
        // Nines that one carry too many would turn into zeros.
        let (n, ones) = (600_000, "1".repeat(600_000));
        let factor = format!("9{}9", "0".repeat(n - 1));
        assert!(decimal::mul(&ones, &factor).unwrap() == "9".repeat(2 * n));
    });
}

#[test]
fn a_product_of_any_length_has_its_sign_and_no_leading_zero() {
    for zeros in (0..60).map(|len| "0".repeat(len)) {
        for (a, b, head) in [("-1", "1", "-1"), ("-5", "+02", "-10"), ("-9", "-9", "81")] {
            let product = decimal::mul(&format!("{a}{zeros}"), b).unwrap();
            assert_eq!(product, format!("{head}{zeros}"));
        }
    }
}
