//! Products by a window of up to eight limbs at a time, whose running sum stays in registers.

use std::arch::asm;

use super::rows::{ADD, OVERWRITE};
use super::token::Adx;

/// The most limbs of a running sum that fit the registers.
pub(super) const WINDOW: usize = 8;

/// Evaluates `$body` with the constant `$n` equal to a width from 1 to [`WINDOW`].
macro_rules! with_width {
    ($width:expr, $n:ident => $body:expr) => {
        with_width!($width, $n => $body; 1 2 3 4 5 6 7)
    };
    ($width:expr, $n:ident => $body:expr; $($each:literal)*) => {
        match $width {
            $($each => { const $n: usize = $each; $body })*
            _ => { const $n: usize = WINDOW; $body }
        }
    };
}
pub(super) use with_width;

impl Adx {
    /// Writes `long·short` to `out`, which has the limbs of both. Neither is empty.
    #[inline(always)]
    pub fn multiply(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        match short.len() {
            1 => self.multiply_by_limb(out, long, short[0]),
            width @ ..=WINDOW => {
                with_width!(width, N => self.pass::<N, OVERWRITE>(out, long, short))
            }
            _ => self.multiply_by_windows(out, long, short),
        }
    }

    #[inline(never)]
    fn multiply_by_limb(self, out: &mut [u64], long: &[u64], limb: u64) {
        out[long.len()] = self.row_of::<OVERWRITE>(out, long, limb, 0);
    }

    #[inline(never)]
    fn multiply_by_windows(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        let (first, windows) = short.split_at((short.len() - 1) % WINDOW + 1);
        self.multiply(out, long, first);
        for (index, window) in windows.chunks_exact(WINDOW).enumerate() {
            self.pass::<WINDOW, ADD>(&mut out[first.len() + index * WINDOW..], long, window);
        }
    }

    /// Writes `a²` to `out`, which has twice its limbs. `a` is not empty.
    #[inline(always)]
    pub fn square(self, out: &mut [u64], a: &[u64]) {
        match a.len() {
            width @ ..=WINDOW => with_width!(width, N => self.short_square::<N>(out, a)),
            _ => self.long_square(out, a),
        }
    }

    #[inline(never)]
    fn short_square<const N: usize>(self, out: &mut [u64], a: &[u64]) {
        let (out, a) = (&mut out[..2 * N], &a[..N]);
        out[0] = 0;
        self.triangle::<OVERWRITE>(out, a);
        self.double_and_add_squares(out, a);
    }

    #[inline(never)]
    fn long_square(self, out: &mut [u64], a: &[u64]) {
        out[0] = 0;
        self.long_triangle::<OVERWRITE>(out, a);
        let mut start = WINDOW;
        while start < a.len() {
            self.long_triangle::<ADD>(&mut out[2 * start..], &a[start..]);
            start += WINDOW;
        }
        self.double_and_add_squares(out, a);
    }

    /// Multiplies `long` by `N` limbs, with the running sum in registers. Only the first
    /// `long.len()` limbs of `out` are added to: the next `N` are overwritten.
    #[inline(never)]
    fn pass<const N: usize, const MODE: u8>(self, out: &mut [u64], long: &[u64], short: &[u64]) {
        let (low, high) = out[..long.len() + N].split_at_mut(long.len());
        let (short, mut sum) = (&short[..N], [0; WINDOW]);
        for (place, &limb) in low.iter_mut().zip(long) {
            self.step::<N, MODE>(place, &mut sum, short, limb);
        }
        high.copy_from_slice(&sum[..N]);
    }

    #[inline(never)]
    fn long_triangle<const MODE: u8>(self, out: &mut [u64], a: &[u64]) {
        self.triangle::<MODE>(out, a);
    }

    /// As [`pass`](Self::pass), for the products `a[i]·a[j]` with `i < j` and `i < WINDOW`.
    /// The window grows by a limb each step until it is full.
    #[inline(always)]
    fn triangle<const MODE: u8>(self, out: &mut [u64], a: &[u64]) {
        let (low, high) = out[..2 * a.len()].split_at_mut(a.len());
        let mut sum = [0; WINDOW];
        macro_rules! grow {
            ($($width:literal)*) => {$(
                if a.len() == $width {
                    return high.copy_from_slice(&sum[..$width]);
                }
                self.step::<$width, MODE>(&mut low[$width], &mut sum, a, a[$width]);
            )*};
        }
        grow!(1 2 3 4 5 6 7);
        for (place, &limb) in low[WINDOW..].iter_mut().zip(&a[WINDOW..]) {
            self.step::<WINDOW, MODE>(place, &mut sum, a, limb);
        }
        high[..WINDOW].copy_from_slice(&sum);
    }

