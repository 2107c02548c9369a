//! Polynomials modulo m, term by term on `num-bigint`.

use exact_ntt::Int;
use exact_ntt::poly::ModPoly;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::common::words;

pub type Poly = ModPoly<Int>;
pub type Terms = Vec<BigInt>;

/// The integers modulo this. Its polynomials are trimmed.
#[derive(Clone, Debug)]
pub struct Ring(pub BigInt);

/// `2^bits + offset`.
pub fn near(bits: u32, offset: i64) -> Ring {
    Ring((BigInt::from(1) << bits) + offset)
}

pub fn word(modulus: u64) -> Ring {
    Ring(modulus.into())
}

/// Primes for each field of lanes, and with few and many small factors in p − 1.
pub fn word_primes() -> Vec<Ring> {
    let primes = [
        2,
        3,
        7,
        257,
        998_244_353,
        1_000_000_007,
        (1 << 31) - 1,
        (1 << 32) - 5,
        (1 << 61) - 1,
        !0 - 58,
    ];
    primes.map(word).to_vec()
}

/// Primes of two limbs, with a short and a full top limb, of the most that stay whole, and in slices.
pub fn big_primes() -> Vec<Ring> {
    vec![
        near(64, 13),
        near(128, -159),
        near(255, -19),
        near(521, -1),
        near(607, -1),
    ]
}

pub fn terms(f: &Poly) -> Terms {
    big(f.coefficients())
}

pub fn big(values: &[Int]) -> Terms {
    Vec::from_iter(values.iter().cloned().map(BigInt::from))
}

pub fn ints(values: &[BigInt]) -> Vec<Int> {
    Vec::from_iter(values.iter().cloned().map(Int::from))
}

impl Ring {
    pub fn int(&self) -> Int {
        self.0.clone().into()
    }

    pub fn poly(&self, terms: &[BigInt]) -> Poly {
        ModPoly::new(ints(terms), self.int()).unwrap()
    }

    pub fn reduced(&self, terms: impl IntoIterator<Item = impl Into<BigInt>>) -> Terms {
        let mut terms = Terms::from_iter(terms.into_iter().map(|x| x.into().mod_floor(&self.0)));
        while terms.pop_if(|top| *top == BigInt::ZERO).is_some() {}
        terms
    }

    /// Exactly `len` residues, with no pattern but that every seventh is the largest.
    pub fn random(&self, seed: u64, len: usize) -> Terms {
        let width = self.0.bits() as usize / 64 + 2;
        let value = |limbs: &[u64]| BigInt::from(Int::from_limbs(limbs.to_vec())) % &self.0;
        let mut terms = Terms::from_iter(words(seed, len * width).chunks(width).map(value));
        (terms.iter_mut().skip(seed as usize % 7).step_by(7)).for_each(|term| *term = &self.0 - 1);
        terms
    }

    pub fn monic(&self, seed: u64, degree: usize) -> Terms {
        self.reduced([self.random(seed, degree), vec![1.into()]].concat())
    }

    /// `a + factor·b`.
    pub fn add(&self, a: &[BigInt], factor: impl Into<BigInt>, b: &[BigInt]) -> Terms {
        let (factor, term) = (factor.into(), |f: &[BigInt], k| {
            f.get(k).cloned().unwrap_or(BigInt::ZERO)
        });
        self.reduced((0..a.len().max(b.len())).map(|k: usize| term(a, k) + &factor * term(b, k)))
    }

