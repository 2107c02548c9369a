//! One reading, or a refusal that shows them all.

use super::lexicon::{excerpt, has_digit};
use super::notation::Dialect;
use super::odds;
use super::refusal::{Refusal, Result, could_be_grouping};
use super::source::{Need, Source};

const TYPED: &str = "; the flags serve only files and standard input";

/// One way in which the whole text can be read.
pub struct Reading<T> {
    /// The numbers, or why the call cannot take them. A writer may have meant it even so.
    value: Result<T>,
    notes: Vec<String>,
    oddness: i32,
    /// What picks it, and the same in words.
    flags: Dialect,
    shown: String,
    is_guess: bool,
    /// The first number whose digits it guesses to be grouped.
    doubt: Option<Refusal>,
}

impl<T> Reading<T> {
    /// `marked` is the first number with a mark that is guessed.
    pub fn of(
        value: Result<T>,
        kind: &str,
        delimiter: Option<char>,
        marked: Option<&str>,
        mut own: Source,
    ) -> Self {
        let (notation, mut flags) = (own.notation, own.choices.dialect);
        let guess = notation.thousands.filter(|_| flags.thousands.is_none());
        let is_spaced = guess == Some(' ') && !own.data.contains('\t');
        let is_dotted = guess == Some('.') && own.need == Need::Complex;
        own.weigh(odds::RARE_MARK, is_spaced || is_dotted);
        let skipped = own.titles.iter().filter(|title| has_digit(title));
        let example = marked.map_or(String::new(), |term| {
            let plain = notation.respell(term).unwrap_or_default();
            format!(" where `{}` is {}", excerpt(term), excerpt(&plain))
        });
        flags.delimiter = delimiter;
        (flags.decimal, flags.thousands) = (notation.decimal, notation.thousands);
        let doubt = guess.and(marked).map(could_be_grouping);
        Self {
            value: value.map_err(|why| own.locate(why)),
            doubt: doubt.map(|why| own.locate(why)),
            oddness: skipped.fold(own.oddness, |sum, _| sum.saturating_add(odds::SKIPPED)),
            notes: own.notes,
            flags,
            shown: format!("{kind}{example} ({flags})"),
            is_guess: notation.is_guess,
        }
    }
}

/// The value and the notes of the likeliest reading, unless one with other numbers is as likely.
///
/// `no_list` says why the text is no plain list, if it is none.
pub fn choose<T: PartialEq>(
    mut all: Vec<Reading<T>>,
    no_list: Option<Refusal>,
    source: &Source,
) -> Result<(T, Vec<String>)> {
    let only_guesses = all.iter().all(|reading| reading.is_guess);
    all.sort_by_key(|reading| reading.oddness);
    let mut near: Vec<Reading<T>> = Vec::new();
    for reading in all {
        let excess = reading.oddness - near.first().unwrap_or(&reading).oddness;
        if excess <= odds::NEAR && near.iter().all(|other| other.value != reading.value) {
            near.push(reading);
        }
    }
    let Some((best, rivals)) = near.split_first() else {
        return Err(no_list.expect("a plain list is a reading"));
    };
    let is_typed = source.choices.is_typed;
    let shown = |readings: &[Reading<T>]| {
        let fits = |reading: &&Reading<T>| !reading.value.as_ref().is_err_and(|why| why.is_misfit);
        let shown = Vec::from_iter(readings.iter().filter(fits).map(|reading| &*reading.shown));
        (!shown.is_empty()).then(|| shown.join(", or as ") + if is_typed { TYPED } else { "" })
    };
    // A plain space parts terms too often to be taken for grouping without the flag.
    let needs_flag = best.doubt.is_some() && best.flags.thousands == Some(' ');
    let is_tied = |other: &Reading<T>| other.oddness == best.oddness;
    let moves_header = |other: &Reading<T>| other.flags.has_header != best.flags.has_header;
    if best.value.is_err() || needs_flag || rivals.iter().any(|r| is_tied(r) || moves_header(r)) {
        let doubt = near.iter().find_map(|reading| reading.doubt.clone());
        let readings = shown(&near).filter(|_| doubt.is_some() || !rivals.is_empty());
        let cause = best.value.as_ref().err().cloned();
        let cause = cause.or(no_list.filter(|_| only_guesses)).or(doubt);
        let cause =
            cause.unwrap_or_else(|| Refusal::new("its writer may have meant other numbers"));
        return Err(cause.and(readings.map(|all| format!("; it can be read as {all}"))));
    }
    // Whoever types `1,5` or `1 200` on one line means two terms.
    let others = shown(rivals).filter(|_| !is_typed || source.text.trim().contains('\n'));
    let best = near.swap_remove(0);
    let (mut notes, shown) = (best.notes, best.shown);
    notes.extend(best.is_guess.then(|| format!("read it as {shown}")));
    notes.extend(others.map(|all| format!("it could also be read as {all}")));
    Ok((best.value?, notes))
}
