//! To and from bytes, and digits of 32 or 64 bits.

use std::iter::FusedIterator;
use std::ops::Range;

use num_bigint::Sign;
use num_traits::{FromBytes, ToBytes};

use super::storage::Int;
use crate::limbs::arithmetic::{is_negative, negate};

macro_rules! digit_iterator {
    ($name:ident, $digit:ty, $method:ident) => {
        #[doc = concat!("The digits of a magnitude, from [`Int::", stringify!($method), "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<'a> {
            limbs: &'a [u64],
            places: Range<usize>,
        }

        impl $name<'_> {
            const PER_LIMB: usize = 8 / size_of::<$digit>();

            #[inline]
            fn at(&self, place: usize) -> $digit {
                self.limbs[place / Self::PER_LIMB].rotate_right((place % 2) as u32 * <$digit>::BITS)
                    as $digit
            }
        }

        impl Iterator for $name<'_> {
            type Item = $digit;

            #[inline]
            fn next(&mut self) -> Option<$digit> {
                self.nth(0)
            }
            #[inline]
            fn nth(&mut self, n: usize) -> Option<$digit> {
                self.places.nth(n).map(|place| self.at(place))
            }
            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.places.size_hint()
            }
            fn last(mut self) -> Option<$digit> {
                self.next_back()
            }
        }

        impl DoubleEndedIterator for $name<'_> {
            #[inline]
            fn next_back(&mut self) -> Option<$digit> {
                self.places.next_back().map(|place| self.at(place))
            }
        }

        impl ExactSizeIterator for $name<'_> {}
        impl FusedIterator for $name<'_> {}

        impl Int {
            /// The digits of the magnitude, least significant first. Zero has none.
            #[inline]
            pub fn $method(&self) -> $name<'_> {
                let places = 0..self.bits().div_ceil(<$digit>::BITS.into()) as usize;
                $name {
                    limbs: self.limbs(),
                    places,
                }
            }
        }
    };
}
digit_iterator!(U32Digits, u32, iter_u32_digits);
digit_iterator!(U64Digits, u64, iter_u64_digits);

/// The limbs of bytes that come in runs of eight, least significant first. A last, shorter run is
/// continued with `fill`.
fn limbs_of<'a>(runs: impl Iterator<Item = &'a [u8]>, is_big_endian: bool, fill: u8) -> Vec<u64> {
    let limb = |run: &[u8]| {
        let mut bytes = [fill; 8];
        if is_big_endian {
            bytes[8 - run.len()..].copy_from_slice(run);
            return u64::from_be_bytes(bytes);
        }
        bytes[..run.len()].copy_from_slice(run);
        u64::from_le_bytes(bytes)
    };
    runs.map(limb).collect()
}

fn reversed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.reverse();
    bytes
}

/// The byte that continues a value in two's complement.
fn extension(top: Option<&u8>) -> u8 {
    top.map_or(0, |&top| (top as i8 >> 7) as u8)
}

impl Int {
    /// The value with this sign and these digits, least significant first. `NoSign` gives zero.
    pub fn new(sign: Sign, digits: Vec<u32>) -> Self {
        Self::from_slice(sign, &digits)
    }

    /// As [`new`](Self::new).
    pub fn from_slice(sign: Sign, digits: &[u32]) -> Self {
        let limb = |pair: &[u32]| u64::from(*pair.get(1).unwrap_or(&0)) << 32 | u64::from(pair[0]);
        Self::from_limbs(digits.chunks(2).map(limb).collect()).with_sign(sign)
    }

    /// Takes the value of [`from_slice`](Self::from_slice).
    pub fn assign_from_slice(&mut self, sign: Sign, digits: &[u32]) {
        *self = Self::from_slice(sign, digits);
    }

    /// The sign, and [`iter_u32_digits`](Self::iter_u32_digits).
    pub fn to_u32_digits(&self) -> (Sign, Vec<u32>) {
        (self.sign(), self.iter_u32_digits().collect())
    }

    /// The sign, and a copy of the [`limbs`](Self::limbs).
    pub fn to_u64_digits(&self) -> (Sign, Vec<u64>) {
        (self.sign(), self.limbs().to_vec())
    }

    /// The value with this sign and these bytes, most significant first.
    pub fn from_bytes_be(sign: Sign, bytes: &[u8]) -> Self {
        Self::from_limbs(limbs_of(bytes.rchunks(8), true, 0)).with_sign(sign)
    }

    /// The value with this sign and these bytes, least significant first.
    pub fn from_bytes_le(sign: Sign, bytes: &[u8]) -> Self {
        Self::from_limbs(limbs_of(bytes.chunks(8), false, 0)).with_sign(sign)
    }

    /// The value of bytes in two's complement, most significant first.
    pub fn from_signed_bytes_be(bytes: &[u8]) -> Self {
        Self::from_complement(limbs_of(bytes.rchunks(8), true, extension(bytes.first())))
    }

    /// The value of bytes in two's complement, least significant first.
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        Self::from_complement(limbs_of(bytes.chunks(8), false, extension(bytes.last())))
    }

    fn from_complement(mut limbs: Vec<u64>) -> Self {
        let negative = is_negative(&limbs);
        if negative {
            negate(&mut limbs);
        }
        Self::from_limbs(limbs).with_sign(if negative { Sign::Minus } else { Sign::Plus })
    }

    /// The sign, and the bytes of the magnitude, least significant first. Zero has one.
    pub fn to_bytes_le(&self) -> (Sign, Vec<u8>) {
        let mut bytes = Vec::from_iter(self.limbs().iter().flat_map(|limb| limb.to_le_bytes()));
        bytes.resize(self.bits().div_ceil(8).max(1) as usize, 0);
        (self.sign(), bytes)
    }

    /// As [`to_bytes_le`](Self::to_bytes_le), most significant first.
    pub fn to_bytes_be(&self) -> (Sign, Vec<u8>) {
        (self.sign(), reversed(self.to_bytes_le().1))
    }

    /// The fewest bytes that hold the value in two's complement, least significant first.
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        let mut limbs = [self.limbs(), &[0]].concat();
        if self.is_minus() {
            negate(&mut limbs);
        }
        let mut bytes = Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes()));
        while matches!(&bytes[..], [.., below, top] if *top == extension(Some(below))) {
            bytes.pop();
        }
        bytes
    }

    /// As [`to_signed_bytes_le`](Self::to_signed_bytes_le), most significant first.
    pub fn to_signed_bytes_be(&self) -> Vec<u8> {
        reversed(self.to_signed_bytes_le())
    }
}

impl FromBytes for Int {
    type Bytes = [u8];

    fn from_be_bytes(bytes: &[u8]) -> Self {
        Self::from_signed_bytes_be(bytes)
    }

    fn from_le_bytes(bytes: &[u8]) -> Self {
        Self::from_signed_bytes_le(bytes)
    }
}

impl ToBytes for Int {
    type Bytes = Vec<u8>;

    fn to_be_bytes(&self) -> Vec<u8> {
        self.to_signed_bytes_be()
    }

    fn to_le_bytes(&self) -> Vec<u8> {
        self.to_signed_bytes_le()
    }
}
