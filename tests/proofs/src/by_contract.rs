//! A field whose operations are known only by their contracts, which are proven apart.

use crate::modular::{Constant, Factor, Field, WordModulus};
use crate::operations::{give_factor, take_factor};
use crate::prover::{apply, give, take};

/// It has the vectors and the constants of `F`.
#[derive(Clone, Copy, Debug)]
pub struct ByContract<F>(pub F);

/// Defines methods that give their arguments to the contract of their own name.
macro_rules! by_contract {
    ($($name:ident($($argument:ident: $type:ty),*) gives $give:expr;)*) => {$(
        fn $name(self, $($argument: $type),*) -> F::Vector {
            $give;
            apply(stringify!($name));
            take()
        }
    )*};
}

impl<F: Field> Field for ByContract<F> {
    type Cpu = F::Cpu;
    type Lane = F::Lane;
    type Vector = F::Vector;
    const HAS_HEADROOM: bool = F::HAS_HEADROOM;
    const DOT_SHIFT: u32 = F::DOT_SHIFT;

    fn cpu(self) -> F::Cpu {
        self.0.cpu()
    }

    /// The prover refuses any operation outside this.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        apply("enter");
        let result = kernel();
        apply("leave");
        result
    }

    fn constant(_: &WordModulus, _: u64) -> Constant {
        unreachable!("kernels are handed their multipliers")
    }

    fn factors(self, w: F::Vector) -> Factor<F::Vector> {
        give(&w);
        apply("factors");
        take_factor()
    }

    by_contract! {
        add(x: F::Vector, y: F::Vector) gives (give(&x), give(&y));
        sub(x: F::Vector, y: F::Vector) gives (give(&x), give(&y));
        tighten(x: F::Vector) gives give(&x);
        mul(x: F::Vector, w: Factor<F::Vector>) gives (give(&x), give_factor(w));
        mul_each(x: F::Vector, w: Factor<F::Vector>) gives (give(&x), give_factor(w));
        product(x: F::Vector, y: F::Vector) gives (give(&x), give(&y));
        window(x: F::Vector) gives give(&x);
        weights(x: F::Vector) gives give(&x);
        dot(x: &[F::Lane], y: &[F::Lane]) gives (give(&x[..2 * F::LANES]), give(&y[..F::LANES]));
        load_u32(words: &[u32]) gives give(&words[..F::LANES]);
        load_u64(words: &[u64]) gives give(&words[..F::LANES]);
        load_small(words: &[u64]) gives give(&words[..F::LANES]);
    }

    fn load_tight<const N: usize>(self, words: [&[u64]; N]) -> [F::Vector; N] {
        words.map(|words| {
            give(&words[..F::LANES]);
            apply("load_tight");
            take()
        })
    }

    fn store_u32(self, x: F::Vector, words: &mut [u32]) {
        give(&x);
        apply("store_u32");
        words[..F::LANES].fill_with(take);
    }

    fn store_u64(self, x: F::Vector, words: &mut [u64]) {
        give(&x);
        apply("store_u64");
        words[..F::LANES].fill_with(take);
    }
}
