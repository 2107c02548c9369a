//! Why text was refused, and where.

use std::fmt::{self, Display};

use exact_ntt::poly::text::{Cause, Fault, SIGNS};

use super::lexicon::{excerpt, is_placeholder, line_and_column, unescape};

pub type Result<T> = std::result::Result<T, Refusal>;

pub const MISSING: &str =
    "a value is missing, which would shift every degree after it; write 0 for zero";

/// A cause, and the place in the text where it was met.
#[derive(Debug, Default)]
pub struct Refusal {
    cause: String,
    /// The address of the place. Lines are counted only for the refusal that is reported.
    pub(super) address: Option<usize>,
    /// Whether the text only failed to fit one shape, and may still fit another.
    pub(super) is_misfit: bool,
}

impl Refusal {
    pub(super) fn new(cause: impl Display) -> Self {
        Self {
            cause: cause.to_string(),
            ..Self::default()
        }
    }

    pub(super) fn located_in(mut self, text: &str) -> Self {
        if let Some((line, column)) = self.address.map(|at| line_and_column(text, at)) {
            self.cause = format!("line {line}, column {column}: {}", self.cause);
        }
        self
    }
}

/// Every stage works on slices of one text, so a slice's start is its own place in a message.
pub trait Place {
    fn refuse(&self, cause: impl Display) -> Refusal;

    /// Refuses whatever stands here, as something else should.
    fn expected(&self, what: &str) -> Refusal;
}

impl Place for str {
    #[cold]
    fn refuse(&self, cause: impl Display) -> Refusal {
        let mut refusal = Refusal::new(cause);
        refusal.address = Some(self.as_ptr().addr());
        refusal
    }

    #[cold]
    fn expected(&self, what: &str) -> Refusal {
        let end = self.find(|c: char| c.is_ascii_whitespace() || ",;".contains(c));
        let word = excerpt(&self[..end.unwrap_or(self.len())]);
        let bare = word.trim_matches(|c| SIGNS.contains(&c) || "]})\"".contains(c));
        if ["..", "…", "<<"].iter().any(|mark| word.starts_with(mark)) {
            return self.refuse("the list was cut short when it was printed; print it in full");
        } else if is_placeholder(bare) {
            return self.refuse(format!("`{bare}` marks a missing value; write a number"));
        }
        let found = match self.chars().next().map(|c| (c, unescape(c))) {
            None => "the end".into(),
            Some((_, Some(byte))) => format!("the byte {byte:#04x}; save the file as UTF-8 text"),
            Some((c @ (',' | ';'), _)) => format!("`{c}`"),
            Some(_) if word.is_empty() => "a blank".into(),
            Some(_) => format!("`{word}`"),
        };
        let mut refusal = self.refuse(format!("expected {what}, found {found}"));
        refusal.is_misfit = true;
        refusal
    }
}

impl From<Fault<'_>> for Refusal {
    fn from(Fault { place, cause }: Fault) -> Self {
        let term = excerpt(place);
        place.refuse(match *cause {
            Cause::Expected(what) => return place.expected(what),
            Cause::NotInteger => format!("`{term}` is not an integer"),
            Cause::PointOrGrouping => format!(
                "the point in `{term}` could be digit grouping; write {} if it is, \
                 or {} if it is a decimal point",
                term.replace('.', ""),
                term.trim_end_matches('0').trim_end_matches('.')
            ),
            Cause::PowerOfTenOrVariable => "this e could be the variable or a power of ten".into(),
            Cause::SecondVariable => "this is not a polynomial in one variable".into(),
            Cause::NegativeExponent => "this is not a polynomial: an exponent is negative".into(),
            Cause::Refused(error) => error.to_string(),
        })
    }
}

impl From<exact_ntt::Error> for Refusal {
    fn from(error: exact_ntt::Error) -> Self {
        Self::new(error)
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

/// Reserves `more` items, or says that the memory cannot be had.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| {
        let wanted = (items.len() as u128 + more as u128).max(2 * items.capacity() as u128);
        let bytes = wanted * size_of::<T>() as u128;
        Refusal::new(format!("out of memory: {bytes} bytes cannot be had"))
    })
}

/// `Vec::push` that cannot abort.
#[inline(always)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    if items.len() == items.capacity() {
        reserve(items, 1)?;
    }
    items.push(item);
    Ok(())
}
