//! Estrin's scheme (1960): a polynomial's value from those of its halves, `low + x^n·high`.

use crate::error::Result;

/// The length, at most `longest`, of runs that cut `len` terms into a balanced tree.
pub fn run_len(len: usize, longest: usize) -> usize {
    len.div_ceil(len.div_ceil(longest).next_power_of_two())
}

/// The value at `x` of the polynomial with these coefficients. Each round halves their number.
pub fn by_halves<T: Default>(
    mut values: Vec<T>,
    mut x: T,
    multiply: impl Fn(&T, &T) -> Result<T>,
    add: impl Fn(T, T) -> Result<T>,
) -> Result<T> {
    while values.len() > 1 {
        for pair in 0..values.len().div_ceil(2) {
            let low = std::mem::take(&mut values[2 * pair]);
            values[pair] = match values.get_mut(2 * pair + 1).map(std::mem::take) {
                Some(high) => add(multiply(&high, &x)?, low)?,
                None => low,
            };
        }
        values.truncate(values.len().div_ceil(2));
        if values.len() > 1 {
            x = multiply(&x, &x)?;
        }
    }
    Ok(values.pop().unwrap_or_default())
}