    /// `a·b` modulo `x^len`.
    pub fn low(&self, a: &[BigInt], b: &[BigInt], len: usize) -> Terms {
        let mut sums = vec![BigInt::ZERO; len.min(a.len() + b.len())];
        for (i, x) in a.iter().enumerate().take(len) {
            (sums[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
        }
        self.reduced(sums)
    }

    pub fn mul(&self, a: &[BigInt], b: &[BigInt]) -> Terms {
        self.low(a, b, usize::MAX)
    }

    pub fn value(&self, f: &[BigInt], x: &BigInt) -> BigInt {
        f.iter().rfold(BigInt::ZERO, |sum, term| {
            (sum * x + term).mod_floor(&self.0)
        })
    }

    pub fn div_rem(&self, a: &[BigInt], b: &[BigInt]) -> (Terms, Terms) {
        let (unit, degree) = (b[b.len() - 1].modinv(&self.0).unwrap(), b.len() - 1);
        let (mut rest, mut quotient) = (
            a.to_vec(),
            vec![BigInt::ZERO; a.len().saturating_sub(degree)],
        );
        for (k, term) in quotient.iter_mut().enumerate().rev() {
            *term = (&rest[k + degree] * &unit).mod_floor(&self.0);
            (rest[k..].iter_mut().zip(b)).for_each(|(x, y)| *x -= &*term * y);
        }
        (self.reduced(quotient), self.reduced(rest))
    }

    pub fn mul_mod(&self, a: &[BigInt], b: &[BigInt], f: &[BigInt]) -> Terms {
        self.div_rem(&self.mul(a, b), f).1
    }

    pub fn pow_mod(&self, base: &[BigInt], exponent: &BigInt, f: &[BigInt]) -> Terms {
        (0..exponent.bits()).rfold(self.div_rem(&[1.into()], f).1, |root, bit| {
            let square = self.mul_mod(&root, &root, f);
            if exponent.bit(bit) {
                self.mul_mod(&square, base, f)
            } else {
                square
            }
        })
    }

    /// Each of Euclid's remainders, down to zero, with its cofactors.
    pub fn remainders(&self, a: &[BigInt], b: &[BigInt]) -> Vec<[Terms; 3]> {
        let one = || vec![1.into()];
        let mut rows = vec![[a.to_vec(), one(), vec![]], [b.to_vec(), vec![], one()]];
        while let [.., before, last] = &rows[..]
            && !last[0].is_empty()
        {
            let quotient = self.div_rem(&before[0], &last[0]).0;
            rows.push([0, 1, 2].map(|k| self.add(&before[k], -1, &self.mul(&quotient, &last[k]))));
        }
        rows
    }

    /// The determinant of Sylvester's matrix, by elimination modulo a prime.
    pub fn resultant(&self, a: &[BigInt], b: &[BigInt]) -> BigInt {
        if a.is_empty() || b.is_empty() {
            return BigInt::ZERO;
        }
        let (size, mut rows) = (a.len() + b.len() - 2, Vec::new());
        for (f, count) in [(a, b.len() - 1), (b, a.len() - 1)] {
            for shift in 0..count {
                let mut row = vec![BigInt::ZERO; size];
                (row[shift..].iter_mut().zip(f.iter().rev())).for_each(|(x, y)| x.clone_from(y));
                rows.push(row);
            }
        }
        let mut determinant = BigInt::from(1);
        for k in 0..size {
            let Some(pivot) = (k..size).find(|&row| rows[row][k] != BigInt::ZERO) else {
                return BigInt::ZERO;
            };
            rows.swap(k, pivot);
            let (top, unit) = (rows[k].clone(), rows[k][k].modinv(&self.0).unwrap());
            determinant *= &top[k] * if pivot == k { 1 } else { -1 };
            for row in &mut rows[k + 1..] {
                let factor = &row[k] * &unit;
                (row.iter_mut().zip(&top))
                    .for_each(|(x, y)| *x = (&*x - &factor * y).mod_floor(&self.0));
            }
        }
        determinant.mod_floor(&self.0)
    }

    /// Ben-Or's test: no factor is shared with any `x^(p^k) − x`, up to half the degree.
    pub fn is_irreducible(&self, f: &[BigInt]) -> bool {
        let x = self.reduced([0, 1]);
        let mut power = x.clone();
        f.len() > 1
            && (0..(f.len() - 1) / 2).all(|_| {
                power = self.pow_mod(&power, &self.0, f);
                let rows = self.remainders(f, &self.add(&power, -1, &x));
                rows[rows.len() - 2][0].len() == 1
            })
    }
}
