//! The products of digits that multiply short integers, and the carries between their columns.

use crate::limbs::column_carries::{COLUMN_BITS, ColumnCarries};
use crate::limbs::digit_products::DigitProducts;
use crate::prover::{give, take};
use crate::simd::{Backend, DigitVector, Vector};

pub fn run(backend: Backend, call: &str) {
    match backend {
        Backend::Portable(_) => {}
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(cpu) => run_on(cpu, call),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512(cpu) => run_on(cpu, call),
        #[cfg(target_arch = "aarch64")]
        Backend::Neon(cpu) => run_on(cpu, call),
    }
}

fn run_on<C: DigitProducts>(cpu: C, call: &str) {
    cpu.run_products(|| match call {
        "describe" => give(&[C::U64::LANES, C::U64::BITS, C::MAX_TERMS, COLUMN_BITS as _]),
        // It gives the sum of no products, then of one, and so on.
        "products" => {
            let mut sum = cpu.zero();
            give(&cpu.decode(sum));
            for _ in 0..C::MAX_TERMS {
                sum = C::add_product(sum, cpu.encode(take()), cpu.encode(take()));
                give(&cpu.decode(sum));
            }
        }
        "carries" => {
            let mut carries = ColumnCarries::new(cpu);
            (carries.high, carries.ripple) = (take(), take());
            give(&carries.digits(take()));
            give(&carries.high);
            give(&carries.ripple);
        }
        _ => unreachable!(),
    });
}
