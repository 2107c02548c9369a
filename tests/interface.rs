//! What holds of the whole interface: its released items, its needs, and its state after a panic.

mod common;
#[path = "interface/declared.rs"]
mod declared;
#[path = "interface/layout.rs"]
mod layout;
#[path = "interface/released.rs"]
mod released;
#[path = "interface/stack.rs"]
mod stack;

use std::fmt::Debug;
use std::panic::{catch_unwind, resume_unwind};
use std::thread;

use common::{on_every_backend, trapezoid};
use exact_ntt::num_bigint::BigUint;
use exact_ntt::num_complex::Complex64;
use exact_ntt::poly::{ModPoly, PointValues, Poly};
use exact_ntt::{Algorithm, Error, Prepared, bigint, convolve_mod, crt, fft, ntt};

const fn shared<T: Clone + Debug + Send + Sync>() {}
const fn value<T: Clone + Debug + Send + Sync + PartialEq>() {}

// The compiler checks these.
const _: () = {
    shared::<Prepared<u32>>();
    shared::<Prepared<u64>>();
    shared::<ntt::Plan<u32>>();
    shared::<ntt::Plan<u64>>();
    shared::<ntt::BigPlan>();
    shared::<fft::Plan>();
    value::<ntt::Order>();
    value::<Algorithm>();
    value::<Error>();
    value::<crt::Basis>();
    value::<fft::CrossCheck>();
    value::<Poly>();
    value::<ModPoly<u32>>();
    value::<ModPoly<u64>>();
    value::<PointValues<u32>>();
    value::<PointValues<u64>>();
};

const PRIME: u64 = 998_244_353;
/// Long enough for the scratch that threads share.
const LEN: usize = 1 << 17;

/// What a caller keeps between products.
struct Kept {
    prepared: Prepared<u64>,
    exact: ntt::Plan<u64>,
    floating: fft::Plan,
}

impl Kept {
    fn new() -> Self {
        Self {
            prepared: Prepared::new(&vec![1; LEN], LEN, u64::MAX).unwrap(),
            exact: ntt::Plan::cyclic(LEN, PRIME).unwrap(),
            floating: fft::Plan::new(LEN).unwrap(),
        }
    }

    fn check_products(&self) {
        let (ones, expected) = (vec![1; LEN], Vec::from_iter(trapezoid(LEN, LEN)));
        assert!(convolve_mod(&ones, &ones, PRIME).unwrap() == expected);
        assert!(self.prepared.convolve(&ones).unwrap() == expected);
        assert!(self.exact.multiply(&ones, &ones).unwrap() == vec![LEN as u64; LEN]);

        let mut values = vec![Complex64::ONE; LEN];
        self.floating.forward(&mut values).unwrap();
        values[0] -= LEN as f64;
        assert!(values.iter().all(|value| value.norm() < 1e-6));

        let power = |bits: usize| BigUint::from(1u8) << bits;
        let square = power(2 * LEN) - power(LEN + 1) + 1u8;
        assert!(bigint::square(&(power(LEN) - 1u8)) == square);
        let nines = "9".repeat(LEN / 4);
        let next = bigint::from_decimal::<BigUint>(&nines).unwrap() + 1u8;
        assert!(bigint::to_decimal(&next) == format!("1{}", "0".repeat(LEN / 4)));
    }
}

/// The caller's panic, as told from a failed assertion.
struct Deliberate;

#[test]
fn a_callers_panic_leaves_later_products_right() {
    on_every_backend(|| {
        let kept = Kept::new();
        let fail = || {
            let dropped_in_the_panic = Kept::new();
            dropped_in_the_panic.check_products();
            kept.check_products();
            resume_unwind(Box::new(Deliberate))
        };
        let caught: thread::Result<()> = catch_unwind(fail);
        assert!(caught.unwrap_err().is::<Deliberate>());
        kept.check_products();

        let ended = thread::scope(|scope| {
            let failing = scope.spawn(fail);
            kept.check_products();
            failing.join()
        });
        assert!(ended.unwrap_err().is::<Deliberate>());
        kept.check_products();
        Kept::new().check_products();
    });
}

/// A comparison of `Int` with a primitive would make these calls ambiguous.
#[test]
fn released_programs_still_infer_their_types() {
    assert!(3u64 == "3".parse().unwrap() && 3i32 == [1, 2].into_iter().sum());
}
