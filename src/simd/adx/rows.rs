//! Products by one limb.

use std::arch::asm;

use super::token::Adx;

/// What a row does with the limbs that it finds in its place.
pub(super) const OVERWRITE: u8 = 0;
pub(super) const ADD: u8 = 1;
const SUBTRACT: u8 = 2;

impl Adx {
    /// Turns `a` into `a·factor + carry`. Returns the limb carried out.
    #[inline]
    pub fn scale(self, a: &mut [u64], factor: u64, carry: u64) -> u64 {
        let start = a.as_mut_ptr();
        // SAFETY: both pointers are `a`.
        unsafe { self.row::<OVERWRITE>(start, start, a.len(), factor, carry) }
    }

    /// Adds `b·factor + carry` to the first `b.len()` limbs of `a`. Returns the limb carried out.
    #[inline]
    pub fn add_multiple(self, a: &mut [u64], b: &[u64], factor: u64, carry: u64) -> u64 {
        self.row_of::<ADD>(a, b, factor, carry)
    }

    /// Subtracts `b·factor` from the first `b.len()` limbs of `a`. Returns the limb borrowed.
    #[inline]
    pub fn sub_multiple(self, a: &mut [u64], b: &[u64], factor: u64) -> u64 {
        self.row_of::<SUBTRACT>(a, b, factor, 0)
    }

    #[inline(always)]
    pub(super) fn row_of<const MODE: u8>(
        self,
        a: &mut [u64],
        b: &[u64],
        factor: u64,
        carry: u64,
    ) -> u64 {
        // SAFETY: both slices have `b.len()` limbs, and they are apart.
        unsafe {
            self.row::<MODE>(
                a[..b.len()].as_mut_ptr(),
                b.as_ptr(),
                b.len(),
                factor,
                carry,
            )
        }
    }

    /// Puts `source·factor + carry` into `out` as `MODE` says, and returns what is left over.
    ///
    /// # Safety
    /// Both pointers are valid for `len` limbs, and are either equal or apart.
    #[inline(always)]
    unsafe fn row<const MODE: u8>(
        self,
        mut out: *mut u64,
        mut source: *const u64,
        len: usize,
        factor: u64,
        mut carry: u64,
    ) -> u64 {
        // To subtract is to add the complement and 1. A carry out then means no borrow.
        // Two registers take turns to hold the high half of the last product.
        macro_rules! block {
            ($($index:literal $below:literal $above:literal),* $(; $last:literal)?) => {
                asm!(
                    "xor {low:e}, {low:e}",
                    ".if {subtracts}",
                    "stc",
                    ".endif",
                    $(
                        concat!("mulx {", $above, "}, {low}, [{source} + 8*", $index, "]"),
                        concat!("adox {low}, {", $below, "}"),
                        ".if {subtracts}",
                        "not {low}",
                        ".endif",
                        ".if {reads}",
                        concat!("adcx {low}, [{out} + 8*", $index, "]"),
                        ".endif",
                        concat!("mov [{out} + 8*", $index, "], {low}"),
                    )*
                    $($last,)?
                    "mov {low:e}, 0",
                    "adox {carry}, {low}",
                    ".if {subtracts}",
                    "sbb {carry}, -1",
                    ".elseif {reads}",
                    "adc {carry}, 0",
                    ".endif",
                    carry = inout(reg) carry,
                    high = out(reg) _,
                    out = in(reg) out,
                    source = in(reg) source,
                    low = out(reg) _,
                    in("rdx") factor,
                    reads = const (MODE != OVERWRITE) as u8,
                    subtracts = const (MODE == SUBTRACT) as u8,
                    options(nostack),
                );
                let limbs = [$($index),*].len();
                (out, source) = (out.add(limbs), source.add(limbs));
            };
        }
        // SAFETY: the token proves the instructions, and the blocks' lengths add up to `len`.
        unsafe {
            if len & 1 != 0 {
                block!(0 "carry" "high"; "mov {carry}, {high}");
            }
            if len & 2 != 0 {
                block!(0 "carry" "high", 1 "high" "carry");
            }
            if len & 4 != 0 {
                block!(0 "carry" "high", 1 "high" "carry", 2 "carry" "high", 3 "high" "carry");
            }
            for _ in 0..len / 8 {
                block!(0 "carry" "high", 1 "high" "carry", 2 "carry" "high", 3 "high" "carry", 4 "carry" "high", 5 "high" "carry", 6 "carry" "high", 7 "high" "carry");
            }
        }
        carry
    }
}
