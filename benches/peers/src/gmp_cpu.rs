//! Gives GMP its best assembly on any CPU. FLINT calls the same GMP.
//!
//! GMP picks its loops by the CPU's model, and takes generic ones on a model that is newer than
//! itself. So where the CPU has what the newest loops need, it is told the model that they are for.

use std::{
    ffi::{c_int, c_long},
    sync::atomic::{AtomicBool, Ordering},
};

use crate::gmp;

/// The leaf of `cpuid` that gives the family and the model.
const SIGNATURE_LEAF: c_int = 1;
const ZEN_3: c_long = 0x00a0_0f11;
const SKYLAKE: c_long = 0x0005_06e3;

static WAS_ASKED: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    /// Returns `eax`, and writes `ebx`, `edx` and `ecx`.
    fn __real___gmpn_cpuid(registers: &mut [u8; 12], leaf: c_int) -> c_long;
}

/// The linker puts this in place of GMP's own, as `build.rs` asks.
// SAFETY: nothing else has this name.
#[unsafe(no_mangle)]
extern "C" fn __wrap___gmpn_cpuid(registers: &mut [u8; 12], leaf: c_int) -> c_long {
    WAS_ASKED.store(true, Ordering::Relaxed);
    let mut vendor = [0; 12];
    // SAFETY: each call writes 12 bytes, and every x86-64 CPU has the instruction.
    let answer = unsafe {
        __real___gmpn_cpuid(&mut vendor, 0);
        __real___gmpn_cpuid(registers, leaf)
    };
    let can_run_newest = is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2");
    match &vendor {
        _ if leaf != SIGNATURE_LEAF || !can_run_newest => answer,
        b"AuthenticAMD" => ZEN_3,
        b"GenuineIntel" => SKYLAKE,
        _ => answer,
    }
}

/// Panics if GMP chose its loops without asking here, which could make it an easy peer.
pub fn require_best_assembly() {
    // It chooses in its first product.
    gmp::mul_limbs(&[1; 4], &[1; 4]);
    assert!(
        WAS_ASKED.load(Ordering::Relaxed),
        "GMP did not ask for the CPU's model"
    );
}
