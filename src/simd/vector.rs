//! The operations that each back end supplies. Integer arithmetic wraps.

use std::fmt::Debug;
use std::ops::{Add, BitAnd, BitOr, Mul, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::slice;

use crate::buffer::Plain;

/// What one lane holds.
pub trait Lane: Plain + Debug + UnwindSafe + RefUnwindSafe {
    /// The lane with these bits, cut to its width.
    fn from_bits(bits: u64) -> Self;
    fn to_bits(self) -> u64;
}

impl Lane for u32 {
    #[inline(always)]
    fn from_bits(bits: u64) -> Self {
        bits as u32
    }
    #[inline(always)]
    fn to_bits(self) -> u64 {
        self.into()
    }
}

impl Lane for u64 {
    #[inline(always)]
    fn from_bits(bits: u64) -> Self {
        bits
    }
    #[inline(always)]
    fn to_bits(self) -> u64 {
        self
    }
}

impl Lane for f64 {
    #[inline(always)]
    fn from_bits(bits: u64) -> Self {
        f64::from_bits(bits)
    }
    #[inline(always)]
    fn to_bits(self) -> u64 {
        f64::to_bits(self)
    }
}

/// A vector at an address that need not be aligned for it.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Unaligned<V>(pub V);

/// A register of equal lanes.
///
/// # Safety
/// The type is laid out as `[Lane; LANES]`, and any bits are a value once its CPU is proven.
pub unsafe trait Vector:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + 'static
{
    type Cpu: Cpu;
    type Lane: Lane;
    const LANES: usize = size_of::<Self>() / size_of::<Self::Lane>();

    /// `lane` in every lane.
    fn splat(cpu: Self::Cpu, lane: Self::Lane) -> Self;

    /// Alternates the lanes of both: `a0 b0 a1 b1 …`, over two vectors.
    fn zip(self, other: Self) -> [Self; 2];

    /// Undoes [`zip`](Self::zip): the even lanes of both, then the odd ones.
    fn unzip(self, other: Self) -> [Self; 2];

    /// The first `LANES` values, from any address.
    #[inline(always)]
    fn load(_: Self::Cpu, lanes: &[Self::Lane]) -> Self {
        // SAFETY: the index checks the length, and the token proves the CPU.
        unsafe {
            lanes[..Self::LANES]
                .as_ptr()
                .cast::<Self>()
                .read_unaligned()
        }
    }

    /// Overwrites the first `LANES` values, at any address.
    #[inline(always)]
    fn store(self, lanes: &mut [Self::Lane]) {
        let start = lanes[..Self::LANES].as_mut_ptr();
        // SAFETY: the index checked the length.
        unsafe { start.cast::<Self>().write_unaligned(self) }
    }

    /// The first `COUNT` values over and over, for a power of two up to `LANES`.
    #[inline(always)]
    fn repeat<const COUNT: usize>(cpu: Self::Cpu, lanes: &[Self::Lane]) -> Self {
        let (lanes, mut vector) = (&lanes[..COUNT], [Self::splat(cpu, Self::Lane::default())]);
        for (index, lane) in Self::lanes_mut(&mut vector).iter_mut().enumerate() {
            *lane = lanes[index % COUNT];
        }
        vector[0]
    }

    /// Sees aligned words as whole vectors.
    #[inline(always)]
    fn view(_: Self::Cpu, words: &[u64]) -> &[Self] {
        let start = words.as_ptr().cast::<Self>();
        assert!(start.is_aligned());
        // SAFETY: aligned, within `words`, and the token proves the CPU.
        unsafe { slice::from_raw_parts(start, size_of_val(words) / size_of::<Self>()) }
    }

    /// As [`view`](Self::view), for writing.
    #[inline(always)]
    fn view_mut(_: Self::Cpu, words: &mut [u64]) -> &mut [Self] {
        let start = words.as_mut_ptr().cast::<Self>();
        assert!(start.is_aligned());
        // SAFETY: aligned, within `words`, and the token proves the CPU.
        unsafe { slice::from_raw_parts_mut(start, size_of_val(words) / size_of::<Self>()) }
    }

    /// Sees lanes at any address as whole vectors, and leaves out the rest.
    #[inline(always)]
    fn view_unaligned(_: Self::Cpu, lanes: &[Self::Lane]) -> &[Unaligned<Self>] {
        // SAFETY: any address will do, it is within `lanes`, and the token proves the CPU.
        unsafe { slice::from_raw_parts(lanes.as_ptr().cast(), lanes.len() / Self::LANES) }
    }

    /// As [`view_unaligned`](Self::view_unaligned), for writing.
    #[inline(always)]
    fn view_unaligned_mut(_: Self::Cpu, lanes: &mut [Self::Lane]) -> &mut [Unaligned<Self>] {
        // SAFETY: any address will do, it is within `lanes`, and the token proves the CPU.
        unsafe { slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), lanes.len() / Self::LANES) }
    }

    /// Sees vectors as their lanes.
    #[inline(always)]
    fn lanes(vectors: &[Self]) -> &[Self::Lane] {
        // SAFETY: a vector is laid out as its lanes.
        unsafe { slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * Self::LANES) }
    }

    /// As [`lanes`](Self::lanes), for writing.
    #[inline(always)]
    fn lanes_mut(vectors: &mut [Self]) -> &mut [Self::Lane] {
        let len = vectors.len() * Self::LANES;
        // SAFETY: a vector is laid out as its lanes, and any bits are a value of one that exists.
        unsafe { slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), len) }
    }
}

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

