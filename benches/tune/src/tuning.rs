//! The library's `tuning`, with tables that the tuner can replace.

#[path = "../../../src/tuning/products.rs"]
mod stock_products;
#[path = "../../../src/tuning/transform.rs"]
pub mod transform;

pub mod products {
    use std::cell::Cell;

    pub use super::stock_products::*;

    thread_local! {
        static TRIAL: Cell<&'static Costs> = Cell::new(super::stock_products::costs());
    }

    pub fn costs() -> &'static Costs {
        TRIAL.get()
    }

    pub fn install(costs: Costs) {
        TRIAL.set(Box::leak(Box::new(costs)));
    }
}
