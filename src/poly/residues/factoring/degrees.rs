//! Factors by their degrees, in baby steps and giant steps (Kaltofen and Shoup, 1998).
//!
//! An irreducible polynomial divides `x^(p^j) − x^(p^i)` exactly if its degree divides `j − i`. So
//! with l baby steps i, each giant step j finds the factors of l more degrees.

use std::mem::{replace, take};

use super::frobenius::Frobenius;
use crate::buffer::{self, copied};
use crate::error::Result;
use crate::poly::residues::division::exact_quotient;
use crate::poly::residues::divisor::Divisor;
use crate::poly::residues::gcd::gcd;
use crate::poly::ring::{Lists, Ring};
use crate::tuning::modular_polynomials::{GIANT_STEPS_A_GCD, smaller_divisor_pays};

/// Products of factors, each with the one degree of its factors.
type Groups = Vec<(Vec<u64>, usize)>;

/// A search through a monic polynomial, from the lowest degree up.
pub struct DistinctDegrees<'a, R> {
    ring: &'a R,
    /// What is left. It has no factor of up to the degree `done`.
    rest: Vec<u64>,
    done: usize,
    /// A multiple of the rest, and x^p modulo the whole.
    divisor: Divisor,
    image: Vec<u64>,
    /// `x^(p^i)` for i from 0 to l, once they are needed.
    babies: Vec<Vec<u64>>,
    /// The last giant step, and the map to the next.
    giant: Vec<u64>,
    leap: Option<Frobenius>,
}

impl<'a, R: Ring> DistinctDegrees<'a, R> {
    /// For a degree from 1 up. Unless `f` is square-free, only the first group has a meaning.
    pub fn new(ring: &'a R, f: Vec<u64>) -> Result<Self> {
        Ok(Self {
            ring,
            divisor: Divisor::new(ring, &f)?,
            rest: f,
            done: 0,
            image: Vec::new(),
            babies: Vec::new(),
            giant: Vec::new(),
            leap: None,
        })
    }

    /// x^p, modulo a multiple of each group that has several factors.
    pub fn image_of_x(&self) -> &[u64] {
        &self.image
    }

    fn degree(&self) -> usize {
        self.ring.len(&self.rest) - 1
    }

    /// The next groups, at least one, or none at the end.
    pub fn next_groups(&mut self) -> Result<Option<Groups>> {
        let mut groups = Groups::new();
        while groups.is_empty() {
            match self.degree() {
                0 => return Ok(None),
                degree if degree < 2 * (self.done + 1) => {
                    groups.push((replace(&mut self.rest, copied(self.ring.one())?), degree));
                }
                _ if self.done == 0 => self.take_lines(&mut groups)?,
                _ => self.take_interval(&mut groups)?,
            }
        }
        Ok(Some(groups))
    }

    /// Takes what the rest shares with `multiple` out of it.
    fn take_common(&mut self, multiple: &[u64]) -> Result<Vec<u64>> {
        let common = gcd(self.ring, &self.rest, multiple)?;
        self.rest = exact_quotient(self.ring, &self.rest, &common)?;
        Ok(common)
    }

    /// Most polynomials have a root, and some have nothing else. Those need no baby steps.
    fn take_lines(&mut self, groups: &mut Groups) -> Result<()> {
        let (ring, x) = (self.ring, self.ring.x()?);
        self.image = self.divisor.pow(ring, &x, ring.modulus())?;
        let lines = self.take_common(&ring.difference(&self.image, &x)?)?;
        groups.extend((ring.len(&lines) > 1).then_some((lines, 1)));
        self.done = 1;
        Ok(())
    }

    /// Makes the baby steps if there are none, modulo the rest if that has shrunk enough.
    fn prepare(&mut self) -> Result<()> {
        let (ring, degree) = (self.ring, self.degree());
        if smaller_divisor_pays(degree, self.divisor.degree()) {
            (self.divisor, self.leap) = (Divisor::new(ring, &self.rest)?, None);
            for power in self.babies.iter_mut().chain([&mut self.giant]) {
                *power = self.divisor.reduce(ring, take(power))?;
            }
        }
        if self.babies.is_empty() {
            let (steps, divisor) = ((degree / 2 - 1).isqrt() + 1, &self.divisor);
            let image = divisor.reduce(ring, copied(&self.image)?)?;
            let map = Frobenius::new(ring, divisor, &image, 1, steps - 1)?;
            self.babies = vec![ring.x()?, image];
            for last in 1..steps {
                let next = map.apply(ring, divisor, &self.babies[last])?;
                buffer::push(&mut self.babies, next)?;
            }
        }
        Ok(())
    }

    /// Takes out the factors of the next degrees. The first giant steps find the most, so they
    /// share a gcd with fewer others.
    fn take_interval(&mut self, groups: &mut Groups) -> Result<()> {
        self.prepare()?;
        let (ring, divisor, steps) = (self.ring, &self.divisor, self.babies.len() - 1);
        let (first, last) = (self.done / steps, (self.degree() / 2).div_ceil(steps));
        let (mut giants, mut product) = (Vec::new(), copied(ring.one())?);
        for index in first..last.min(first + first.clamp(1, GIANT_STEPS_A_GCD)) {
            let stride = &self.babies[steps];
            self.giant = match &mut self.leap {
                _ if index == 0 => copied(stride)?,
                Some(leap) => leap.apply(ring, divisor, &self.giant)?,
                none => none
                    .insert(Frobenius::new(ring, divisor, stride, steps, last - index)?)
                    .apply(ring, divisor, &self.giant)?,
            };
            let end = (self.degree() / 2).min((index + 1) * steps);
            for degree in (self.done + 1).max(index * steps + 1)..=end {
                let baby = &self.babies[(index + 1) * steps - degree];
                product = divisor.mul(ring, &product, &ring.difference(&self.giant, baby)?)?;
            }
            giants.push(copied(&self.giant)?);
        }

        let mut degree = self.done + 1;
        self.done = (first + giants.len()) * steps;
        let mut found = self.take_common(&product)?;
        while ring.len(&found) > 2 * degree && degree <= self.done {
            let index = (degree - 1) / steps;
            let baby = &self.babies[(index + 1) * steps - degree];
            let group = gcd(
                ring,
                &found,
                &ring.difference(&giants[index - first], baby)?,
            )?;
            if ring.len(&group) > 1 {
                found = exact_quotient(ring, &found, &group)?;
                buffer::push(groups, (group, degree))?;
            }
            degree += 1;
        }
        // Two factors would have twice that degree.
        let degree = ring.len(&found) - 1;
        buffer::extend(groups, (degree > 0).then_some((found, degree)).into_iter())
    }
}
