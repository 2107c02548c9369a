//! The stored form, which is `BigInt`'s: a pair of a sign as `i8`, and `u32` digits from the lowest.

use num_bigint::Sign;
use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::storage::Int;

struct Digits<'a>(&'a Int);

impl Serialize for Digits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter_u32_digits())
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.size().signum() as i8, Digits(self)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Int {
    /// `serde` trusts no stated length further than a MiB, so damage cannot ask for all memory.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (sign, digits) = <(i8, Vec<u32>)>::deserialize(deserializer)?;
        let sign = match sign {
            -1 => Sign::Minus,
            0 => Sign::NoSign,
            1 => Sign::Plus,
            other => {
                return Err(Error::invalid_value(
                    Unexpected::Signed(other.into()),
                    &"-1, 0 or 1",
                ));
            }
        };
        Ok(Self::new(sign, digits))
    }
}
