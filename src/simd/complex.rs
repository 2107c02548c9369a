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
    /// The complex products with the first `POINTS` of `factors`. One more must follow them.
    fn complex_mul(self, factors: &[Complex64]) -> Self;
    /// Stores the number at a constant index.
    fn store_point(self, index: usize, slot: &Slot);

    /// The first `POINTS` values.
    #[inline(always)]
    fn load(_: Self::Cpu, values: &[Complex64]) -> Self {
        let start = values[..Self::POINTS].as_ptr();
        // SAFETY: the index checked the length, and the token proves the CPU.
        unsafe { start.cast::<Self>().read_unaligned() }
    }
}

/// Slots in `R` rows, which are read and written a vector of columns at a time.
///
/// Where a whole vector would pass the end of a row, only its first point moves.
#[derive(Clone, Copy)]
pub struct Matrix<'a, const R: usize> {
    slots: &'a [Slot],
    columns: usize,
}

impl<'a, const R: usize> Matrix<'a, R> {
    /// The first `R·columns` of `slots`.
    #[inline(always)]
    pub fn new(slots: &'a [Slot], columns: usize) -> Self {
        assert!(columns <= usize::MAX / R && R * columns <= slots.len());
        Self { slots, columns }
    }

    #[inline(always)]
    pub fn load<V: ComplexVector>(self, cpu: V::Cpu, column: usize) -> [V; R] {
        let mut x = [V::splat(cpu, 0.0, 0.0); R];
        if self.fills::<V>(column) {
            for (vector, place) in x.iter_mut().zip(self.places(column)) {
                // SAFETY: the vector is within its row, and the token proves the CPU.
                *vector = unsafe { place.cast::<V>().read_unaligned() };
            }
        } else {
            for (vector, place) in x.iter_mut().zip(self.places(column)) {
                // SAFETY: the point is within its row.
                let Complex64 { re, im } = unsafe { place.read() };
                *vector = V::splat(cpu, re, im);
            }
        }
        x
    }

    #[inline(always)]
    pub fn store<V: ComplexVector>(self, column: usize, x: [V; R]) {
        if self.fills::<V>(column) {
            for (&vector, place) in x.iter().zip(self.places(column)) {
                // SAFETY: the vector is within its row, whose cells may be written.
                unsafe { place.cast::<V>().write_unaligned(vector) };
            }
        } else {
            for (&vector, place) in x.iter().zip(self.places(column)) {
                // SAFETY: the address is that of a slot.
                vector.store_point(0, unsafe { &*place.cast() });
            }
        }
    }

    /// Whether a whole vector starts at `column`. Panics unless a point does.
    #[inline(always)]
    fn fills<V: ComplexVector>(self, column: usize) -> bool {
        const { assert!(V::POINTS <= 2) };
        assert!(column < self.columns);
        V::POINTS <= self.columns - column
    }

    /// The address of `column` in each row.
    #[inline(always)]
    fn places(self, column: usize) -> Places {
        Places {
            next: self.slots.as_ptr().wrapping_add(column).cast_mut().cast(),
            stride: self.columns,
        }
    }
}

/// Evenly spaced addresses, without end.
struct Places {
    next: *mut Complex64,
    stride: usize,
}

impl Iterator for Places {
    type Item = *mut Complex64;

    #[inline(always)]
    fn next(&mut self) -> Option<*mut Complex64> {
        // Otherwise every row's offset is worked out ahead and kept on the stack, which takes as
        // long as a short transform.
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        #[expect(clippy::pointers_in_nomem_asm_block, reason = "it is not followed")]
        // SAFETY: there is no instruction.
        unsafe {
            std::arch::asm!("/* {} */", inout(reg) self.next, options(nomem, nostack, preserves_flags));
        }
        let place = self.next;
        self.next = place.wrapping_add(self.stride);
        Some(place)
    }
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
    fn complex_mul(self, factors: &[Complex64]) -> Self {
        let Complex64 { re, im } = factors[0];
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

    use num_complex::Complex64;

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
        fn complex_mul(self, factors: &[Complex64]) -> Self {
            let parts = factors[..3].as_ptr().cast::<f64>();
            // A load can double the even lanes by itself, so a second one saves two shuffles.
            // SAFETY: both end within the three factors, and `self` proves the CPU.
            let [re, im] = unsafe { [_mm256_loadu_pd(parts), _mm256_loadu_pd(parts.add(1))] };
            let crossed = self.swap() * Self(proven!(_mm256_movedup_pd(im)));
            Self(proven!(_mm256_fmaddsub_pd(
                self.0,
                _mm256_movedup_pd(re),
                crossed.0
            )))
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
