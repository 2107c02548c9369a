//! Congruences whose moduli may share factors: Garner's algorithm, by divide and conquer.
//!
//! The solutions so far are a progression `start + step·t`. The next congruence keeps those t that
//! lie in another progression, which depends only on `start` and `step` modulo its own modulus. So
//! both go down a product tree as remainders, and no gcd is longer than a word.

use num_bigint::BigUint;

use super::tree::{Below, ProductTree, with_reciprocals};
use crate::bigint::integer::Sealed;
use crate::error::{Error, Result};
use crate::int::Int;
use crate::limbs::division::remainder_by_word;
use crate::limbs::scratch::Scratch;
use crate::modular::{WordModulus, gcd};

/// The least x ≥ 0 with `x ≡ residues[i]` modulo each `moduli[i]`, and the period of all such x,
/// which is the least common multiple of the moduli. `None` where the congruences conflict.
///
/// The moduli may share factors, and the residues need not be reduced. For k moduli the cost is
/// O(k·log² k). To solve many systems with the same coprime moduli, keep a [`Basis`](super::Basis).
///
/// # Errors
/// [`Error::WrongLength`] unless there is one residue for each modulus, [`Error::ZeroModulus`] or
/// [`Error::OutOfMemory`].
///
/// ```
/// use exact_ntt::crt::solve;
///
/// assert_eq!(solve(&[7, 1, 2], &[12, 18, 5])?, Some((127u8.into(), 180u8.into())));
/// assert_eq!(solve(&[1, 2], &[4, 6])?, None);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[doc(alias = "chinese_remainder", alias = "congruences", alias = "garner")]
pub fn solve(residues: &[u64], moduli: &[u64]) -> Result<Option<(BigUint, BigUint)>> {
    Error::check_len(moduli.len(), residues.len())?;
    let moduli = with_reciprocals(moduli)?;
    let tree = ProductTree::new(&moduli)?;
    let Some(found) = Progression::of_words(0, 1).indices(&tree, &moduli, residues)? else {
        return Ok(None);
    };
    Ok(Some((
        BigUint::from_int(found.start)?,
        BigUint::from_int(found.step)?,
    )))
}

/// The integers `start + step·t`.
struct Progression {
    start: Int,
    step: Int,
}

impl Progression {
    fn of_words(start: u64, step: u64) -> Self {
        Self {
            start: start.into(),
            step: step.into(),
        }
    }

    /// The terms whose t is in `indices`.
    fn select(&self, indices: &Self) -> Result<Self> {
        let mut start = self.step.try_mul(&indices.start)?;
        start.accumulate(&self.start, false)?;
        let step = self.step.try_mul(&indices.step)?;
        Ok(Self { start, step })
    }

    /// A shorter progression whose terms are congruent to these modulo the tree's product.
    fn reduced(&self, tree: &ProductTree) -> Result<Self> {
        let reduce =
            |value: &Int| Int::copied(false, tree.reduce(&mut Scratch::new(), value.limbs())?);
        Ok(Self {
            start: reduce(&self.start)?,
            step: reduce(&self.step)?,
        })
    }

    /// Those t whose terms meet the tree's congruences, with a start under their step.
    fn indices(
        &self,
        tree: &ProductTree,
        moduli: &[WordModulus],
        residues: &[u64],
    ) -> Result<Option<Self>> {
        let Below::Halves(halves) = &tree.below else {
            return self.indices_in_turn(moduli, residues);
        };
        let ([left, right], half) = (&**halves, moduli.len() / 2);
        let terms = self.reduced(left)?;
        let Some(first) = terms.indices(left, &moduli[..half], &residues[..half])? else {
            return Ok(None);
        };
        let terms = self.reduced(right)?.select(&first)?.reduced(right)?;
        let second = terms.indices(right, &moduli[half..], &residues[half..])?;
        second.map(|second| first.select(&second)).transpose()
    }

    /// As [`indices`](Self::indices), one congruence after another.
    fn indices_in_turn(&self, moduli: &[WordModulus], residues: &[u64]) -> Result<Option<Self>> {
        let mut indices = Self::of_words(0, 1);
        for (modulus, &residue) in moduli.iter().zip(residues) {
            let terms = self.select(&indices)?;
            let [start, step] =
                [terms.start, terms.step].map(|x| remainder_by_word(x.limbs(), modulus.value()));
            // Solve `step·t ≡ missing`, with the factor common to `step` and the modulus taken out.
            let missing = modulus.sub(modulus.reduce(residue), start);
            let common = gcd(modulus.value(), step);
            if !missing.is_multiple_of(common) {
                return Ok(None);
            }
            let period = WordModulus::nonzero(modulus.value() / common);
            let first = period.mul(missing / common, period.inverse(step / common)?);
            indices = indices.select(&Self::of_words(first, period.value()))?;
        }
        Ok(Some(indices))
    }
}