/// Lanes of 32 bits.
pub trait U32Vector: Vector<Lane = u32> {
    /// The same register in lanes of 64 bits: an even lane below, the next odd one above.
    type Pairs;

    fn pairs(self) -> Self::Pairs;
    fn from_pairs(pairs: Self::Pairs) -> Self;
    fn min(self, other: Self) -> Self;
    /// The low halves of the products.
    fn mul_low(self, other: Self) -> Self;
    /// The product of the low 16 bits plus that of the high 16, where all four are under 2^15.
    fn dot_halves(self, other: Self) -> Self;
    /// The high halves of the products with a vector whose lanes are all equal.
    fn mul_high(self, splat: Self) -> Self;
    /// The high halves of `even` in the even lanes, and those of `odd` in the odd ones.
    fn high_halves(even: Self::Pairs, odd: Self::Pairs) -> Self;
}

/// Lanes of 64 bits.
pub trait U64Vector: Vector<Lane = u64> + BitAnd<Output = Self> + BitOr<Output = Self> {
    /// The first `LANES` values, zero-extended.
    fn widen(cpu: Self::Cpu, lanes: &[u32]) -> Self;
    /// Overwrites the first `LANES` values with the low halves.
    fn store_narrow(self, lanes: &mut [u32]);
    /// Shifts left by fewer than 64 bits.
    fn shl(self, bits: u32) -> Self;
    /// Shifts right by fewer than 64 bits.
    fn shr(self, bits: u32) -> Self;
    /// Subtracts `bound` from each lane that reaches it. Takes lanes under `2·bound ≤ 2^64`.
    fn fold(self, bound: Self) -> Self;
    /// The whole products of the low halves.
    fn mul_halves(self, other: Self) -> Self;

    /// Whether any lane has any of the bits of `mask`.
    #[inline(always)]
    fn has_any(self, mask: Self) -> bool {
        let mut bits = 0;
        for lane in Self::lanes(&[self & mask]) {
            bits |= lane;
        }
        bits != 0
    }

