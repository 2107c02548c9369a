//! One column of a long product: a sum of products of words, in three registers.

use super::carry::add_with_carry;

/// Three words, from the lowest. They hold 2^64 products.
#[derive(Clone, Copy, Default)]
pub struct Column([u64; 3]);

impl Column {
    #[inline(always)]
    pub fn new(word: u64) -> Self {
        Self([word, 0, 0])
    }

    #[inline(always)]
    pub fn from_words(words: [u64; 3]) -> Self {
        Self(words)
    }

    /// Adds `x·y`.
    #[inline(always)]
    pub fn add_product(&mut self, x: u64, y: u64) {
        // In a run of these, the compiler takes the carries out of the flag to add them up later.
        #[cfg(all(target_arch = "x86_64", not(miri)))]
        // SAFETY: every x86-64 CPU has these instructions, and they touch only the registers named.
        unsafe {
            std::arch::asm!(
                "mul {y}",
                "add {low}, rax",
                "adc {middle}, rdx",
                "adc {high}, 0",
                y = in(reg) y,
                low = inout(reg) self.0[0],
                middle = inout(reg) self.0[1],
                high = inout(reg) self.0[2],
                inout("rax") x => _,
                out("rdx") _,
                options(nomem, nostack),
            );
        }
        #[cfg(not(all(target_arch = "x86_64", not(miri))))]
        {
            let product = u128::from(x) * u128::from(y);
            self.add(Self([product as u64, (product >> 64) as u64, 0]));
        }
    }

    #[inline(always)]
    pub fn add(&mut self, other: Self) {
        let mut carry = false;
        for (word, other) in self.0.iter_mut().zip(other.0) {
            (*word, carry) = add_with_carry(*word, other, carry);
        }
    }

    /// Takes the lowest word off, and leaves what is carried into the next column.
    #[inline(always)]
    pub fn pop(&mut self) -> u64 {
        let [low, middle, high] = self.0;
        self.0 = [middle, high, 0];
        low
    }
}
