//! Which big coefficients share a transform, and which are outliers that go term by term.

use super::costs::{dense_method, term_product_cost};
use super::terms::BigTerms;
use crate::buffer;
use crate::error::Result;
use crate::product::Request;
use crate::tuning::integer_polynomials::OUTLIER_COST;

/// How many of an operand's terms have each width in limbs, to within a factor of two.
#[derive(Clone, Debug)]
pub struct Census {
    len: usize,
    /// Those that have terms, narrowest first. Zeros have none.
    classes: Vec<Class>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Class {
    widest: usize,
    count: usize,
    lowest_degree: usize,
}

impl Census {
    pub fn of(terms: &BigTerms<'_>) -> Self {
        let mut classes = vec![Class::default(); terms.widest().max(1).ilog2() as usize + 1];
        for (degree, term) in terms.iter().enumerate().rev() {
            if let Some(index) = term.magnitude.len().checked_ilog2() {
                let class = &mut classes[index as usize];
                class.widest = class.widest.max(term.magnitude.len());
                (class.count, class.lowest_degree) = (class.count + 1, degree);
            }
        }
        classes.retain(|class| class.count > 0);
        let len = terms.len();
        Self { len, classes }
    }
}

/// The widths of each pair of classes, and about how many of their products are wanted.
fn pairs<'a>(
    [a, b]: &'a [Census; 2],
    request: &Request,
) -> impl Iterator<Item = ([usize; 2], f64)> + use<'a> {
    let (share, end) = (
        request.products() / (a.len as f64 * b.len as f64),
        request.wanted.end,
    );
    let pair = move |x: &Class, y: &Class| {
        // A class that starts late meets few terms before the end.
        let met = end.saturating_sub(x.lowest_degree + y.lowest_degree) as f64;
        let count = x.count.min(y.count) as f64 * met.min(share * x.count.max(y.count) as f64);
        ([x.widest, y.widest], count)
    };
    (a.classes.iter()).flat_map(move |x| b.classes.iter().map(move |y| pair(x, y)))
}

fn is_outside(pair: [usize; 2], widths: [usize; 2]) -> bool {
    pair[0] > widths[0] || pair[1] > widths[1]
}

/// The widest terms of each operand that should share one transform, and the product's cost then.
pub fn dense_widths(
    censuses: &[Census; 2],
    request: &Request,
    may_be_none: bool,
) -> Result<([usize; 2], f64)> {
    let lens = censuses.each_ref().map(|census| census.len);
    let apart = buffer::try_collected(pairs(censuses, request).map(|(pair, count)| {
        let each = OUTLIER_COST + term_product_cost(pair.map(|width| width as f64));
        Ok((pair, count * each))
    }))?;
    let cost = |widths: [usize; 2]| {
        let outliers = apart.iter().filter(|&&(pair, _)| is_outside(pair, widths));
        let together = match widths {
            [0, 0] => 0.0,
            _ => {
                let bits = widths.map(|width| 64 * width as u64);
                dense_method(request, lens, bits, bits[0] + bits[1]).1
            }
        };
        together + outliers.map(|&(_, cost)| cost).sum::<f64>()
    };
    let splits = (apart.iter().map(|&(pair, _)| pair)).chain(may_be_none.then_some([0, 0]));
    let cheapest = (splits.map(|widths| (widths, cost(widths)))).min_by(|x, y| x.1.total_cmp(&y.1));
    Ok(cheapest.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each operand has at least 1000 terms, and those of no class are zeros.
    fn widths(classes: [&[(usize, usize)]; 2], may_be_none: bool) -> [usize; 2] {
        let censuses = classes.map(|classes| Census {
            len: 1000.max(classes.iter().map(|&(_, count)| count).sum()),
            classes: Vec::from_iter(classes.iter().map(|&(widest, count)| Class {
                widest,
                count,
                lowest_degree: 0,
            })),
        });
        let request = Request::whole(censuses[0].len, censuses[1].len);
        dense_widths(&censuses, &request, may_be_none).unwrap().0
    }

    #[test]
    fn a_few_wide_terms_go_apart_and_many_go_together() {
        assert_eq!(
            widths([&[(1, 100_000), (20_000, 1)], &[(1, 1000)]], true),
            [1, 1]
        );
        assert_eq!(widths([&[(1, 500), (40, 500)]; 2], true), [40, 40]);
        assert_eq!(widths([&[(2, 2)]; 2], true), [0, 0]);
        assert_eq!(widths([&[(2, 2)]; 2], false), [2, 2]);
    }
}
