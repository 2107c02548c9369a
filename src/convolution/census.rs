//! Which wide coefficients share a transform, and which go term by term. Costs are in cycles.

/// How many of an operand's terms have each width in limbs, to within a factor of two.
#[derive(Clone, Debug)]
pub struct Census {
    len: usize,
    /// The greatest width and the count of each class that has terms, narrowest first. Zeros have none.
    classes: Vec<(usize, usize)>,
}

impl Census {
    pub fn new(widths: impl ExactSizeIterator<Item = usize>) -> Self {
        let (len, mut classes) = (widths.len(), [(0, 0); usize::BITS as usize]);
        for width in widths.filter(|&width| width > 0) {
            let class = &mut classes[width.ilog2() as usize];
            *class = (class.0.max(width), class.1 + 1);
        }
        Self {
            len,
            classes: classes.into_iter().filter(|class| class.1 > 0).collect(),
        }
    }

    /// `len` terms of one width, which is not zero.
    pub fn uniform(len: usize, width: usize) -> Self {
        let classes = vec![(width, len)];
        Self { len, classes }
    }

    pub fn widest(&self) -> usize {
        self.classes.last().map_or(0, |class| class.0)
    }
}

/// What `num-bigint` takes to make and drop one value.
const ALLOCATION: f64 = 100.0;

/// What a product of two integers costs, from their limbs.
fn integer_cost(a: f64, b: f64) -> f64 {
    let quadratic = a * b * if a.min(b) < 12.0 { 2.5 } else { 0.6 };
    quadratic.min(1000.0 + (a + b) * 3.5 * (4.0 + a.min(b).log2()))
}

/// What one transform of all the terms up to these widths costs.
fn dense_cost(a: &Census, b: &Census, [a_width, b_width]: [usize; 2]) -> f64 {
    if a_width == 0 || b_width == 0 {
        return 0.0;
    }
    let (slot, outputs) = ((a_width + b_width) as f64 + 0.5, (a.len + b.len) as f64);
    let on_primes = slot * (600.0 + outputs * (16.0 + 2.0 * slot));
    outputs * ALLOCATION
        + if slot < 13.0 {
            on_primes
        } else {
            integer_cost(a.len as f64 * slot, b.len as f64 * slot)
        }
}

/// The widths of each pair of classes that is multiplied term by term, and the number of products.
fn outliers(a: &Census, b: &Census, widths: [usize; 2]) -> impl Iterator<Item = (f64, f64, f64)> {
    let pairs = a
        .classes
        .iter()
        .flat_map(|x| b.classes.iter().map(move |y| (x, y)));
    let outside = pairs.filter(move |(x, y)| x.0 > widths[0] || y.0 > widths[1]);
    outside.map(|(x, y)| (x.0 as f64, y.0 as f64, x.1 as f64 * y.1 as f64))
}

/// About how many limbs the terms that outliers reach will hold, counting each term once.
pub fn outlier_limbs(a: &Census, b: &Census, widths: [usize; 2]) -> u128 {
    let terms = (a.len + b.len) as f64;
    outliers(a, b, widths)
        .map(|(x, y, count)| ((x + y) / 2.0 * count.min(terms)) as u128)
        .max()
        .unwrap_or(0)
}

/// The widest terms of each operand that share one transform. The rest go term by term,
/// and only this `share` of their products is wanted.
pub fn dense_widths(a: &Census, b: &Census, share: f64, may_be_none: bool) -> [usize; 2] {
    let cost = |widths: [usize; 2]| {
        let each = |(x, y, count): (f64, f64, f64)| {
            share * count * (ALLOCATION + 2.0 * (x + y) + integer_cost(x, y))
        };
        dense_cost(a, b, widths) + outliers(a, b, widths).map(each).sum::<f64>()
    };
    let splits = a
        .classes
        .iter()
        .flat_map(|x| b.classes.iter().map(move |y| [x.0, y.0]));
    let costs = splits
        .chain(may_be_none.then_some([0, 0]))
        .map(|widths| (cost(widths), widths));
    costs
        .min_by(|x, y| x.0.total_cmp(&y.0))
        .map_or([0, 0], |(_, widths)| widths)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn census(classes: &[(usize, usize)]) -> Census {
        let widths = classes
            .iter()
            .flat_map(|&(width, count)| vec![width; count]);
        Census::new(widths.collect::<Vec<_>>().into_iter())
    }

    #[test]
    fn a_few_wide_terms_go_apart_and_many_go_together() {
        let one_huge = census(&[(1, 100_000), (20_000, 1)]);
        assert_eq!(
            dense_widths(&one_huge, &census(&[(1, 1000)]), 1.0, true),
            [1, 1]
        );
        let mixed = census(&[(1, 500), (40, 500)]);
        assert_eq!(dense_widths(&mixed, &mixed, 1.0, true), [40, 40]);
        let tiny = census(&[(2, 2)]);
        assert_eq!(dense_widths(&tiny, &tiny, 1.0, true), [0, 0]);
        assert_eq!(dense_widths(&tiny, &tiny, 1.0, false), [2, 2]);
    }
}
