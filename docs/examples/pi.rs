//! Prints π.

fn main() {}
