//! Thresholds of polynomials over the integers.
