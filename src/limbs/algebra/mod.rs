//! Square roots, greatest common divisors, modular powers and factorials.
