//! Polynomials modulo a word, held as their values.

use std::sync::Arc;

use super::any_ring::AnyRing;
use super::distinct::sort_distinct;
use super::modular::ModPoly;
use super::words::termwise::{self, Step};
use crate::buffer::copied;
use crate::error::{Error, Result};
use crate::modular::{Word, WordModulus, reduce};

/// A polynomial modulo a word, as its values at distinct points. Sums and products take O(n).
///
/// It keeps a bound on the degree, and refuses any result that its points could not determine.
/// Equality compares that bound too, with the modulus and the points and values in their order.
///
/// ```
/// # use exact_ntt::poly::ModPoly;
/// let f = ModPoly::new(vec![1, 2, 3, 4], 998_244_353u32)?;
/// let (seven, four) = (f.at_points(&[0, 1, 2, 3, 4, 5, 6])?, f.at_points(&[0, 1, 2, 3])?);
/// assert_eq!(seven.try_mul(&seven)?.interpolate()?, f.try_mul(&f)?);
/// assert!(four.try_mul(&four).is_err());
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointValues<W: Word> {
    /// Reduced and distinct. Results share them with their operands.
    points: Arc<Vec<W>>,
    values: Vec<W>,
    /// Under the number of points.
    max_degree: usize,
    modulus: WordModulus,
}

fn check_enough(points: usize, degree: usize) -> Result<()> {
    if degree >= points {
        return Err(Error::TooFewPoints { degree, points });
    }
    Ok(())
}

impl<W: Word> ModPoly<W> {
    /// This polynomial as its values at `xs`, for the cost of [`evaluate_many`](Self::evaluate_many).
    ///
    /// # Errors
    /// [`TooFewPoints`](Error::TooFewPoints) unless there are more points than the degree,
    /// [`RepeatedPoint`](Error::RepeatedPoint),
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::ModPoly;
    /// let square = ModPoly::new(vec![0, 0, 1], 101u32)?;
    /// assert_eq!(square.at_points(&[1, 2, 3])?.values(), [1, 4, 9]);
    /// assert!(square.at_points(&[1, 2]).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn at_points(&self, xs: &[W]) -> Result<PointValues<W>> {
        let (xs, degree) = (copied(xs)?, self.degree().unwrap_or(0));
        PointValues::with_values(xs, degree, *self.ring.words(), |xs| self.evaluate_many(xs))
    }
}

