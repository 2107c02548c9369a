//! The public plan on a prime of several limbs: it checks its input, and `sweeps` does the work.

#[cfg(target_arch = "x86_64")]
mod in_lanes;
mod in_limbs;
mod residues;
mod sweeps;

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use super::order::Order;
use crate::buffer;
use crate::error::{Error, Result};
use crate::limbs::modulus::{SHORT_LIMBS, is_probable_prime};
use crate::transform::reverse_rows;
use in_limbs::InLimbs;
use residues::Residues;
use sweeps::{Geometric, Sweeps};

const MAX_BITS: u64 = 64 * SHORT_LIMBS as u64;

/// Transforms of one length, a power of two, modulo one prime of up to 512 bits.
///
/// A value is as many `u64` limbs as the prime has, least significant first, so `&mut [[u64; 4]]`
/// flattens to the slice for a prime of 193 to 256 bits. Those primes run on vectors. Inputs may be
/// any limbs; outputs are reduced. A call that returns an error leaves the values as they were.
///
/// A transform is linear, so values in Montgomery's form pass through it in that form. The root and
/// the shift are plain values.
///
/// ```
/// use exact_ntt::ntt::{BigPlan, Order};
/// use exact_ntt::num_bigint::BigUint;
///
/// let prime = (BigUint::from(1u8) << 255) - 19u8;
/// let plan = BigPlan::cyclic(4, &prime)?;
/// let mut values = [[7, 0, 0, 0], [0; 4], [0; 4], [0; 4]];
/// plan.forward(values.as_flattened_mut(), Order::Natural)?;
/// assert_eq!(values, [[7, 0, 0, 0]; 4]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone)]
pub struct BigPlan {
    len: usize,
    prime: BigUint,
    root: BigUint,
    shift: BigUint,
    residues: Arc<dyn Residues>,
    /// Forward, and back.
    ways: Arc<[Sweeps; 2]>,
}

impl BigPlan {
    /// A plan on the root `g^((prime − 1)/len)`, for the least g that is no square.
    ///
    /// Past a word, the prime is tested as by [`Int::is_probable_prime`](crate::Int::is_probable_prime).
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], [`Error::ZeroLength`], [`Error::NotPowerOfTwo`], [`Error::TooLarge`]
    /// past 512 bits, [`Error::NotPrime`] or [`Error::BigNotPrime`], and [`Error::NoRootOfUnity`] or
    /// [`Error::BigNoRootOfUnity`] unless `len` divides `prime − 1`; or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::BigPlan;
    /// assert_eq!(BigPlan::cyclic(16, &17u8.into())?.root(), &3u8.into());
    /// assert!(BigPlan::cyclic(32, &17u8.into()).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn cyclic(len: usize, prime: &BigUint) -> Result<Self> {
        check(len, prime)?;
        let (exponent, mut root, mut g) = ((prime - 1u8) / len, BigUint::one(), BigUint::one());
        // Such a power has the full order just if g is no square, as half of all residues are not.
        while !has_order(&root, len, prime) {
            g += 1u8;
            root = g.modpow(&exponent, prime);
        }
        Self::new(len, prime, root, BigUint::one())
    }

    /// A plan on the points `shift·root^k`. A shift of 1 gives a cyclic plan on your own root.
    ///
    /// # Errors
    /// As [`cyclic`](Self::cyclic); [`Error::WrongRootOrder`] or [`Error::BigWrongRootOrder`] unless
    /// the root's order is `len`; and [`Error::ZeroShift`] if the prime divides the shift.
    ///
    /// ```
    /// use exact_ntt::ntt::{BigPlan, Order};
    ///
    /// let plan = BigPlan::coset(4, &17u8.into(), &4u8.into(), &3u8.into())?;
    /// let mut values = [0, 1, 0, 0];
    /// plan.forward(&mut values, Order::Natural)?;
    /// assert_eq!(values, [3, 12, 14, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coset(len: usize, prime: &BigUint, root: &BigUint, shift: &BigUint) -> Result<Self> {
        check(len, prime)?;
        buffer::check_available(u128::from(root.bits().max(shift.bits())) / 2)?;
        let (reduced, shift) = (root % prime, shift % prime);
        if !has_order(&reduced, len, prime) {
            return Err(match (root.to_u64(), prime.to_u64()) {
                (Some(root), Some(prime)) => Error::WrongRootOrder { root, len, prime },
                _ => Error::BigWrongRootOrder { len },
            });
        } else if shift.is_zero() {
            return Err(Error::ZeroShift);
        }
        Self::new(len, prime, reduced, shift)
    }

    fn new(len: usize, prime: &BigUint, root: BigUint, shift: BigUint) -> Result<Self> {
        let (residues, one) = (fastest_residues(prime, len), BigUint::one);
        let inverse = |x: &BigUint| x.modinv(prime).expect("the prime does not divide it");
        let forward = Geometric {
            prime,
            root: root.clone(),
            before: shift.clone(),
            after: one(),
            scale: one(),
        };
        let back = Geometric {
            prime,
            root: inverse(&root),
            before: one(),
            after: inverse(&shift),
            scale: prime - (prime - 1u8) / len,
        };
        let [forward, back] = [forward, back].map(|way| Sweeps::new(residues.format(), len, way));
        Ok(Self {
            len,
            ways: Arc::new([forward?, back?]),
            prime: prime.clone(),
            root,
            shift,
            residues,
        })
    }

    /// The number of values in each slice that the plan takes. It is never 0.
    ///
    /// ```
    /// # use exact_ntt::ntt::BigPlan;
    /// assert_eq!(BigPlan::cyclic(8, &17u8.into())?.len(), 8);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The root of unity, of order `len`.
    ///
    /// ```
    /// # use exact_ntt::ntt::BigPlan;
    /// assert_eq!(BigPlan::cyclic(8, &17u8.into())?.root(), &9u8.into());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn root(&self) -> &BigUint {
        &self.root
    }

    /// Replaces the coefficients of f by its values `f(shift·root^k)`, in the given order.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are the limbs of `len` values, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::{BigPlan, Order};
    /// let mut values = [1, 2, 3, 4];
    /// BigPlan::cyclic(4, &17u8.into())?.forward(&mut values, Order::BitReversed)?;
    /// assert_eq!(values, [10, 15, 6, 7]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn forward(&self, values: &mut [u64], order: Order) -> Result<()> {
        self.run(&self.ways[0], values, [Order::Natural, order])
    }

    /// Undoes [`forward`](Self::forward) in the same order, the factor 1/len included.
    ///
    /// # Errors
    /// As `forward`.
    ///
    /// ```
    /// # use exact_ntt::ntt::{BigPlan, Order};
    /// let mut values = [10, 6, 15, 7];
    /// BigPlan::cyclic(4, &17u8.into())?.inverse(&mut values, Order::Natural)?;
    /// assert_eq!(values, [1, 2, 3, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse(&self, values: &mut [u64], order: Order) -> Result<()> {
        self.run(&self.ways[1], values, [order, Order::Natural])
    }

    fn run(&self, way: &Sweeps, values: &mut [u64], [from, to]: [Order; 2]) -> Result<()> {
        Error::check_len(self.len * self.prime.iter_u64_digits().len(), values.len())?;
        if !self.prime.bit(0) {
            // Montgomery's product needs an odd prime, and 2 has only this transform.
            values[0] %= 2;
            return Ok(());
        }
        let mut scratch = way.scratch(&*self.residues, values)?;
        if from == Order::BitReversed {
            reverse_rows(buffer::cast_mut(values), self.len);
        }
        way.run(&*self.residues, values, &mut scratch);
        if to == Order::Natural {
            reverse_rows(buffer::cast_mut(values), self.len);
        }
        Ok(())
    }
}