    /// The low words of the products.
    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        let middle = self.shr(32).mul_halves(other) + self.mul_halves(other.shr(32));
        self.mul_halves(other) + middle.shl(32)
    }

    /// The low words of `self·factor + other·other_factor`.
    #[inline(always)]
    fn mul_low_sum(self, factor: Self, other: Self, other_factor: Self) -> Self {
        self.mul_low(factor) + other.mul_low(other_factor)
    }

    /// The high words of the products, each too small by at most 2: it drops three fractions.
    #[inline(always)]
    fn mul_high_rough(self, other: Self) -> Self {
        let (top, other_top) = (self.shr(32), other.shr(32));
        let middle = top.mul_halves(other).shr(32) + self.mul_halves(other_top).shr(32);
        top.mul_halves(other_top) + middle
    }
}

/// Lanes of 64 bits that can work modulo a number with no spare bit.
#[cfg(target_arch = "x86_64")]
pub trait FullVector: U64Vector {
    /// Subtracts, and adds `modulus` to each lane that borrowed.
    fn sub_mod(self, other: Self, modulus: Self) -> Self;
}

/// Lanes of 64 bits with a multiplier for their low 52.
#[cfg(target_arch = "x86_64")]
pub trait IfmaVector: U64Vector {
    /// Adds bits 0 to 51 of the products.
    fn add_low_52(self, x: Self, y: Self) -> Self;
    /// Adds bits 52 to 103 of the products.
    fn add_high_52(self, x: Self, y: Self) -> Self;
}

/// Lanes of doubles, rounded to nearest.
pub trait F64Vector: Vector<Lane = f64> + Mul<Output = Self> {
    /// The same register as integers.
    type Bits;
    /// Whether the three operations below round once. Exact arithmetic in doubles needs that.
    const FUSED: bool;

    /// `self·factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self·factor − term`.
    fn mul_sub(self, factor: Self, term: Self) -> Self;
    /// `term − self·factor`.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// The nearest integers, ties to even.
    fn round(self) -> Self;
    /// Lanes `by..by + LANES` of `self` followed by `next`, for a constant `by < LANES`.
    fn slide(self, next: Self, by: usize) -> Self;
    /// Trades the odd runs of `width` lanes for the even runs of `other`: a step of a transpose.
    /// `width` is a constant power of two below `LANES`, or 1, which leaves a single lane alone.
    fn trade(self, other: Self, width: usize) -> [Self; 2];
    fn to_bits(self) -> Self::Bits;
    fn from_bits(bits: Self::Bits) -> Self;
}

/// As [`F64Vector::trade`], for any lanes. `width` is a constant power of two below `LANES`.
#[inline(always)]
pub fn trade<V: Vector>(pair: [V; 2], width: usize) -> [V; 2] {
    let words = width * size_of::<V::Lane>() / 8;
    if words > 0 {
        let [x, y]: [<V::Cpu as Cpu>::F64; 2] = reinterpret(pair);
        return reinterpret(x.trade(y, words));
    }
    let [x, y]: [<V::Cpu as Cpu>::U64; 2] = reinterpret(pair);
    let high_halves = <V::Cpu as Cpu>::U32::high_halves;
    reinterpret([high_halves(x.shl(32), y.shl(32)), high_halves(x, y)])
}

/// The same two registers, in other lanes.
#[inline(always)]
fn reinterpret<V: Vector, W: Vector<Cpu = V::Cpu>>(pair: [V; 2]) -> [W; 2] {
    const { assert!(size_of::<V>() == size_of::<W>()) };
    // SAFETY: the sizes are equal, and the vectors prove the CPU, so any bits are a `W`.
    unsafe { std::mem::transmute_copy(&pair) }
}

/// Declares a vector type around a register, with operators that are one instruction each.
macro_rules! register {
    ($name:ident($register:ty): $($operator:ident::$method:ident = $instruction:ident),*) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($register);

        $(impl std::ops::$operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(proven!($instruction(self.0, other.0)))
            }
        })*
    };
}

/// Calls instructions that work on registers alone, in a method that holds a token or a vector.
macro_rules! proven {
    ($instructions:expr) => {
        // SAFETY: a token or a vector exists only on a CPU that has its family's instructions.
        unsafe { $instructions }
    };
}
