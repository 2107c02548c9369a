//! The one table of which field serves which moduli. `tests/proofs` walks it, and proves each entry.
//!
//! [`Class::of`] has its limits, [`with_field`] its fields for each job, and [`Fields`] what each
//! CPU makes of them.

use super::field::{Field, GOLDILOCKS};
use super::full::Full;
use super::narrow::Narrow;
use super::scalar::WordModulus;
use super::snug::Snug;
use super::whole_words::WholeWords;
use super::wide::Wide;
use crate::simd::{Cpu, Portable};

pub const NARROW_LIMIT: u64 = 1 << 30;
pub const SNUG_LIMIT: u64 = 1 << 31;
pub const MEDIUM_LIMIT: u64 = 1 << 50;
pub const WIDE_LIMIT: u64 = 1 << 62;

/// Moduli that take the same fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Narrow,
    Snug,
    Medium,
    Wide,
    Goldilocks,
    Full,
}

impl Class {
    #[inline(always)]
    pub const fn of(modulus: u64) -> Self {
        match modulus {
            ..NARROW_LIMIT => Self::Narrow,
            NARROW_LIMIT..SNUG_LIMIT => Self::Snug,
            SNUG_LIMIT..MEDIUM_LIMIT => Self::Medium,
            MEDIUM_LIMIT..WIDE_LIMIT => Self::Wide,
            GOLDILOCKS => Self::Goldilocks,
            WIDE_LIMIT.. => Self::Full,
        }
    }

    /// Its place in a list of costs for narrow, medium and wide lanes.
    #[inline(always)]
    pub const fn cost_index(self) -> usize {
        match self {
            Self::Narrow => 0,
            Self::Snug | Self::Medium => 1,
            Self::Wide | Self::Goldilocks | Self::Full => 2,
        }
    }

    /// Whether four times the modulus fits a word. Only such classes have fields for every job.
    #[inline(always)]
    pub const fn has_spare_bits(self) -> bool {
        !matches!(self, Self::Goldilocks | Self::Full)
    }
}

/// Evaluates `body` with `new` bound to what makes a job's field from a `&WordModulus` of this `value`:
/// `with_field!(job, cpu, value, |new| body)`. Add `, else other` where the job may have none.
///
/// | Job | What it uses | Moduli |
/// |---|---|---|
/// | `transform` | All of [`Field`] but `mul_digits` | Odd |
/// | `short` | The same on one lane, for a transform of under four vectors | Odd |
/// | `dots` | Sums of `dot`, for schoolbook. [`Narrow::long_dot`] does that better | Odd, or any if `DOT_SHIFT` is 0 |
/// | `digits` | Sums of `mul_digits` | Any |
/// | `pointwise` | Sums and products of reduced words, in lanes of integers | Odd |
macro_rules! with_field {
    ($($call:tt)*) => {
        $crate::modular::fields::look_up! { ($($call)*)
            // class       transform   short  dots    digits  pointwise
            Narrow     => [narrow      full   none    medium  narrow]
            Snug       => [snug        full   medium  medium  wide  ]
            Medium     => [medium      full   medium  medium  wide  ]
            Wide       => [wide        full   wide    wide    wide  ]
            Goldilocks => [goldilocks  full   none    none    none  ]
            Full       => [full        full   none    none    none  ]
        }
    };
}

/// Takes a job's column out of [`with_field`]'s table, and matches the class against it.
macro_rules! look_up {
    (($job:ident, $cpu:expr, $value:expr, $($arms:tt)*) $($rows:tt)*) => {
        $crate::modular::fields::look_up!(@rows $job $cpu, $value, ($($arms)*) $($rows)*)
    };
    (@rows $job:ident $cpu:expr, $value:expr, $arms:tt $($class:ident => $row:tt)*) => {{
        use $crate::modular::fields::{Class, Fields, look_up};
        match Class::of($value) {
            $(Class::$class => look_up!(@$job $row $cpu, $arms),)*
        }
    }};
    (@transform [$it:tt $b:tt $c:tt $d:tt $e:tt] $($call:tt)*) => { look_up!(@cell $it $($call)*) };
    (@short     [$a:tt $it:tt $c:tt $d:tt $e:tt] $($call:tt)*) => { look_up!(@cell $it $($call)*) };
    (@dots      [$a:tt $b:tt $it:tt $d:tt $e:tt] $($call:tt)*) => { look_up!(@cell $it $($call)*) };
    (@digits    [$a:tt $b:tt $c:tt $it:tt $e:tt] $($call:tt)*) => { look_up!(@cell $it $($call)*) };
    (@pointwise [$a:tt $b:tt $c:tt $d:tt $it:tt] $($call:tt)*) => { look_up!(@cell $it $($call)*) };
    (@cell none $cpu:expr, (|$new:ident| $body:expr, else $other:expr)) => { $other };
    (@cell $it:ident $cpu:expr, (|$new:ident| $body:expr $(, else $other:expr)?)) => {{
        let $new = |modulus: &_| Fields::$it($cpu, modulus);
        $body
    }};
}
pub(crate) use {look_up, with_field};

/// The fields that each CPU runs best. Callers get them from [`with_field`].
pub trait Fields: Cpu {
    #[inline(always)]
    fn narrow(self, modulus: &WordModulus) -> Narrow<Self> {
        Narrow::new(self, modulus)
    }

    fn snug(self, modulus: &WordModulus) -> Snug<Self> {
        Snug::new(self, modulus)
    }

    fn medium(self, modulus: &WordModulus) -> impl Field + use<Self> {
        self.wide(modulus)
    }

    fn wide(self, modulus: &WordModulus) -> impl Field + use<Self> {
        Wide::<_, WholeWords>::new(self, modulus)
    }

    fn goldilocks(self, modulus: &WordModulus) -> impl Field + use<Self> {
        self.full(modulus)
    }

    fn full(self, modulus: &WordModulus) -> Full {
        Full::new(modulus)
    }
}

impl Fields for Portable {}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx2 {
    fn medium(self, modulus: &WordModulus) -> impl Field + use<> {
        super::doubles::Doubles::new(self, modulus)
    }

    fn goldilocks(self, _: &WordModulus) -> impl Field + use<> {
        super::goldilocks::Goldilocks(self)
    }
}

#[cfg(target_arch = "x86_64")]
impl Fields for crate::simd::Avx512 {
    fn medium(self, modulus: &WordModulus) -> impl Field + use<> {
        Wide::<_, super::ifma::Ifma>::new(self, modulus)
    }

    fn goldilocks(self, _: &WordModulus) -> impl Field + use<> {
        super::goldilocks::Goldilocks(self)
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl Fields for crate::simd::Neon {
    fn medium(self, modulus: &WordModulus) -> impl Field + use<> {
        super::doubles::Doubles::new(self, modulus)
    }

    /// NEON has no 64-bit product, and two lanes do not pay for building one.
    fn wide(self, modulus: &WordModulus) -> impl Field + use<> {
        Wide::<_, WholeWords>::new(Portable, modulus)
    }
}