fn fastest_residues(prime: &BigUint, len: usize) -> Arc<dyn Residues> {
    #[cfg(target_arch = "x86_64")]
    if let Some(residues) = in_lanes::for_prime(prime, len) {
        return residues;
    }
    let _ = len;
    Arc::new(InLimbs::new(prime))
}

/// Refuses a length and a modulus that have no plan.
fn check(len: usize, prime: &BigUint) -> Result<()> {
    let (bits, word) = (prime.bits(), prime.to_u64());
    if bits == 0 {
        return Err(Error::ZeroModulus);
    } else if len == 0 {
        return Err(Error::ZeroLength);
    } else if !len.is_power_of_two() {
        return Err(Error::NotPowerOfTwo { len });
    } else if bits > MAX_BITS {
        let (unit, needed, limit) = ("bits in a prime", bits.into(), MAX_BITS);
        return Err(Error::TooLarge {
            unit,
            needed,
            limit,
        });
    } else if !is_probable_prime(&prime.to_u64_digits())? {
        return Err(
            word.map_or(Error::BigNotPrime { bits }, |modulus| Error::NotPrime {
                modulus,
            }),
        );
    }
    let twos = (prime - 1u8).trailing_zeros().unwrap_or(0);
    if twos < len.ilog2().into() {
        return Err(match word {
            Some(prime) => Error::NoRootOfUnity {
                order: len as u128,
                prime,
            },
            None => Error::BigNoRootOfUnity {
                order: len,
                largest: 1 << twos,
            },
        });
    }
    buffer::checked_len(len as u128 * u128::from(bits.div_ceil(64))).map(|_| ())
}

/// For a reduced root and a power of two.
fn has_order(root: &BigUint, len: usize, prime: &BigUint) -> bool {
    match len {
        1 => root.is_one(),
        _ => (1..len.ilog2()).fold(root.clone(), |x, _| &x * &x % prime) + 1u8 == *prime,
    }
}

impl fmt::Debug for BigPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plan = f.debug_struct("BigPlan");
        plan.field("len", &self.len).field("prime", &self.prime);
        plan.field("root", &self.root)
            .field("shift", &self.shift)
            .finish()
    }
}
