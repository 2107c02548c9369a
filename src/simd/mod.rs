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
mod column;
mod complex;
mod digits;
pub(crate) mod dispatch;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

pub use carry::{add_with_carry, carry_chain, divide_wide, sub_with_borrow};
pub use column::Column;
pub use complex::{ComplexVector, Matrix, Single, Slot, WidestComplex, slots};
pub use digits::DigitVector;
pub(crate) use dispatch::with_cpu;
pub use dispatch::{Backend, backend, vectorised};
#[cfg(target_arch = "x86_64")]
pub use dispatch::{adx, known_adx};
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub use neon::Neon;
pub use portable::Portable;
pub use vector::{Cpu, F64Vector, Lane, U32Vector, U64Vector, Unaligned, Vector, trade};
#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512, vector::FullVector, vector::IfmaVector};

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
