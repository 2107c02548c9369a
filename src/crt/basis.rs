//! Residues modulo the caller's own moduli, by Lagrange's formula on a product tree.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::tree::{ProductTree, with_reciprocals};
use crate::bigint::integer::{build, copy_limbs};
use crate::buffer;
use crate::error::{Error, Result, abort};
use crate::limbs::arithmetic::{compare, sub};
use crate::limbs::division::divide_into;
use crate::limbs::scratch::Scratch;
use crate::modular::{WordModulus, gcd};

/// Pairwise coprime moduli, whose residues fix an integer modulo their product M.
///
/// For k moduli, making a basis, splitting a value and combining residues each take O(k·log² k).
/// A basis holds O(k·log k) words. For moduli that share factors, see [`solve`](super::solve).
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
#[derive(Clone, PartialEq, Eq)]
#[doc(alias = "rns", alias = "multimodular", alias = "comb")]
pub struct Basis {
    values: Vec<u64>,
    moduli: Vec<WordModulus>,
    /// The inverse of `M/m` modulo each modulus m.
    weights: Vec<u64>,
    tree: ProductTree,
}

impl fmt::Debug for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basis")
            .field("moduli", &self.values)
            .finish_non_exhaustive()
    }
}

impl Basis {
    /// A basis of these moduli, which need not be prime. With none, M is 1.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`], [`Error::NotCoprime`] with two moduli that share a factor, or
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert!(Basis::new(&[4, 9, u64::MAX - 58]).is_ok());
    /// assert!(Basis::new(&[4, 6]).is_err());
    /// ```
    pub fn new(moduli: &[u64]) -> Result<Self> {
        let values = buffer::copied(moduli)?;
        let moduli = with_reciprocals(&values)?;
        let tree = ProductTree::new(&moduli)?;
        // Modulo any one m, all that is left of `Σ M/m` is its own term.
        let mut weights = buffer::filled(moduli.len(), 1)?;
        let mut scratch = Scratch::new();
        let sum = scratch.limbs(tree.product.len() + 1)?;
        tree.linear_combination(sum, &weights)?;
        tree.remainders(&mut weights, &moduli, sum)?;
        for (index, (weight, modulus)) in weights.iter_mut().zip(&moduli).enumerate() {
            *weight = modulus.inverse(*weight).map_err(|error| {
                let first = modulus.value();
                let mut later = values[index + 1..].iter();
                let shared = later.find(|&&second| gcd(first, second) != 1);
                shared.map_or(error, |&second| Error::NotCoprime { first, second })
            })?;
        }
        Ok(Self {
            values,
            moduli,
            weights,
            tree,
        })
    }

    /// The moduli, in the order given.
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert_eq!(Basis::new(&[7, 3, 5])?.moduli(), [7, 3, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn moduli(&self) -> &[u64] {
        &self.values
    }

    /// `value` modulo each modulus m, in `[0, m)`. Aborts if memory runs out.
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert_eq!(Basis::new(&[3, 5, 7])?.residues(&23.into()), [2, 3, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn residues(&self, value: &BigInt) -> Vec<u64> {
        let mut residues = vec![0; self.moduli.len()];
        self.residues_into(&mut residues, value)
            .unwrap_or_else(|error| abort(error));
        residues
    }

    /// As [`residues`](Self::residues), where `out` has a place for each modulus.
    pub(crate) fn residues_into(&self, out: &mut [u64], value: &BigInt) -> Result<()> {
        let mut scratch = Scratch::new();
        let limbs = scratch.limbs(value.iter_u64_digits().len())?;
        copy_limbs(limbs, value);
        self.tree.remainders(out, &self.moduli, limbs)?;
        if value.is_negative() {
            for (residue, modulus) in out.iter_mut().zip(&self.moduli) {
                *residue = modulus.sub(0, *residue);
            }
        }
        Ok(())
    }

    /// The integer in `[0, M)` with these residues, which need not be reduced.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there is one residue for each modulus, or
    /// [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::crt::Basis;
    /// assert_eq!(Basis::new(&[3, 5, 7])?.combine(&[2, 3, 2])?, 23u32.into());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn combine(&self, residues: &[u64]) -> Result<BigUint> {
        build(false, self.combine_in(&mut Scratch::new(), residues)?)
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
        let [mut first, mut second] = [Scratch::new(), Scratch::new()];
        let value = self.combine_in(&mut first, residues)?;
        let distance = second.limbs(value.len())?;
        distance.copy_from_slice(&self.tree.product);
        sub(distance, value);
        let negative = compare(distance, value).is_lt();
        build(negative, if negative { distance } else { value })
    }

    /// `Σ residue·weight·M/m` modulo M, in as many limbs as M.
    fn combine_in<'a>(&self, scratch: &'a mut Scratch, residues: &[u64]) -> Result<&'a [u64]> {
        Error::check_len(self.moduli.len(), residues.len())?;
        let len = self.tree.product.len();
        let limbs = scratch.limbs(len + 1 + residues.len())?;
        let (sum, terms) = limbs.split_at_mut(len + 1);
        let weights = self.moduli.iter().zip(&self.weights);
        for ((term, &residue), (modulus, &weight)) in terms.iter_mut().zip(residues).zip(weights) {
            *term = modulus.mul(weight, residue);
        }
        self.tree.linear_combination(sum, terms)?;
        divide_into(&mut [0; 2], sum, &self.tree.product)?;
        Ok(&sum[..len])
    }
}
