//! [`Int`], and the types that its methods return.

mod accumulation;
mod algebra;
mod arithmetic;
mod bits;
mod conversion;
mod digits;
mod division;
mod operators;
#[cfg(feature = "serde")]
mod serde;
mod storage;
mod text;
mod traits;

pub use conversion::TryFromIntError;
pub use digits::{U32Digits, U64Digits};
pub use storage::Int;
pub(crate) use storage::SignedLimbs;
