//! What a CPU can do: a token that proves it, and operations on vectors.
//!
//! A vector can only be made with its CPU's token, so holding one proves that its instructions
//! exist, and the kernels above this module are safe code.
//!
//! Those instructions inline only within [`Cpu::run`]. So everything that a kernel calls on
//! vectors, closures included, is `#[inline(always)]`.
#![allow(unsafe_code)]

#[macro_use]
mod vector;

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod carry;
mod complex;
mod digits;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::OnceLock;

pub use carry::{add_with_carry, sub_with_borrow};
pub use complex::{ComplexVector, Single, Slot, WidestComplex, slots};
pub use digits::DigitVector;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub use neon::Neon;
pub use portable::Portable;
pub use vector::{F64Vector, Lane, U32Vector, U64Vector, Unaligned, Vector, trade};
#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512, vector::FullVector, vector::IfmaVector};

/// A proof that this CPU has a family of instructions, with one register seen in three ways.
pub trait Cpu: Copy + Debug + Send + Sync + RefUnwindSafe + 'static {
    /// The name that `EXACT_NTT_BACKEND` takes.
    const NAME: &'static str;
    type U32: U32Vector<Cpu = Self, Pairs = Self::U64>;
    type U64: U64Vector<Cpu = Self>;
    type F64: F64Vector<Cpu = Self, Bits = Self::U64>;

    /// Runs an `#[inline(always)]` closure with this family's instructions turned on.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;
}

/// The token of a back end that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub enum Backend {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(Neon),
}

/// Evaluates `$body` with `$cpu` bound to the token of the back end in use, or of the one given.
macro_rules! with_cpu {
    (|$cpu:ident| $body:expr) => {
        $crate::simd::with_cpu!($crate::simd::Backend::current(), |$cpu| $body)
    };
    ($backend:expr, |$cpu:ident| $body:expr) => {
        match $backend {
            $crate::simd::Backend::Portable($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx512($cpu) => $body,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::simd::Backend::Neon($cpu) => $body,
        }
    };
}
pub(crate) use with_cpu;

impl Backend {
    /// Every back end that this CPU can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Neon::detect().map(Self::Neon),
            Some(Self::Portable(Portable)),
        ];
        candidates.into_iter().flatten()
    }

    /// The back end that `EXACT_NTT_BACKEND` names, if this CPU has it, or else the fastest.
    #[inline]
    pub fn current() -> Self {
        static CURRENT: OnceLock<Backend> = OnceLock::new();
        *CURRENT.get_or_init(|| {
            let wanted = std::env::var("EXACT_NTT_BACKEND").unwrap_or_default();
            Self::available()
                .find(|backend| backend.name() == wanted)
                .or_else(|| Self::available().next())
                .unwrap_or(Self::Portable(Portable))
        })
    }

    pub fn name(self) -> &'static str {
        fn name_of<C: Cpu>(_: C) -> &'static str {
            C::NAME
        }
        with_cpu!(self, |cpu| name_of(cpu))
    }
}

/// The name of the back end in use: `"portable"`, `"avx2"`, `"avx512"` or `"neon"`.
///
/// It is the fastest that the CPU has, chosen once for the process. The environment variable
/// `EXACT_NTT_BACKEND` caps it; a name that is unknown, or that the CPU lacks, is ignored.
///
/// ```
/// assert!(["portable", "avx2", "avx512", "neon"].contains(&exact_ntt::backend()));
/// ```
pub fn backend() -> &'static str {
    Backend::current().name()
}

/// The token for limb products in assembly, unless the CPU lacks ADX or the back end is portable.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn adx() -> Option<adx::Adx> {
    static CURRENT: OnceLock<Option<adx::Adx>> = OnceLock::new();
    *CURRENT.get_or_init(|| match Backend::current() {
        Backend::Portable(_) => None,
        _ => adx::Adx::detect(),
    })
}

/// Starts to bring a value into cache, for a read that the CPU cannot foresee.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    for offset in (0..size_of::<T>()).step_by(64) {
        let line = std::ptr::from_ref(value).cast::<i8>().wrapping_add(offset);
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: every x86-64 CPU has the instruction, and it changes nothing.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(line) };
        }
        let _ = line;
    }
}

/// Runs an `#[inline(always)]` closure of plain loops, which the compiler may then vectorise.
#[inline(always)]
pub fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    with_cpu!(|cpu| cpu.run(kernel))
}
