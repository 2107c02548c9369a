//! The library's `tuning`, with tables that the tuner can replace.

#[path = "../../../src/tuning/integer_algebra.rs"]
pub mod integer_algebra;
#[path = "../../../src/tuning/limbs.rs"]
mod stock_limbs;
#[path = "../../../src/tuning/products.rs"]
mod stock_products;
#[path = "../../../src/tuning/transform.rs"]
pub mod transform;

/// A module like `$stock`, whose function `$table` gives the table that was last installed.
macro_rules! replaceable {
    ($module:ident, $stock:ident, $table:ident: $type:ident) => {
        pub mod $module {
            use std::cell::Cell;

            pub use super::$stock::*;

            thread_local! {
                static TRIAL: Cell<&'static $type> = Cell::new(super::$stock::$table());
            }

            pub fn $table() -> &'static $type {
                TRIAL.get()
            }

            pub fn install(table: $type) {
                TRIAL.set(Box::leak(Box::new(table)));
            }
        }
    };
}
replaceable!(products, stock_products, costs: Costs);
replaceable!(limbs, stock_limbs, product_thresholds: ProductThresholds);
