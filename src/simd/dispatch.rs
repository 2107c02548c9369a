//! The back end in use: chosen once, at run time, and entered through its token.

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::neon::Neon;
use super::portable::Portable;
use super::vector::Cpu;
#[cfg(target_arch = "x86_64")]
use super::{adx::Adx, avx2::Avx2, avx512::Avx512};
use crate::cache::Once;

/// The token of a back end that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub enum Backend {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(Neon),
}

/// Evaluates `$body` with `$cpu` bound to the token of the back end in use, or of the one given.
macro_rules! with_cpu {
    (|$cpu:ident| $body:expr) => {
        $crate::simd::dispatch::with_cpu!($crate::simd::dispatch::Backend::current(), |$cpu| $body)
    };
    ($backend:expr, |$cpu:ident| $body:expr) => {
        match $backend {
            $crate::simd::dispatch::Backend::Portable($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::dispatch::Backend::Avx2($cpu) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::dispatch::Backend::Avx512($cpu) => $body,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::simd::dispatch::Backend::Neon($cpu) => $body,
        }
    };
}
pub(crate) use with_cpu;

impl Backend {
    /// Every back end that this CPU can run, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Neon::detect().map(Self::Neon),
            Some(Self::Portable(Portable)),
        ];
        candidates.into_iter().flatten()
    }

    /// The back end that `EXACT_NTT_BACKEND` names, if this CPU has it, or else the fastest.
    #[inline]
    pub fn current() -> Self {
        static CURRENT: Once<Backend> = Once::new();
        *CURRENT.get_or_make(Self::wanted)
    }

    #[cold]
    fn wanted() -> Self {
        let wanted = std::env::var("EXACT_NTT_BACKEND").unwrap_or_default();
        let named = Self::available().find(|backend| backend.name() == wanted);
        (named.or_else(|| Self::available().next())).unwrap_or(Self::Portable(Portable))
    }

    pub fn name(self) -> &'static str {
        fn name_of<C: Cpu>(_: C) -> &'static str {
            C::NAME
        }
        with_cpu!(self, |cpu| name_of(cpu))
    }
}

/// The name of the back end in use: `"portable"`, `"avx2"`, `"avx512"` or `"neon"`.
///
/// It is the fastest that the CPU has, chosen once for the process. The environment variable
/// `EXACT_NTT_BACKEND` caps it; a name that is unknown, or that the CPU lacks, is ignored.
///
/// ```
/// assert!(["portable", "avx2", "avx512", "neon"].contains(&exact_ntt::backend()));
/// ```
pub fn backend() -> &'static str {
    Backend::current().name()
}

#[cfg(target_arch = "x86_64")]
static ADX: Once<Option<Adx>> = Once::new();

/// The token for limb products in assembly, unless the CPU lacks ADX or the back end is portable.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn adx() -> Option<Adx> {
    *ADX.get_or_make(|| match Backend::current() {
        Backend::Portable(_) => None,
        _ => Adx::detect(),
    })
}

/// What [`adx`] gave, if it has been asked. This calls nothing, so its caller saves no registers.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn known_adx() -> Option<Adx> {
    *ADX.get()?
}

/// Runs an `#[inline(always)]` closure of plain loops, which the compiler may then vectorise.
#[inline(always)]
pub fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    with_cpu!(|cpu| cpu.run(kernel))
}
