//! The algorithms beneath [`Poly`](super::Poly), on slices of `BigInt`.

mod composition;
mod estrin;
mod evaluation;
mod interpolation;
mod packed;
mod power;
mod product;
mod quotient;
mod size;
mod terms;
mod words;

pub use composition::compose;
pub use evaluation::{evaluate, evaluate_many};
pub use interpolation::interpolate;
pub use power::power;
pub use product::product;
pub use quotient::{div_rem, inverse_series};
