//! Sums of words that keep their carry in the CPU's flag.

/// `a + b + carry`, and the next carry.
#[inline(always)]
pub fn add_with_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        // SAFETY: every x86-64 CPU has the instruction. Newer compilers know that.
        #[allow(unused_unsafe)]
        let carry = unsafe { std::arch::x86_64::_addcarry_u64(carry.into(), a, b, &mut sum) };
        (sum, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let sum = u128::from(a) + u128::from(b) + u128::from(carry);
        (sum as u64, sum >> 64 != 0)
    }
}

/// `a − b − borrow`, and the next borrow.
#[inline(always)]
pub fn sub_with_borrow(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut rest = 0;
        // SAFETY: as for the sum.
        #[allow(unused_unsafe)]
        let borrow = unsafe { std::arch::x86_64::_subborrow_u64(borrow.into(), a, b, &mut rest) };
        (rest, borrow != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (difference, carry) = add_with_carry(a, !b, !borrow);
        (difference, !carry)
    }
}
