//! The length, prime and root of a plan, checked.

use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::{WordModulus, is_prime, prime_factors, primitive_root};
use crate::product::Wrap;

/// `len` terms, on a `root` of order `len`, or `2·len` if negacyclic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Domain {
    pub len: usize,
    pub prime: WordModulus,
    pub root: u64,
    pub negacyclic: bool,
}

impl Domain {
    pub fn new(len: usize, prime: u64, negacyclic: bool, root: Option<u64>) -> Result<Self> {
        let modulus = WordModulus::new(prime)?;
        if len == 0 {
            return Err(Error::ZeroLength);
        }
        if !is_prime(prime) {
            return Err(Error::NotPrime { modulus: prime });
        }
        let order = (len as u128) << u32::from(negacyclic);
        if !u128::from(prime - 1).is_multiple_of(order) {
            return Err(Error::NoRootOfUnity { order, prime });
        }
        buffer::checked_len(len as u128)?;
        let order = order as u64;
        let has_order = |root: u64| {
            let is_proper = |&factor: &u64| modulus.pow(root, order / factor) != 1;
            modulus.pow(root, order) == 1 && prime_factors(order).iter().all(is_proper)
        };
        let root = match root {
            Some(root) if has_order(root) => modulus.reduce(root),
            Some(root) => {
                let len = len << u32::from(negacyclic);
                return Err(Error::WrongRootOrder { root, len, prime });
            }
            None => modulus.pow(primitive_root(&modulus), (prime - 1) / order),
        };
        Ok(Self {
            len,
            prime: modulus,
            root,
            negacyclic,
        })
    }

    /// The cyclic domain of `len` points whose ratio is a power of this one's. `len` divides its length.
    pub fn subgroup(&self, len: usize) -> Self {
        let exponent = ((self.len / len) as u64) << u32::from(self.negacyclic);
        Self {
            len,
            prime: self.prime,
            root: self.prime.pow(self.root, exponent),
            negacyclic: false,
        }
    }

    pub fn wrap(&self) -> Wrap {
        [Wrap::Cyclic, Wrap::Negacyclic][usize::from(self.negacyclic)]
    }

    /// 1/len. The length divides p − 1, and `len·(p − 1)/len` is −1.
    pub fn inverse_len(&self) -> u64 {
        let p = self.prime.value();
        p - (p - 1) / self.len as u64
    }
}
