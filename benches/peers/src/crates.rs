//! The Rust peers that run in more than one race.

use ac_library::ModInt998244353;
use aligned_vec::{AVec, CACHELINE_ALIGN};

use crate::{heat::Field, inputs::widen};

/// The prime of programming contests, 119 * 2^23 + 1.
pub const CONTEST_PRIME: u32 = 998_244_353;

/// Enters ac-library-rs, for the product modulo [`CONTEST_PRIME`].
pub fn enter_ac_library(field: &mut Field<Vec<u64>>, a: &[u32], b: &[u32]) {
    let prepare = || {
        let [a, b] = [a, b].map(|f| Vec::from_iter(f.iter().copied().map(ModInt998244353::new)));
        move || ac_library::convolution(&a, &b)
    };
    field.peer("ac-library-rs", prepare, |c| {
        c.iter().map(|x| x.val().into()).collect()
    });
}

/// A word for which tfhe-ntt has plans.
pub trait TfheWord: Copy + Default + Into<u64> + 'static {
    /// Plans the negacyclic product, which lands in the first operand and spoils the second.
    fn planned(len: usize, prime: Self) -> impl Fn(&mut [Self], &mut [Self]) + 'static;
}

macro_rules! tfhe_word {
    ($word:ty, $plan:ty) => {
        impl TfheWord for $word {
            fn planned(len: usize, prime: Self) -> impl Fn(&mut [Self], &mut [Self]) + 'static {
                let plan = <$plan>::try_new(len, prime).expect("the prime has roots of this order");
                move |a, b| {
                    plan.fwd(a);
                    plan.fwd(b);
                    plan.mul_assign_normalize(a, b);
                    plan.inv(a);
                }
            }
        }
    };
}
tfhe_word!(u32, tfhe_ntt::prime32::Plan);
tfhe_word!(u64, tfhe_ntt::prime64::Plan);

/// Enters tfhe-ntt, for the product modulo `x^len + 1`, with its buffers aligned.
pub fn enter_tfhe<'a, W: TfheWord>(
    field: &mut Field<'a, Vec<u64>>,
    [a, b]: [&'a [W]; 2],
    len: usize,
    prime: W,
) {
    let pad = move |buffer: &mut AVec<W>, terms: &[W]| {
        buffer.clear();
        buffer.extend_from_slice(terms);
        buffer.resize(len, W::default());
    };
    let prepare = || {
        let multiply = W::planned(len, prime);
        let mut scratch = AVec::with_capacity(CACHELINE_ALIGN, len);
        move || {
            let mut product = AVec::with_capacity(CACHELINE_ALIGN, len);
            pad(&mut product, a);
            pad(&mut scratch, b);
            multiply(&mut product, &mut scratch);
            product.truncate(a.len() + b.len() - 1);
            product
        }
    };
    field.peer("tfhe-ntt", prepare, |product| widen(&product));
}
