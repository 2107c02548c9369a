//! A host that changes its thread's floating mode, as C code does.
#![allow(unsafe_code)]

use std::arch::asm;
use std::ffi::c_int;
use std::hint::black_box;

#[link(name = "m")]
unsafe extern "C" {
    safe fn fesetround(rounding: c_int) -> c_int;
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rounding {
    Nearest,
    Up,
    Down,
    ToZero,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode(Rounding, Flushes);

type Flushes = bool;

impl Mode {
    pub const DEFAULT: Self = Self(Rounding::Nearest, false);
    pub const CHANGED: [Self; 5] = [
        Self(Rounding::Up, false),
        Self(Rounding::Down, false),
        Self(Rounding::ToZero, false),
        Self(Rounding::Nearest, true),
        Self(Rounding::Down, true),
    ];

    pub fn set(self) {
        let is_x86 = cfg!(any(target_arch = "x86_64", target_arch = "x86"));
        let codes = match is_x86 {
            true => [0, 0x800, 0x400, 0xc00],
            false => [0, 1 << 22, 2 << 22, 3 << 22],
        };
        assert_eq!(fesetround(codes[self.0 as usize]), 0);
        set_flushing(self.1);
    }

    /// The mode that arithmetic shows this thread to be in.
    #[inline(never)]
    pub fn observed() -> Self {
        let [one, nudge, least] = black_box([1.0, f64::EPSILON / 8.0, f64::MIN_POSITIVE]);
        let rounding = match [one + nudge > one, -one - nudge < -one, one - nudge < one] {
            [true, ..] => Rounding::Up,
            [_, true, _] => Rounding::Down,
            [.., true] => Rounding::ToZero,
            _ => Rounding::Nearest,
        };
        Self(rounding, black_box((least / 2.0).to_bits()) == 0)
    }

    /// Runs `job` in this mode, and checks that it leaves the mode so.
    pub fn during<R>(self, job: impl FnOnce() -> R) -> R {
        self.set();
        assert_eq!(Self::observed(), self);
        let result = black_box(black_box(job)());
        assert_eq!(Self::observed(), self);
        Self::DEFAULT.set();
        result
    }
}

/// Both flush-to-zero and denormals-are-zero.
#[cfg(any(target_arch = "x86_64", target_arch = "x86"))]
fn set_flushing(flushes: bool) {
    let mut mode = 0u32;
    // SAFETY: the instructions touch only `mode` and the register under test.
    unsafe {
        asm!("stmxcsr [{}]", in(reg) &raw mut mode);
        mode = mode & !0x8040 | if flushes { 0x8040 } else { 0 };
        asm!("ldmxcsr [{}]", in(reg) &raw const mode);
    }
}

#[cfg(any(target_arch = "aarch64", target_arch = "arm"))]
fn set_flushing(flushes: bool) {
    let mut mode: usize;
    // SAFETY: the instructions touch only `mode` and the register under test.
    unsafe {
        #[cfg(target_arch = "aarch64")]
        asm!("mrs {}, fpcr", out(reg) mode);
        #[cfg(target_arch = "arm")]
        asm!("vmrs {}, fpscr", out(reg) mode);
        mode = mode & !(1 << 24) | usize::from(flushes) << 24;
        #[cfg(target_arch = "aarch64")]
        asm!("msr fpcr, {}", in(reg) mode);
        #[cfg(target_arch = "arm")]
        asm!("vmsr fpscr, {}", in(reg) mode);
    }
}
