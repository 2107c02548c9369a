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
    /// The greatest width and the count of each class that has terms, narrowest first. Zeros have none.
    classes: Vec<(usize, usize)>,
}

impl Census {
    pub fn of(terms: &BigTerms<'_>) -> Self {
        let mut classes = vec![(0, 0); terms.widest().max(1).ilog2() as usize + 1];
        for width in terms.iter().map(|term| term.magnitude.len()) {
            if let Some(class) = width.checked_ilog2() {
                let (widest, count) = &mut classes[class as usize];
                (*widest, *count) = (width.max(*widest), *count + 1);
            }
        }
        classes.retain(|&(_, count)| count > 0);
        let len = terms.len();
        Self { len, classes }
    }
}

/// The widths of each pair of classes, and the number of their products.
fn pairs([a, b]: &[Census; 2]) -> impl Iterator<Item = ([usize; 2], f64)> {
    let pair = |x: &(usize, usize), y: &(usize, usize)| ([x.0, y.0], x.1 as f64 * y.1 as f64);
    (a.classes.iter()).flat_map(move |x| b.classes.iter().map(move |y| pair(x, y)))
}

fn is_outside(pair: [usize; 2], widths: [usize; 2]) -> bool {
    pair[0] > widths[0] || pair[1] > widths[1]
}

/// About how many limbs those of `terms` terms that outliers reach will hold.
pub fn outlier_limbs(censuses: &[Census; 2], widths: [usize; 2], terms: usize) -> u128 {
    let outliers = pairs(censuses).filter(|&(pair, _)| is_outside(pair, widths));
    let limbs = outliers.map(|([x, y], count)| (x + y) as f64 / 2.0 * count.min(terms as f64));
    limbs.fold(0.0, f64::max) as u128
}

/// The widest terms of each operand that should share one transform, and the product's cost then.
pub fn dense_widths(
    censuses: &[Census; 2],
    request: &Request,
    may_be_none: bool,
) -> Result<([usize; 2], f64)> {
    let lens = censuses.each_ref().map(|census| census.len);
    let share = request.products() / (lens[0] as f64 * lens[1] as f64);
    let apart = buffer::try_collected(pairs(censuses).map(|(pair, count)| {
        let each = OUTLIER_COST + term_product_cost(pair.map(|width| width as f64));
        Ok((pair, share * count * each))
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
            classes: classes.to_vec(),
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
