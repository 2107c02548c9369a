//! The proof that a CPU has the instructions.

/// The token of a CPU with ADX and BMI2.
#[derive(Clone, Copy, Debug)]
pub struct Adx(());

impl Adx {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2")).then_some(Self(()))
    }
}
