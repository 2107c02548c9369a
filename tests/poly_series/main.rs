//! Series over the integers: against term-by-term arithmetic, the modular series, and closed forms.

mod against_oracles;
mod closed_forms;
#[path = "../common/mod.rs"]
mod common;
mod edges;
mod oracle;
