//! Sums of words that keep their carry in the CPU's flag, and the CPU's own long division.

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

/// Writes `a + b` to `out`, or `a − b`, and returns the carry or the borrow. An operand that is
/// `None` is `out` itself, and any other is no shorter.
#[inline(always)]
pub fn carry_chain<const SUBTRACTS: bool>(out: &mut [u64], operands: [Option<&[u64]>; 2]) -> bool {
    let len = out.len();
    // The compiler takes the carry out of the flag at each turn of a loop.
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    {
        let out = out.as_mut_ptr();
        let [a, b] =
            operands.map(|limbs| limbs.map_or(out.cast_const(), |limbs| limbs[..len].as_ptr()));
        let carry: u8;
        macro_rules! limb {
            ($offset:literal) => {
                concat!(
                    "mov {limb}, [{a} + 8*{place} + ",
                    $offset,
                    "]\n",
                    ".if {subtracts}\n sbb {limb}, [{b} + 8*{place} + ",
                    $offset,
                    "]\n",
                    ".else\n adc {limb}, [{b} + 8*{place} + ",
                    $offset,
                    "]\n .endif\n",
                    "mov [{out} + 8*{place} + ",
                    $offset,
                    "], {limb}",
                )
            };
        }
        // SAFETY: single limbs, a run of four and runs of eight add up to `len`, within the three
        // slices. `lea`, `inc` and `dec` keep the carry.
        unsafe {
            std::arch::asm!(
                "test {ones}, {ones}",
                "jz 3f",
                "2:",
                limb!(0),
                "inc {place}",
                "dec {ones}",
                "jnz 2b",
                "3:",
                "dec {four}",
                "js 6f",
                limb!(0), limb!(8), limb!(16), limb!(24),
                "lea {place}, [{place} + 4]",
                "6:",
                "dec {eights}",
                "js 5f",
                "4:",
                limb!(0), limb!(8), limb!(16), limb!(24),
                limb!(32), limb!(40), limb!(48), limb!(56),
                "lea {place}, [{place} + 8]",
                "dec {eights}",
                "jns 4b",
                "5:",
                "setc {carry}",
                out = in(reg) out,
                a = in(reg) a,
                b = in(reg) b,
                place = inout(reg) 0usize => _,
                ones = inout(reg) len % 4 => _,
                four = inout(reg) len / 4 % 2 => _,
                eights = inout(reg) len / 8 => _,
                limb = out(reg) _,
                carry = lateout(reg_byte) carry,
                subtracts = const SUBTRACTS as u8,
                options(nostack),
            );
        }
        carry != 0
    }
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    {
        let step = if SUBTRACTS {
            sub_with_borrow
        } else {
            add_with_carry
        };
        let (operands, mut carry) = (
            operands.map(|limbs| limbs.map(|limbs| &limbs[..len])),
            false,
        );
        for (place, limb) in out.iter_mut().enumerate() {
            let [a, b] = operands.map(|limbs| limbs.map_or(*limb, |limbs| limbs[place]));
            (*limb, carry) = step(a, b, carry);
        }
        carry
    }
}

/// The quotient and the remainder of `high·2^64 + low`, where `high` is under the divisor.
#[inline(always)]
pub fn divide_wide(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    assert!(high < divisor);
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    {
        let (quotient, rest);
        // SAFETY: the quotient fits a word, so the instruction does not trap.
        unsafe {
            std::arch::asm!(
                "div {divisor}",
                divisor = in(reg) divisor,
                inout("rax") low => quotient,
                inout("rdx") high => rest,
                options(nomem, nostack),
            );
        }
        (quotient, rest)
    }
    #[cfg(not(all(target_arch = "x86_64", not(miri))))]
    {
        let quotient = ((u128::from(high) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
        (quotient, low.wrapping_sub(quotient.wrapping_mul(divisor)))
    }
}
