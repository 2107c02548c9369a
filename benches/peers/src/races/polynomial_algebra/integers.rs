//! The rows of `Poly`.

use crate::track::Track;

pub fn run(_: &mut Track) {}
