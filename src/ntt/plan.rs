//! The public plan: it checks its input, and hands the work to one of two methods.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::domain::Domain;
use super::job::{Coset, Job, Step};
use super::order::Order;
use super::route::Route;
use crate::buffer;
use crate::error::{Error, Result};
use crate::modular::Word;
use crate::product::convolve_wrapped;
use crate::transform::MIN_CYCLIC_LEN;

/// Transforms and products of one length, modulo one prime.
///
/// Make it once and use it often. Plans that differ at most in their shift share their tables. Each
/// call takes O(len·log len) a column, and powers of two are several times faster than other lengths.
/// Inputs need not be reduced; outputs are.
///
/// A transform is linear, so values in Montgomery's form pass through it in that form. Products do
/// not keep the form, and a root or a shift is always a plain value.
///
/// A call that returns an error leaves the values as they were.
///
/// ```
/// use exact_ntt::ntt::Plan;
///
/// let plan = Plan::cyclic(4, 17u32)?;
/// let mut values = [1, 2, 3, 4];
/// plan.forward(&mut values)?;
/// assert_eq!(values, [10, 6, 15, 7]); // at 1, 13, 16 and 4
/// plan.inverse(&mut values)?;
/// assert_eq!(values, [1, 2, 3, 4]);
/// # Ok::<(), exact_ntt::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan<W> {
    domain: Domain,
    route: Arc<Route>,
    coset: Option<Arc<Coset>>,
    word: PhantomData<W>,
}

