//! Products of lists of big terms: on enough primes to hold them, and straight back to residues.

use super::modulus::{LimbRing, Short};
use super::slices::{Sliced, Slicing};
use super::value::Sum;
use crate::error::{Result, or_abort};
use crate::limbs::arithmetic::add;
use crate::limbs::modulus::Pairs;
use crate::parallel::checkpoint;
use crate::product::{Plan, Prices, Request, Residues, Reuse, limbs_for, primes_for};
use crate::tuning::modular_polynomials::limb_costs;
use crate::{buffer, parallel};

impl LimbRing {
    pub(super) fn slicing(&self) -> Slicing {
        Slicing::new(self.limbs())
    }

    /// The primes that hold a request's terms. Those of slices are read with a sign.
    fn primes(&self, request: &Request) -> usize {
        let Slicing { count, limbs, .. } = self.slicing();
        let products = request.sums as u128 * request.short as u128 * count as u128;
        let sum_bits = u64::from(products.next_power_of_two().ilog2());
        match self.short {
            Some(_) => primes_for(2 * self.bits + sum_bits),
            None => primes_for(128 * limbs as u64 + sum_bits + 1),
        }
    }

    pub(super) fn price_list(&self, request: &Request) -> Prices {
        let (primes, Slicing { places, limbs, .. }) = (self.primes(request), self.slicing());
        let transfer = limb_costs::transfer(places * primes * limbs);
        Prices::in_digits(primes).for_terms(places, transfer)
    }

    pub(super) fn plan_for(&self, request: &Request) -> Plan {
        Plan::in_digits(&self.slicing().request(request), self.primes(request))
    }

    /// Fills `out` with the terms of `a·b` from `start` on, and zeros past the product's end.
    pub(super) fn product(&self, [a, b]: [&[u64]; 2], start: usize, out: &mut [u64]) -> Result<()> {
        let width = self.limbs();
        let wanted = start..start.saturating_add(out.len() / width);
        let Some((parts, request)) = Request::reaching([a, b].map(|f| f.len() / width), wanted)
        else {
            out.fill(0);
            return Ok(());
        };
        let (out, past) = out.split_at_mut(request.wanted.len() * width);
        past.fill(0);
        let [a, b] =
            [(a, &parts[0]), (b, &parts[1])].map(|(f, k)| &f[k.start * width..k.end * width]);
        let by_terms =
            limb_costs::schoolbook(request.products(), request.wanted.len() as f64, width);
        if by_terms > limb_costs::LEAST_TRANSFORM
            && by_terms > self.price_list(&request).product(&request)
        {
            return self.by_transform(request, [a, b], out);
        }
        for (k, term) in request.wanted.zip(out.chunks_exact_mut(width)) {
            let first = k.min(parts[1].len() - 1);
            checkpoint(first * width + width);
            self.write_products(term, Pairs::opposed(&a[(k - first) * width..], b, first));
        }
        Ok(())
    }

    /// Fills `out` with the terms that the request wants.
    pub(super) fn by_transform(
        &self,
        request: Request,
        [a, b]: [&[u64]; 2],
        out: &mut [u64],
    ) -> Result<()> {
        let slicing = self.slicing();
        buffer::checked_len(request.terms() as u128 * slicing.places as u128)?;
        // Windows would part the slices of a term.
        let reuse = if slicing.count > 1 {
            Reuse::Any
        } else {
            Reuse::Nothing
        };
        let plan = self.plan_for(&request.reusing(reuse, 1));
        let first = Sliced::new(a, slicing);
        let second = (!std::ptr::eq(a, b)).then(|| Sliced::new(b, slicing));
        let operands = [&first, second.as_ref().unwrap_or(&first)].map(Sliced::operand);
        plan.run(operands, &mut |index, run| {
            let len = run.len().div_ceil(slicing.places) * self.limbs();
            self.write_terms(run, &mut out[index * self.limbs()..][..len]);
            Ok(())
        })
    }

    /// Fills `out` with the residues of a product's terms.
    pub(super) fn write_terms(&self, product: Residues<'_>, out: &mut [u64]) {
        let (width, Slicing { places, .. }) = (self.limbs(), self.slicing());
        if let Some((_, bytes)) = product.halves()
            && let half @ 1.. = out.len() / width / 2
        {
            let (low, high) = out.split_at_mut(half * width);
            let later = || self.write_terms(product.range(half * places..usize::MAX), high);
            let first = || self.write_terms(product.range(0..half * places), low);
            return parallel::join(bytes, first, later).0;
        }
        let Some(Short { modulus, weights }) = &self.short else {
            return or_abort(self.join_slices(product, out));
        };
        let weights = &weights[product.primes() + 1 - weights[0].len()];
        product.for_each_in_shares(|k, shares| {
            modulus.combine(&mut out[k * width..], shares, weights)
        });
    }

    /// Each slice of a product is added at its place. The last place of a term is always zero.
    fn join_slices(&self, product: Residues<'_>, out: &mut [u64]) -> Result<()> {
        let Slicing {
            term_limbs: width,
            limbs,
            places,
            ..
        } = self.slicing();
        let len = places * limbs + limbs_for(product.primes());
        let sum = &mut Sum::zero(len)[..len];
        product.for_each_run(&mut |start, values| {
            values.try_for_each(|index, _, slice| {
                let (term, place) = ((start + index) / places, (start + index) % places);
                add(&mut sum[place * limbs..], slice);
                if place == places - 2 {
                    self.modulus
                        .take_residue(&mut out[term * width..][..width], false, sum)?;
                    sum.fill(0);
                }
                Ok(())
            })
        })
    }
}
