//! Gives the GMP inside gmpy2 and python-flint its best assembly, as the Rust races do for theirs.
//!
//! Through `LD_PRELOAD`, this stands in for GMP's own `cpuid`. On a CPU with what the newest loops
//! need, it names the model that they are for.
#![cfg(target_arch = "x86_64")]

use std::arch::x86_64::__cpuid_count;
use std::ffi::{c_int, c_long};

/// The leaf that gives the family and the model.
const SIGNATURE_LEAF: c_int = 1;
const ZEN_3: c_long = 0x00a0_0f11;
const SKYLAKE: c_long = 0x0005_06e3;

/// Returns `eax`, and writes `ebx`, `edx` and `ecx`.
// SAFETY: it is meant to replace the one function of this name, whose signature it has.
#[unsafe(no_mangle)]
extern "C" fn __gmpn_cpuid(registers: &mut [[u8; 4]; 3], leaf: c_int) -> c_long {
    #[allow(unused_unsafe, reason = "newer Rusts call it safe")]
    // SAFETY: every x86-64 CPU has the instruction.
    let [vendor, answer] = [0, leaf].map(|leaf| unsafe { __cpuid_count(leaf as u32, 0) });
    *registers = [answer.ebx, answer.edx, answer.ecx].map(u32::to_le_bytes);
    let can_run_newest = is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2");
    match &vendor.ebx.to_le_bytes() {
        b"Auth" if leaf == SIGNATURE_LEAF && can_run_newest => ZEN_3,
        b"Genu" if leaf == SIGNATURE_LEAF && can_run_newest => SKYLAKE,
        _ => answer.eax.into(),
    }
}