impl<W: Word> Plan<W> {
    /// A plan modulo `x^len − 1`, on the root `g^((prime − 1)/len)` for the least primitive root g.
    ///
    /// # Errors
    /// [`Error::ZeroLength`], [`Error::NotPrime`], [`Error::NoRootOfUnity`] unless `len` divides
    /// `prime − 1`, [`Error::TooLarge`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::cyclic(3, 7u32)?.multiply(&[0, 0, 1], &[1, 2, 3])?, [2, 3, 1]);
    /// assert!(Plan::cyclic(4, 7u32).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn cyclic(len: usize, prime: W) -> Result<Self> {
        Self::new(len, prime.into(), false, None)
    }

    /// A plan modulo `x^len + 1`, on the root `ψ = g^((prime − 1)/(2·len))`.
    ///
    /// # Errors
    /// As [`cyclic`](Self::cyclic), where `2·len` must divide `prime − 1`.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::negacyclic(2, 13u32)?.multiply(&[0, 1], &[0, 1])?, [12, 0]); // x² = −1
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn negacyclic(len: usize, prime: W) -> Result<Self> {
        Self::new(len, prime.into(), true, None)
    }

    /// A cyclic plan on your own root.
    ///
    /// # Errors
    /// As [`cyclic`](Self::cyclic), and [`Error::WrongRootOrder`] unless the root's order is `len`.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::with_root(4, 17u32, 4)?.root(), 4);
    /// assert!(Plan::with_root(4, 17u32, 16).is_err());
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn with_root(len: usize, prime: W, root: W) -> Result<Self> {
        Self::new(len, prime.into(), false, Some(root.into()))
    }

    /// A negacyclic plan on your own root, such as the one that a standard names.
    ///
    /// # Errors
    /// As [`negacyclic`](Self::negacyclic), and [`Error::WrongRootOrder`] unless the root's order
    /// is `2·len`.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::negacyclic_with_root(256, 7681u32, 62)?.root(), 62);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn negacyclic_with_root(len: usize, prime: W, root: W) -> Result<Self> {
        Self::new(len, prime.into(), true, Some(root.into()))
    }

    /// A plan on the points `shift·root^k`, so modulo `x^len − shift^len`.
    ///
    /// While a plan on the same length, prime and root is alive, this takes its tables, and costs
    /// some microseconds.
    ///
    /// # Errors
    /// As [`with_root`](Self::with_root), and [`Error::ZeroShift`] if the prime divides the shift.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let (plan, mut values) = (Plan::coset(4, 17u32, 4, 3)?, [0, 1, 0, 0]);
    /// plan.forward(&mut values)?;
    /// assert_eq!(values, [3, 12, 14, 5]);
    /// assert_eq!(plan.multiply(&[0, 0, 1, 0], &[0, 0, 1, 0])?, [13, 0, 0, 0]); // x⁴ = 3⁴
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn coset(len: usize, prime: W, root: W, shift: W) -> Result<Self> {
        let domain = Domain::new(len, prime.into(), false, Some(root.into()))?;
        Self::on(domain, Coset::new(&domain.prime, shift.into())?)
    }

    fn new(len: usize, prime: u64, negacyclic: bool, root: Option<u64>) -> Result<Self> {
        Self::on(Domain::new(len, prime, negacyclic, root)?, None)
    }

    fn on(domain: Domain, coset: Option<Coset>) -> Result<Self> {
        Ok(Self {
            domain,
            route: Route::shared(&domain)?,
            coset: coset.map(Arc::new),
            word: PhantomData,
        })
    }

    /// The number of terms in each slice that the plan takes. It is never 0.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::cyclic(8, 17u32)?.len(), 8);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.domain.len
    }

    /// The prime.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::cyclic(8, 17u32)?.modulus(), 17);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn modulus(&self) -> W {
        W::truncate(self.domain.prime.value())
    }

    /// The root of unity: of order `len`, or `2·len` for a negacyclic plan.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// assert_eq!(Plan::cyclic(8, 17u32)?.root(), 9);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn root(&self) -> W {
        W::truncate(self.domain.root)
    }

    /// The method, once the slices are known to have the right length.
    fn route_for(&self, slices: &[&[W]]) -> Result<&Route> {
        let check = |slice: &&[W]| Error::check_len(self.domain.len, slice.len());
        slices.iter().try_for_each(check)?;
        Ok(&self.route)
    }

    /// A step on `width` columns, or on none.
    #[inline]
    pub(super) fn run(
        &self,
        step: Step,
        width: usize,
        order: Order,
        from: Option<&[W]>,
        out: &mut [W],
    ) -> Result<()> {
        order.check(self.domain.len)?;
        let coset = self.coset.as_deref();
        let job = Job {
            step,
            width,
            order,
            coset,
        };
        match width {
            0 => Ok(()),
            _ => self.route.run(job, from.map(W::view), W::view_mut(out)),
        }
    }

    #[inline]
    fn on_column(&self, step: Step, order: Order, values: &mut [W]) -> Result<()> {
        Error::check_len(self.domain.len, values.len())?;
        self.run(step, 1, order, None, values)
    }

    /// The order that costs least.
    fn any_order(&self) -> Order {
        match self.domain.len.is_power_of_two() {
            true => Order::BitReversed,
            false => Order::Natural,
        }
    }

    /// Replaces the coefficients of f by `values[k] = f(root^k)`. The point is `root^(2k+1)` for a
    /// negacyclic plan, and `shift·root^k` on a coset.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let mut values = [0, 1, 0];
    /// Plan::cyclic(3, 7u32)?.forward(&mut values)?;
    /// assert_eq!(values, [1, 2, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn forward(&self, values: &mut [W]) -> Result<()> {
        self.on_column(Step::Forward, Order::Natural, values)
    }

    /// Undoes [`forward`](Self::forward), the factor 1/len included.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let mut values = [1, 2, 4];
    /// Plan::cyclic(3, 7u32)?.inverse(&mut values)?;
    /// assert_eq!(values, [0, 1, 0]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse(&self, values: &mut [W]) -> Result<()> {
        self.on_column(Step::Inverse, Order::Natural, values)
    }

    /// The product modulo `x^len − 1`, `x^len + 1` if negacyclic, or `x^len − shift^len` on a coset.
    /// Off a coset, it is faster than its three steps.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless both slices have `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let plan = Plan::cyclic(4, 998_244_353u32)?;
    /// assert_eq!(plan.multiply(&[1, 2, 3, 4], &[5, 6, 7, 8])?, [66, 68, 66, 60]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn multiply(&self, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let route = self.route_for(&[a, b])?;
        if self.coset.is_some() {
            return self.multiply_in_steps(a, b);
        }
        let mut product = buffer::zeroed(a.len())?;
        let (domain, other) = (&self.domain, (!std::ptr::eq(a, b)).then(|| W::view(b)));
        match route {
            Route::PowerOfTwo(plan) if a.len() >= MIN_CYCLIC_LEN => {
                plan.multiply([Some(W::view(a)), other], W::view_mut(&mut product))?
            }
            _ => convolve_wrapped(a, b, &domain.prime, domain.wrap(), &mut product)?,
        }
        Ok(product)
    }

    fn multiply_in_steps(&self, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let (mut product, mut factor) = (buffer::copied(a)?, buffer::copied(b)?);
        self.forward_unordered(&mut product)?;
        self.forward_unordered(&mut factor)?;
        self.multiply_pointwise(&mut product, &factor)?;
        self.inverse_unordered(&mut product)?;
        Ok(product)
    }

    /// As [`multiply`](Self::multiply), with the product in place of `a`.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless both slices have `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let mut a = [1, 2, 3, 4];
    /// Plan::cyclic(4, 998_244_353u32)?.multiply_assign(&mut a, &[5, 6, 7, 8])?;
    /// assert_eq!(a, [66, 68, 66, 60]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn multiply_assign(&self, a: &mut [W], b: &[W]) -> Result<()> {
        match self.route_for(&[a, b])? {
            Route::PowerOfTwo(plan) if self.coset.is_none() && a.len() >= MIN_CYCLIC_LEN => {
                plan.multiply([None, Some(W::view(b))], W::view_mut(a))
            }
            _ => self.multiply(a, b).map(|terms| a.copy_from_slice(&terms)),
        }
    }

    /// As [`forward`](Self::forward), without the cost of putting the values in order.
    ///
    /// The layout is opaque: it may differ between back ends and releases, so do not store it.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let plan = Plan::cyclic(4, 998_244_353u32)?;
    /// let (mut a, mut b) = ([1, 2, 3, 4], [5, 6, 7, 8]);
    /// plan.forward_unordered(&mut a)?;
    /// plan.forward_unordered(&mut b)?;
    /// plan.multiply_pointwise(&mut a, &b)?;
    /// plan.inverse_unordered(&mut a)?;
    /// assert_eq!(a, [66, 68, 66, 60]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn forward_unordered(&self, values: &mut [W]) -> Result<()> {
        self.on_column(Step::Forward, self.any_order(), values)
    }

    /// Multiplies each value of `a` by that of `b`, in O(len). Both are in the same order, either one.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless both slices have `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let mut a = [1, 2, 3, 4];
    /// Plan::cyclic(4, 17u32)?.multiply_pointwise(&mut a, &[5, 6, 7, 8])?;
    /// assert_eq!(a, [5, 12, 4, 15]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn multiply_pointwise(&self, a: &mut [W], b: &[W]) -> Result<()> {
        self.route_for(&[a, b])?
            .multiply_pointwise(W::view_mut(a), None, W::view(b));
        Ok(())
    }

    /// Adds the product of each value of `a` and that of `b` to that of `sum`, in O(len).
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless all three slices have `len` terms.
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let mut sum = [1, 1, 1, 2];
    /// Plan::cyclic(4, 17u32)?.multiply_accumulate(&mut sum, &[1, 2, 3, 4], &[5, 6, 7, 8])?;
    /// assert_eq!(sum, [6, 13, 5, 0]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn multiply_accumulate(&self, sum: &mut [W], a: &[W], b: &[W]) -> Result<()> {
        let route = self.route_for(&[sum, a, b])?;
        route.multiply_pointwise(W::view_mut(sum), Some(W::view(a)), W::view(b));
        Ok(())
    }

    /// Undoes [`forward_unordered`](Self::forward_unordered), the factor 1/len included.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `len` terms, or [`Error::OutOfMemory`].
    ///
    /// ```
    /// # use exact_ntt::ntt::Plan;
    /// let (plan, mut values) = (Plan::negacyclic(4, 17u32)?, [1, 2, 3, 4]);
    /// plan.forward_unordered(&mut values)?;
    /// plan.inverse_unordered(&mut values)?;
    /// assert_eq!(values, [1, 2, 3, 4]);
    /// # Ok::<(), exact_ntt::Error>(())
    /// ```
    pub fn inverse_unordered(&self, values: &mut [W]) -> Result<()> {
        self.on_column(Step::Inverse, self.any_order(), values)
    }
}

impl<W> fmt::Debug for Plan<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (domain, mut plan) = (&self.domain, f.debug_struct("Plan"));
        plan.field("len", &domain.len);
        plan.field("prime", &domain.prime.value());
        plan.field("root", &domain.root);
        if let Some(coset) = &self.coset {
            plan.field("shift", &coset.forward.powers[1]);
        }
        plan.field("negacyclic", &domain.negacyclic).finish()
    }
}