    /// Adds `short[..N]·factor` to `sum[..N]`, and shifts the lowest limb out into `place`.
    ///
    /// With B = 2^64, the total is at most `(B^N − 1)·(B − 1) + (B^N − 1) + (B − 1)`, which is
    /// `B^(N + 1) − 1`: nothing is carried out of the top.
    #[inline(always)]
    pub(super) fn step<const N: usize, const MODE: u8>(
        self,
        place: &mut u64,
        sum: &mut [u64; WINDOW],
        short: &[u64],
        factor: u64,
    ) {
        // A limb moves down by being added to the high half of the product below it.
        macro_rules! step {
            ($($index:literal: $below:literal $limb:ident,)* top $top:literal) => {
                asm!(
                    "xor {low:e}, {low:e}",
                    ".if {adds}",
                    "adox {out}, {s0}",
                    ".else",
                    "mov {out}, {s0}",
                    ".endif",
                    "mulx {s0}, {low}, [{short}]",
                    "adcx {out}, {low}",
                    $(
                        concat!("adox {s", $below, "}, {s", $index, "}"),
                        concat!("mulx {s", $index, "}, {low}, [{short} + 8*", $index, "]"),
                        concat!("adcx {s", $below, "}, {low}"),
                    )*
                    "mov {low:e}, 0",
                    concat!("adox {s", $top, "}, {low}"),
                    concat!("adcx {s", $top, "}, {low}"),
                    s0 = inout(reg) sum[0],
                    $($limb = inout(reg) sum[$index],)*
                    out = inout(reg) if MODE == ADD { *place } else { factor } => *place,
                    low = out(reg) _,
                    short = in(reg) short[..N].as_ptr(),
                    in("rdx") factor,
                    adds = const (MODE == ADD) as u8,
                    options(pure, readonly, nostack),
                )
            };
        }
        // SAFETY: the token proves the instructions, and they read `short[..N]` alone.
        unsafe {
            match N {
                1 => step!(top 0),
                2 => step!(1: 0 s1, top 1),
                3 => step!(1: 0 s1, 2: 1 s2, top 2),
                4 => step!(1: 0 s1, 2: 1 s2, 3: 2 s3, top 3),
                5 => step!(1: 0 s1, 2: 1 s2, 3: 2 s3, 4: 3 s4, top 4),
                6 => step!(1: 0 s1, 2: 1 s2, 3: 2 s3, 4: 3 s4, 5: 4 s5, top 5),
                7 => step!(1: 0 s1, 2: 1 s2, 3: 2 s3, 4: 3 s4, 5: 4 s5, 6: 5 s6, top 6),
                _ => step!(1: 0 s1, 2: 1 s2, 3: 2 s3, 4: 3 s4, 5: 4 s5, 6: 5 s6, 7: 6 s7, top 7),
            }
        }
    }

    /// Turns `out` into `2·out + Σ a[i]²·2^(128·i)`, which must fit it.
    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() == 2 * a.len());
        macro_rules! square {
            ($index:literal) => {
                concat!(
                    "mov rdx, [{a} + 8*",
                    $index,
                    "]\n",
                    "mulx rdx, {low}, rdx\n",
                    "mov {limb}, [{out} + 16*",
                    $index,
                    "]\n",
                    "adcx {limb}, {limb}\n adox {limb}, {low}\n",
                    "mov [{out} + 16*",
                    $index,
                    "], {limb}\n",
                    "mov {limb}, [{out} + 16*",
                    $index,
                    " + 8]\n",
                    "adcx {limb}, {limb}\n adox {limb}, rdx\n",
                    "mov [{out} + 16*",
                    $index,
                    " + 8], {limb}",
                )
            };
        }
        // SAFETY: the token proves the instructions. An odd limb of `a` goes first, and then the
        // loop takes two a turn, each with two of `out`. `lea` and `jrcxz` keep both carries.
        unsafe {
            asm!(
                "test {low:e}, 1",
                "jz 3f",
                square!(0),
                "lea {a}, [{a} + 8]",
                "lea {out}, [{out} + 16]",
                "jmp 3f",
                "2:",
                square!(0),
                square!(1),
                "lea {a}, [{a} + 16]",
                "lea {out}, [{out} + 32]",
                "lea rcx, [rcx - 1]",
                "3:",
                "jrcxz 4f",
                "jmp 2b",
                "4:",
                a = inout(reg) a.as_ptr() => _,
                out = inout(reg) out.as_mut_ptr() => _,
                low = inout(reg) a.len() => _,
                limb = out(reg) _,
                inout("rcx") a.len() / 2 => _,
                out("rdx") _,
                options(nostack),
            );
        }
    }
}
