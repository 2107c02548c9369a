//! The rows of `ModPoly`.

use crate::track::Track;

pub fn run(_: &mut Track) {}
