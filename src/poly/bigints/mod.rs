//! The algorithms beneath [`Poly`](super::Poly), on slices of `BigInt`. A chain of products
//! runs on `Int`, which is cheaper to read and to build.

mod composition;
mod estrin;
mod evaluation;
mod history;
mod interpolation;
mod lifted;
mod majorant;
mod packed;
mod planes;
mod power;
mod product;
mod quotient;
mod recurrence;
mod root;
mod size;
mod substitution;
mod terms;
mod words;

pub use composition::compose;
pub use evaluation::{evaluate, evaluate_many};
pub use interpolation::interpolate;
pub use power::power;
pub use product::{low_product, product, product_series};
pub use quotient::{div_rem, div_series, exact_series};
pub use root::sqrt_series;
pub use substitution::{compose_series, revert_series};
pub use terms::{from_ints, to_ints};
