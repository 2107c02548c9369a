//! Thresholds of roots, gcds, modular powers and factorials of integers.
