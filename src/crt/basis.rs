//! Residues modulo the caller's own moduli.

use num_bigint::{BigInt, BigUint, Sign};

use crate::error::{Error, Result};
use crate::modular::{Modulus, gcd};

/// Pairwise coprime moduli, whose residues fix an integer modulo their product M.
///
/// For k moduli, making a basis and combining residues each take O(k²) word operations.
///
/// ```
/// use exact_ntt::crt::Basis;
///
/// let basis = Basis::new(&[3, 5, 7])?;
/// assert_eq!(basis.residues(&(-1).into()), [2, 4, 6]);
/// assert_eq!(basis.combine(&[2, 4, 6])?, 104u32.into());
/// assert_eq!(basis.combine_signed(&[2, 4, 6])?, (-1).into());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    /// Each modulus, with the inverse of the product of those before it.
    moduli: Vec<(Modulus, u64)>,
    product: BigUint,
}

fn remainder(value: &BigUint, modulus: &Modulus) -> u64 {
    let step = |high: u64, limb: u64| modulus.div_rem(u128::from(high) << 64 | u128::from(limb)).1;
    value.iter_u64_digits().rev().fold(0, step)
}

impl Basis {
    /// A basis of these moduli, which need not be prime. With none, M is 1.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], or [`Error::NotCoprime`] with two moduli that share a factor.
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert!(Basis::new(&[4, 9, u64::MAX - 58]).is_ok());
    /// assert!(Basis::new(&[4, 6]).is_err());
    /// ```
    pub fn new(moduli: &[u64]) -> Result<Self> {
        let mut basis = Self {
            moduli: Vec::new(),
            product: 1u32.into(),
        };
        for (index, &second) in moduli.iter().enumerate() {
            let modulus = Modulus::new(second)?;
            let inverse = modulus
                .inverse(remainder(&basis.product, &modulus))
                .map_err(|error| {
                    let shared = moduli[..index]
                        .iter()
                        .find(|&&first| gcd(first, second) != 1);
                    shared.map_or(error, |&first| Error::NotCoprime { first, second })
                })?;
            basis.moduli.push((modulus, inverse));
            basis.product *= second;
        }
        Ok(basis)
    }

    /// `value` modulo each modulus m, in `[0, m)`. Each takes one pass over its limbs.
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert_eq!(Basis::new(&[3, 5, 7])?.residues(&23.into()), [2, 3, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn residues(&self, value: &BigInt) -> Vec<u64> {
        let residue = |(modulus, _): &(Modulus, u64)| match (
            value.sign(),
            remainder(value.magnitude(), modulus),
        ) {
            (Sign::Minus, size) => modulus.sub(0, size),
            (_, size) => size,
        };
        self.moduli.iter().map(residue).collect()
    }

    /// The integer in `[0, M)` with these residues, which need not be reduced.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there is one residue for each modulus.
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert_eq!(Basis::new(&[3, 5, 7])?.combine(&[2, 3, 2])?, 23u32.into());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn combine(&self, residues: &[u64]) -> Result<BigUint> {
        Error::check_len(self.moduli.len(), residues.len())?;
        let (mut value, mut radix) = (BigUint::ZERO, BigUint::from(1u32));
        for ((modulus, inverse), &residue) in self.moduli.iter().zip(residues) {
            let missing = modulus.sub(modulus.reduce(residue), remainder(&value, modulus));
            value += &radix * modulus.mul(missing, *inverse);
            radix *= modulus.value();
        }
        Ok(value)
    }

    /// The integer in `(−M/2, M/2]` with these residues.
    ///
    /// # Errors
    /// As [`combine`](Self::combine).
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// let basis = Basis::new(&[2, 5])?;
    /// assert_eq!(basis.combine_signed(&[1, 0])?, 5.into());
    /// assert_eq!(basis.combine_signed(&[0, 1])?, (-4).into());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn combine_signed(&self, residues: &[u64]) -> Result<BigInt> {
        let value = self.combine(residues)?;
        let below = &self.product - &value;
        Ok(if below < value {
            -BigInt::from(below)
        } else {
            value.into()
        })
    }
}
