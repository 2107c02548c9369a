//! Vectors of complex numbers, with real and imaginary parts alternating as they do in memory.
//!
//! They hold two numbers at most. Wider ones would leave more of a short row over, and each width
//! compiles every radix again, so AVX-512 uses AVX2's.

use std::cell::Cell;
use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use super::portable::Portable;
use super::vector::Cpu;

/// A number that a pass may both read and write, so that one kernel works in place or not.
pub type Slot = Cell<Complex64>;

/// Sees values as slots.
#[inline]
pub fn slots(values: &mut [Complex64]) -> &[Slot] {
    Cell::from_mut(values).as_slice_of_cells()
}

/// A register of complex numbers. Its operators, `*` included, work part by part.
///
/// # Safety
/// The type is laid out as `[Complex64; POINTS]`, and any bits are a value once its CPU is proven.
pub unsafe trait ComplexVector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    type Cpu: Cpu;
    const POINTS: usize = size_of::<Self>() / size_of::<Complex64>();

    /// The token, if the back end in use has these vectors.
    fn cpu() -> Option<Self::Cpu>;
    /// `re + i·im` at every point.
    fn splat(cpu: Self::Cpu, re: f64, im: f64) -> Self;
    /// Swaps each real part with its imaginary part.
    fn swap(self) -> Self;
    /// `self·factor + term`, part by part.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The complex products.
    fn complex_mul(self, other: Self) -> Self;
    /// Stores the number at a constant index.
    fn store_point(self, index: usize, slot: &Slot);

    /// The first `POINTS` values.
    #[inline(always)]
    fn load(_: Self::Cpu, values: &[Complex64]) -> Self {
        let start = values[..Self::POINTS].as_ptr();
        // SAFETY: the index checked the length, and the token proves the CPU.
        unsafe { start.cast::<Self>().read_unaligned() }
    }

    /// Fills `column` from the start of each row of `stride` slots.
    #[inline(always)]
    fn load_column(_: Self::Cpu, column: &mut [Self], slots: &[Slot], stride: usize) {
        let start = column_start(column, slots, stride);
        for (row, vector) in column.iter_mut().enumerate() {
            // SAFETY: every row is within `slots`, and the token proves the CPU.
            *vector = unsafe { start.add(row * stride).cast::<Self>().read_unaligned() };
        }
    }

    /// Undoes [`load_column`](Self::load_column).
    #[inline(always)]
    fn store_column(column: &[Self], slots: &[Slot], stride: usize) {
        let start = column_start(column, slots, stride);
        for (row, &vector) in column.iter().enumerate() {
            // SAFETY: every row is within `slots`, which are cells, so they may be written.
            unsafe { (start.add(row * stride).cast::<Self>()).write_unaligned(vector) };
        }
    }
}

/// The address of `slots`. Panics unless they hold the column's last row, and so all the others.
#[inline(always)]
fn column_start<V: ComplexVector>(column: &[V], slots: &[Slot], stride: usize) -> *mut Complex64 {
    let last_row = stride.saturating_mul(column.len().saturating_sub(1));
    assert!(V::POINTS <= slots.len() && last_row <= slots.len() - V::POINTS);
    slots.as_ptr().cast_mut().cast()
}

/// One complex number, which the compiler keeps in one register where it can.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Single(f64, f64);

macro_rules! part_by_part {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator for Single {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
part_by_part!(Add::add, Sub::sub, Mul::mul);

// SAFETY: a `repr(C)` pair of `f64`.
unsafe impl ComplexVector for Single {
    type Cpu = Portable;

    fn cpu() -> Option<Portable> {
        Some(Portable)
    }
    #[inline(always)]
    fn splat(_: Portable, re: f64, im: f64) -> Self {
        Self(re, im)
    }
    #[inline(always)]
    fn swap(self) -> Self {
        Self(self.1, self.0)
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        if cfg!(target_arch = "aarch64") {
            let re = self.0.mul_add(factor.0, term.0);
            Self(re, self.1.mul_add(factor.1, term.1))
        } else {
            self * factor + term
        }
    }
    #[inline(always)]
    fn complex_mul(self, Self(re, im): Self) -> Self {
        self.mul_add(Self(re, re), self.swap() * Self(-im, im))
    }
    #[inline(always)]
    fn store_point(self, _: usize, slot: &Slot) {
        slot.set(Complex64::new(self.0, self.1));
    }
}

/// The widest vector that some CPU of this architecture has.
#[cfg(not(target_arch = "x86_64"))]
pub type WidestComplex = Single;
#[cfg(target_arch = "x86_64")]
pub use pair::Pair as WidestComplex;

#[cfg(target_arch = "x86_64")]
mod pair {
    use std::arch::x86_64::*;

    use super::{ComplexVector, Slot};
    use crate::simd::avx2::Avx2;
    use crate::simd::dispatch::Backend;

    register!(Pair(__m256d): Add::add = _mm256_add_pd, Sub::sub = _mm256_sub_pd,
        Mul::mul = _mm256_mul_pd);

    // SAFETY: a register of 4 `f64`.
    unsafe impl ComplexVector for Pair {
        type Cpu = Avx2;

        fn cpu() -> Option<Avx2> {
            Avx2::detect().filter(|_| !matches!(Backend::current(), Backend::Portable(_)))
        }
        #[inline(always)]
        fn splat(_: Avx2, re: f64, im: f64) -> Self {
            Self(proven!(_mm256_setr_pd(re, im, re, im)))
        }
        #[inline(always)]
        fn swap(self) -> Self {
            Self(proven!(_mm256_permute_pd::<0b0101>(self.0)))
        }
        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(proven!(_mm256_fmadd_pd(self.0, factor.0, term.0)))
        }
        #[inline(always)]
        fn complex_mul(self, other: Self) -> Self {
            let re = proven!(_mm256_movedup_pd(other.0));
            let im = Self(proven!(_mm256_permute_pd::<0b1111>(other.0)));
            let crossed = self.swap() * im;
            Self(proven!(_mm256_fmaddsub_pd(self.0, re, crossed.0)))
        }
        #[inline(always)]
        fn store_point(self, index: usize, slot: &Slot) {
            let point = match index {
                0 => proven!(_mm256_castpd256_pd128(self.0)),
                _ => proven!(_mm256_extractf128_pd::<1>(self.0)),
            };
            // SAFETY: a slot is two `f64` in a cell, so it may be written.
            unsafe { _mm_storeu_pd(slot.as_ptr().cast(), point) }
        }
    }
}
