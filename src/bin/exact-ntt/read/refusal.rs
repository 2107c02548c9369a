//! Why text was refused, and where.

use std::fmt::{self, Display};

use exact_ntt::poly::text::{Cause, Fault, SIGNS};

use super::lexicon::{excerpt, is_placeholder, unescape};

pub type Result<T> = std::result::Result<T, Refusal>;

pub const MISSING: &str =
    "a value is missing, which would shift every degree after it; write 0 for zero";

/// A cause, and the place in the text where it was met.
#[derive(Clone, Debug, Default, PartialEq)]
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

    pub(super) fn at(mut self, (line, column): (usize, usize)) -> Self {
        (self.cause, self.address) = (format!("line {line}, column {column}: {self}"), None);
        self
    }

    pub(super) fn and(mut self, more: Option<String>) -> Self {
        self.cause.extend(more);
        self
    }

    pub(super) fn misfit(mut self) -> Self {
        self.is_misfit = true;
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
        self.refuse(format!("expected {what}, found {found}"))
            .misfit()
    }
}

/// Refuses digits with marks between them that may or may not be one grouped number.
pub fn could_be_grouping(place: &str) -> Refusal {
    let text = excerpt(&place.replace(char::is_whitespace, " "));
    let number = text.replace(['.', ',', ' '], "");
    let other = match text.split_once('.') {
        Some(_) => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        None => format!("[{}]", text.replace([',', ' '], ", ")),
    };
    place.refuse(match text.contains('.') {
        true => format!(
            "the point in `{text}` could be digit grouping; \
             write {number} if it is, or {other} if it is a decimal point"
        ),
        false => format!(
            "`{text}` could be digit grouping; write {number} for one number, or {other} for a list"
        ),
    })
}

impl From<Fault<'_>> for Refusal {
    fn from(Fault { place, cause }: Fault) -> Self {
        let term = excerpt(place);
        place.refuse(match *cause {
            Cause::Expected(what) => return place.expected(what),
            Cause::NotInteger => format!("`{term}` is not an integer"),
            Cause::PointOrGrouping => return could_be_grouping(place),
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
