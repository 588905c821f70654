//! Which vector instructions to use.

#[cfg(feature = "simd")]
use fearless_simd::{Level, dispatch};

/// A level of vector instructions that this processor has, or the portable code.
#[derive(Clone, Copy, Debug)]
pub struct Cpu {
    /// `None` also for levels that have no byte shuffle.
    #[cfg(feature = "simd")]
    pub(crate) level: Option<Level>,
}

impl Cpu {
    const PORTABLE: Self = Self {
        #[cfg(feature = "simd")]
        level: None,
    };
}

#[cfg(feature = "simd")]
impl Cpu {
    /// The fastest level: detected with `std`, and otherwise what the build's target promises.
    #[inline]
    pub fn best() -> Self {
        let level = Level::try_detect().unwrap_or(Level::baseline());
        let has_shuffles = core::cfg_select! {
            any(target_arch = "x86", target_arch = "x86_64") => level.as_sse4_2().is_some(),
            _ => !level.is_fallback(),
        };
        Self { level: has_shuffles.then_some(level) }
    }

    /// Every level that this processor can run, for tests.
    pub fn all() -> impl Iterator<Item = Self> {
        let best = Self::best().level;
        let levels = core::cfg_select! {
            any(target_arch = "x86", target_arch = "x86_64") => [
                best.and_then(Level::as_sse4_2).map(Level::Sse4_2),
                best.and_then(Level::as_avx2).map(Level::Avx2),
                best.and_then(Level::as_avx512).map(Level::Avx512),
            ],
            _ => [best],
        };
        levels
            .into_iter()
            .flatten()
            .map(|level| Self { level: Some(level) })
            .chain([Self::PORTABLE])
    }

    /// Runs plain loops compiled for this level. `work` must be `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        match self.level {
            Some(level) => dispatch!(level, _ => work()),
            None => work(),
        }
    }
}

#[cfg(not(feature = "simd"))]
impl Cpu {
    /// The portable code.
    pub fn best() -> Self {
        Self::PORTABLE
    }

    pub(crate) fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}