impl<W: Word> PointValues<W> {
    /// The polynomial of degree at most `max_degree` that is `ys[i]` at each `xs[i]`.
    ///
    /// Values past the first `max_degree + 1` are checked against those, in O(n·log² n), as a
    /// wrong bound would spoil every product. With none to check, the cost is O(n·log n).
    ///
    /// # Errors
    /// [`WrongLength`](Error::WrongLength) for lists of unequal length,
    /// [`TooFewPoints`](Error::TooFewPoints), [`RepeatedPoint`](Error::RepeatedPoint),
    /// [`ZeroModulus`](Error::ZeroModulus), or from the check [`DegreeExceeded`](Error::DegreeExceeded)
    /// and the errors of [`ModPoly::interpolate`].
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.interpolate()?.to_string(), "2x + 1");
    /// assert!(PointValues::new(vec![0, 1, 2], vec![1, 3, 6], 1, 101u32).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn new(xs: Vec<W>, mut ys: Vec<W>, max_degree: usize, modulus: W) -> Result<Self> {
        let modulus = WordModulus::new(modulus.into())?;
        Error::check_len(xs.len(), ys.len())?;
        reduce(&mut ys, &modulus);
        let given = Self::with_values(xs, max_degree, modulus, |_| Ok(ys))?;
        let needed = max_degree + 1;
        if needed < given.points.len() {
            let f = given.interpolate()?;
            let implied = f.evaluate_many(&given.points[needed..])?;
            let mut extras = implied.iter().zip(&given.values[needed..]);
            if let Some(extra) = extras.position(|(a, b)| a != b) {
                let index = needed + extra;
                return Err(Error::DegreeExceeded { max_degree, index });
            }
        }
        Ok(given)
    }

    /// Checks the points, and then asks for the reduced values at them.
    fn with_values(
        mut points: Vec<W>,
        max_degree: usize,
        modulus: WordModulus,
        values: impl FnOnce(&[W]) -> Result<Vec<W>>,
    ) -> Result<Self> {
        check_enough(points.len(), max_degree)?;
        reduce(&mut points, &modulus);
        sort_distinct(points.len(), &|i, j| points[i].cmp(&points[j]))?;
        Ok(Self {
            values: values(&points)?,
            points: Arc::new(points),
            max_degree,
            modulus,
        })
    }

    /// The reduced points, in the order given.
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.points(), [0, 1, 2]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn points(&self) -> &[W] {
        &self.points
    }

    /// The reduced value at each point.
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.values(), [1, 3, 5]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn values(&self) -> &[W] {
        &self.values
    }

    /// The bound on the degree, which is under the number of points.
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.try_mul(&line)?.max_degree(), 2);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn max_degree(&self) -> usize {
        self.max_degree
    }

    /// The modulus.
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.modulus(), 101);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn modulus(&self) -> W {
        W::truncate(self.modulus.value())
    }

    /// The sum, in O(n).
    ///
    /// # Errors
    /// [`UnequalModuli`](Error::UnequalModuli), [`UnequalPoints`](Error::UnequalPoints) or
    /// [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.try_add(&line)?.values(), [2, 6, 10]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.termwise(other, self.max_degree.max(other.max_degree), termwise::add)
    }

    /// The difference, in O(n).
    ///
    /// # Errors
    /// As [`try_add`](Self::try_add).
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.try_sub(&line.try_mul(&line)?)?.values(), [0, 95, 81]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        let max_degree = self.max_degree.max(other.max_degree);
        self.termwise(other, max_degree, termwise::subtract)
    }

    /// The product, in O(n). Its bound on the degree is the sum of the operands' bounds.
    ///
    /// # Errors
    /// [`TooFewPoints`](Error::TooFewPoints) unless there are more points than that sum, and
    /// the errors of [`try_add`](Self::try_add).
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// let square = line.try_mul(&line)?;
    /// assert_eq!(square.values(), [1, 9, 25]);
    /// assert!(square.try_mul(&line).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let max_degree = self.max_degree + other.max_degree;
        self.termwise(other, max_degree, termwise::multiply_words)
    }

    fn termwise(&self, other: &Self, max_degree: usize, step: Step<W>) -> Result<Self> {
        AnyRing::Words(self.modulus).check_same(&AnyRing::Words(other.modulus))?;
        if self.points != other.points {
            let pairs = self.points().iter().zip(other.points());
            let index = pairs.take_while(|(a, b)| a == b).count();
            return Err(Error::UnequalPoints { index });
        }
        check_enough(self.points.len(), max_degree)?;
        let mut values = copied(&self.values)?;
        step(&mut values, &other.values, &self.modulus);
        Ok(Self {
            points: self.points.clone(),
            values,
            max_degree,
            modulus: self.modulus,
        })
    }

    /// The coefficients, from the first `max_degree + 1` points, in O(n·log² n).
    ///
    /// # Errors
    /// [`NotInvertible`](Error::NotInvertible) for a difference of two of those points,
    /// [`TooLarge`](Error::TooLarge) or [`OutOfMemory`](Error::OutOfMemory).
    ///
    /// ```
    /// # use exact_ntt::poly::PointValues;
    /// let line = PointValues::new(vec![0, 1, 2], vec![1, 3, 5], 1, 101u32)?;
    /// assert_eq!(line.try_mul(&line)?.interpolate()?.coefficients(), [1, 4, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn interpolate(&self) -> Result<ModPoly<W>> {
        let needed = ..=self.max_degree;
        ModPoly::interpolate(&self.points[needed], &self.values[needed], self.modulus())
    }
}
