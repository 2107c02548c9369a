//! The guard against a host that has changed how doubles round, or that flushes tiny ones to zero.
//!
//! Each thread has such a mode, which C libraries do change. Arithmetic whose proof needs the
//! default mode runs within one of the two functions here. Both leave the mode as they found it,
//! after a panic too. Costs, and bounds on sizes, need neither: their margins cover every mode.
#![allow(unsafe_code)]

use std::ptr::read_volatile;

/// Runs `job` with rounding to nearest, for work that needs no value under 2^−1022.
///
/// It asks two sums which way they round. That is quick enough for the shortest kernel.
#[inline(always)]
pub fn to_nearest<R>(job: impl FnOnce() -> R) -> R {
    static PROBE: [f64; 2] = [1.0, f64::EPSILON / 8.0];
    // SAFETY: both are valid. The reads are volatile so that the sums are made now.
    let [one, nudge] = unsafe { [read_volatile(&PROBE[0]), read_volatile(&PROBE[1])] };
    guarded(one + nudge > one - nudge, job)
}

/// Runs `job` with rounding to nearest, and with tiny values kept.
///
/// It reads the CPU's register, which takes about 5 ns on a Zen 4.
#[inline(always)]
pub fn in_default<R>(job: impl FnOnce() -> R) -> R {
    guarded(!cpu::is_default(cpu::read()), job)
}

#[inline(always)]
fn guarded<R>(must_switch: bool, job: impl FnOnce() -> R) -> R {
    let _hosts = must_switch.then(HostsMode::replace);
    let job = if must_switch { pinned(job) } else { job };
    let result = job();
    if must_switch { pinned(result) } else { result }
}

/// The mode to go back to.
struct HostsMode(cpu::Mode);

impl HostsMode {
    #[cold]
    fn replace() -> Self {
        let hosts = Self(cpu::read());
        cpu::write(cpu::DEFAULT);
        hosts
    }
}

impl Drop for HostsMode {
    #[cold]
    fn drop(&mut self) {
        cpu::write(self.0);
    }
}

/// The value, as one that the compiler must have finished by now, and of which it knows nothing
/// afterwards. It takes the mode for fixed, and could otherwise move arithmetic across a switch.
#[inline(always)]
fn pinned<T>(value: T) -> T {
    // In a place of its own, so that without a switch it can stay in registers.
    let mut place = (value,);
    cpu::touch((&raw mut place).cast());
    place.0
}

/// Declares the module `cpu` for each family, and for all others one that does nothing.
macro_rules! families {
    ($(#[cfg($family:meta)] { $($item:item)* })*) => {
        $(#[cfg(all($family, not(miri)))]
        mod cpu {
            use std::arch::asm;

            $($item)*

            #[inline(always)]
            pub fn touch(place: *mut ()) {
                // SAFETY: there is no instruction.
                unsafe { asm!("/* {} */", in(reg) place, options(nostack, preserves_flags)) };
            }
        })*

        #[cfg(any(not(any($($family),*)), miri))]
        mod cpu {
            #[derive(Clone, Copy)]
            pub struct Mode;
            pub const DEFAULT: Mode = Mode;

            pub fn is_default(_: Mode) -> bool {
                true
            }
            pub fn read() -> Mode {
                Mode
            }
            pub fn write(_: Mode) {}
            pub fn touch(_: *mut ()) {}
        }
    };
}

families! {
    #[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
    {
        /// `MXCSR`, and the x87's control word: 32-bit code converts long integers there.
        pub type Mode = (u32, u16);
        pub const DEFAULT: Mode = (0x1f80, 0x037f);
        const USES_X87: bool = cfg!(target_arch = "x86");

        /// The low six bits of `MXCSR` only record what has happened.
        #[inline(always)]
        pub fn is_default((sse, x87): Mode) -> bool {
            (sse & !0x3f, x87) == DEFAULT
        }

        #[inline(always)]
        pub fn read() -> Mode {
            let (mut sse, mut x87) = DEFAULT;
            // SAFETY: each instruction writes only the variable that it is given.
            unsafe {
                asm!("stmxcsr [{}]", in(reg) &raw mut sse, options(nostack, preserves_flags));
                if USES_X87 {
                    asm!("fnstcw [{}]", in(reg) &raw mut x87, options(nostack, preserves_flags));
                }
            }
            (sse, x87)
        }

        pub fn write((sse, x87): Mode) {
            // SAFETY: the mode is the one that Rust assumes, or the one that it was called in.
            unsafe {
                asm!("ldmxcsr [{}]", in(reg) &raw const sse, options(nostack));
                if USES_X87 {
                    asm!("fldcw [{}]", in(reg) &raw const x87, options(nostack));
                }
            }
        }
    }

    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    {
        /// `FPCR`.
        pub type Mode = u64;
        pub const DEFAULT: Mode = 0;

        #[inline(always)]
        pub fn is_default(mode: Mode) -> bool {
            mode == DEFAULT
        }

        #[inline(always)]
        pub fn read() -> Mode {
            let mode;
            // SAFETY: any program may read the register.
            unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack, preserves_flags)) };
            mode
        }

        pub fn write(mode: Mode) {
            // SAFETY: the mode is the one that Rust assumes, or the one that it was called in.
            unsafe { asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
        }
    }

    #[cfg(all(target_arch = "arm", target_abi = "eabihf"))]
    {
        /// `FPSCR`.
        pub type Mode = u32;
        pub const DEFAULT: Mode = 0;

        /// Bits 22 and 23 say how to round, and bit 24 flushes.
        #[inline(always)]
        pub fn is_default(mode: Mode) -> bool {
            mode & 0b111 << 22 == DEFAULT
        }

        #[inline(always)]
        pub fn read() -> Mode {
            let mode;
            // SAFETY: this ABI has the register, and any program may read it.
            unsafe { asm!("vmrs {}, fpscr", out(reg) mode, options(nostack, preserves_flags)) };
            mode
        }

        pub fn write(mode: Mode) {
            // SAFETY: the mode is the one that Rust assumes, or the one that it was called in.
            unsafe { asm!("vmsr fpscr, {}", in(reg) mode, options(nostack)) };
        }
    }
}
