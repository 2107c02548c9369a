//! Thresholds of the floating transform.
