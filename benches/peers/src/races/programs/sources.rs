//! The programs, written once and compiled for each type.
//!
//! rug's operators on two references give a promise and not a value, so `Z::from` stands around
//! them. Malachite takes no primitive operand, so `word` stands around those. Elsewhere both do nothing.

macro_rules! programs {
    () => {
        /// The first digits of π, by Gibbons's unbounded spigot (2006).
        pub fn spigot(count: usize) -> String {
            let (mut numerator, mut offset, mut denominator) = (Z::from(1), Z::from(0), Z::from(1));
            let (mut digits, mut k) = (String::new(), 0);
            while digits.len() < count {
                k += 1;
                offset += Z::from(&numerator << 1usize);
                offset *= word(2 * k + 1);
                denominator *= word(2 * k + 1);
                numerator *= word(k);
                if numerator > offset {
                    continue;
                }
                let at = |x| (Z::from(&numerator * word(x)) + &offset) / &denominator;
                let digit = at(3);
                if digit == at(4) {
                    digits += &digit.to_string();
                    offset -= digit * &denominator;
                    offset *= word(10);
                    numerator *= word(10);
                }
            }
            digits
        }

        /// `Σ start!/k!` for k past `start` and up to `end`, as a fraction.
        fn split(start: u64, end: u64) -> (Z, Z) {
            if end - start == 1 {
                return (Z::from(1), Z::from(end));
            }
            let middle = start.midpoint(end);
            let ((p, q), (r, s)) = (split(start, middle), split(middle, end));
            (p * &s + r, q * s)
        }

        /// The decimals of e, by binary splitting.
        pub fn e(decimals: usize) -> String {
            let is_enough = |&n: &f64| n * (n / std::f64::consts::E).log10() > decimals as f64;
            let terms = std::iter::successors(Some(8.0), |n| Some(n * 1.02)).find(is_enough);
            let (p, q) = split(1, terms.unwrap() as u64 + 2);
            (p * power(Z::from(10), decimals) / q).to_string()
        }

        pub fn fibonacci_by_sums(n: usize) -> Z {
            let (mut a, mut b) = (Z::from(0), Z::from(1));
            for _ in 0..n {
                a += &b;
                std::mem::swap(&mut a, &mut b);
            }
            a
        }

        pub fn fibonacci_by_doubling(n: usize) -> Z {
            let (mut a, mut b) = (Z::from(0), Z::from(1));
            for bit in (0..=n.ilog2()).rev() {
                let even = (Z::from(&b << 1usize) - &a) * &a;
                let odd = Z::from(&a * &a) + Z::from(&b * &b);
                (a, b) = match n >> bit & 1 {
                    0 => (even, odd),
                    _ => (odd.clone(), even + odd),
                };
            }
            a
        }

        /// The determinant of a matrix of 32-bit values, by Bareiss's fraction-free elimination.
        pub fn determinant(n: usize) -> Z {
            let row = |i| Vec::from_iter((0..n).map(|j| Z::from(mixed(i * n + j) >> 32)));
            let (mut rows, mut divisor) = (Vec::from_iter((0..n).map(row)), Z::from(1));
            while let Some(mut pivots) = rows.pop() {
                let pivot = pivots.pop().unwrap();
                for row in &mut rows {
                    let last = row.pop().unwrap();
                    for (x, above) in row.iter_mut().zip(&pivots) {
                        *x = (Z::from(&*x * &pivot) - Z::from(&last * above)) / &divisor;
                    }
                }
                divisor = pivot;
            }
            divisor
        }

        /// A sum of values that fit a word, with both signs.
        pub fn sum_of_words(count: usize) -> Z {
            let mut sum = Z::from(0);
            for index in 0..count {
                sum += Z::from(mixed(index) >> 24);
            }
            sum
        }

        /// A sum of products of words, which outgrows two.
        pub fn sum_of_products(count: usize) -> Z {
            let mut sum = Z::from(0);
            for index in 0..count {
                sum += Z::from(mixed(2 * index)) * Z::from(mixed(2 * index + 1));
            }
            sum
        }
    };
}
pub(super) use programs;

/// A word that looks random.
#[inline]
pub fn mixed(index: usize) -> i64 {
    let x = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (x ^ x >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) as i64
}
