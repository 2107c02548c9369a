//! The tables for one domain, which all plans on it share whatever their shifts.

use std::sync::{Arc, Weak};

use super::bluestein::Bluestein;
use super::domain::Domain;
use super::job::Job;
use super::power_of_two::PowerOfTwo;
use crate::cache::Shared;
use crate::error::Result;
use crate::modular::{Words, WordsMut};

/// How many of the newest routes can be found again. Only their plans keep them alive.
const REMEMBERED: usize = 64;

type Entry = Option<(Domain, Weak<Route>)>;

/// Newest first.
static LIVING: Shared<[Entry; REMEMBERED]> = Shared::new([const { None }; _]);

#[allow(clippy::large_enum_variant, reason = "it lives behind an `Arc`")]
pub enum Route {
    PowerOfTwo(PowerOfTwo),
    Bluestein(Bluestein),
}

impl Route {
    /// The route of a plan that is still alive, or a new one.
    pub fn shared(domain: &Domain) -> Result<Arc<Self>> {
        let find = |living: &mut [Entry; REMEMBERED]| {
            let mut routes = living.iter().flatten().filter(|entry| entry.0 == *domain);
            routes.find_map(|entry| entry.1.upgrade())
        };
        if let Some(route) = LIVING.with(find).flatten() {
            return Ok(route);
        }
        let route = Arc::new(match domain.len.is_power_of_two() && domain.len >= 4 {
            true => Self::PowerOfTwo(PowerOfTwo::new(domain)),
            false => Self::Bluestein(Bluestein::new(domain)?),
        });
        LIVING.with(|living| {
            let is_free = |entry: &Entry| {
                entry
                    .as_ref()
                    .is_none_or(|entry| entry.1.strong_count() == 0)
            };
            let last = living.iter().position(is_free).unwrap_or(REMEMBERED - 1);
            living[..=last].rotate_right(1);
            living[0] = Some((*domain, Arc::downgrade(&route)));
        });
        Ok(route)
    }

    /// Does a job on `out`. An extension starts from `source`.
    #[inline]
    pub fn run(&self, job: Job<'_>, source: Option<Words<'_>>, out: WordsMut<'_>) -> Result<()> {
        match self {
            Self::PowerOfTwo(plan) => plan.run(job, source, out),
            Self::Bluestein(plan) => plan.run(job, source, out),
        }
    }

    /// Multiplies each word of `out` by that of `b`, or adds to it the product of `a`'s and `b`'s.
    #[inline]
    pub fn multiply_pointwise(&self, out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>) {
        match self {
            Self::PowerOfTwo(plan) => plan.multiply_pointwise(out, a, b),
            Self::Bluestein(plan) => plan.multiply_pointwise(out, a, b),
        }
    }
}
