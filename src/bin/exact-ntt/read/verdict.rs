//! One reading, or a refusal that shows them all.

use exact_ntt::poly::text::Expression;

use super::layout::Layout;
use super::lexicon::{excerpt, has_digit};
use super::list::Terms;
use super::notation::{Dialect, Notation};
use super::odds;
use super::refusal::{Refusal, Result, could_be_grouping};
use super::source::{Need, Source};
use super::table::Table;

pub enum Shape<'a> {
    List(Terms<'a>, Layout<'a>),
    Table(&'a Table<'a>),
    Expression(Expression<'a>),
}

/// What gives a reading its value.
pub type Convert<'c, T> = &'c dyn Fn(Shape, &mut Source) -> Result<T>;

/// One way in which the whole text can be read.
pub struct Reading<T> {
    /// The numbers, or why the call cannot take them. A writer may have meant it even so.
    value: Result<T>,
    oddness: i32,
    notes: Vec<String>,
    /// In words, with the flags that pick it.
    shown: String,
    flags: Dialect,
    is_guess: bool,
    /// The first number whose digits it guesses to be grouped.
    doubt: Option<Refusal>,
}

impl<T> Reading<T> {
    pub fn of(shape: Shape, notation: Notation, source: &Source, convert: Convert<T>) -> Self {
        let (mut own, given) = (source.clone(), source.choices.dialect);
        own.notation = notation;
        let guess = notation.thousands.filter(|_| given.thousands.is_none());
        let is_marked = |term: &&str| {
            notation.is_guess && term.contains(|c| notation.is_mark(c)) && notation.spells(term)
        };
        let (kind, delimiter, marked, checked) = match &shape {
            Shape::List(terms, layout) => {
                let spelled = terms.spelled.iter().map(|term| term.1);
                let is_grouped = |term| Notation::GROUPED.spells(term);
                let has_comma = notation.decimal == Some(',') && given.decimal.is_none();
                own.weigh(
                    odds::RARE_MARK,
                    has_comma && !spelled.clone().all(is_grouped),
                );
                own.weigh(
                    odds::TYPESET,
                    notation.is_typeset() && terms.words.len() > 1,
                );
                own.weigh(odds::PADDED, layout.padded.is_some());
                (
                    "a list",
                    layout.inner_marks().pop(),
                    spelled.clone().find(is_marked),
                    layout.check(&mut own),
                )
            }
            Shape::Table(table) => (
                table.kind(),
                Some(table.delimiter),
                table.spelled.iter().copied().find(is_marked),
                Ok(()),
            ),
            Shape::Expression(_) => ("an expression", None, None, Ok(())),
        };
        own.oddness += odds::SKIPPED * own.titles.iter().filter(|t| has_digit(t)).count() as i32;
        let value = checked.and_then(|()| convert(shape, &mut own));
        let is_misfit = value.as_ref().is_err_and(|why| why.is_misfit);
        own.weigh(odds::MISFIT, is_misfit && kind != "a list");
        own.weigh(
            odds::RARE_MARK,
            guess == Some(' ') && !own.data.contains('\t'),
        );
        own.weigh(
            odds::RARE_MARK,
            guess == Some('.') && own.need == Need::Complex,
        );

        let plain =
            marked.and_then(|term| Some([excerpt(term), excerpt(&notation.respell(term)?)]));
        let example = plain.map_or(String::new(), |[term, plain]| {
            format!(" where `{term}` is {plain}")
        });
        let (decimal, thousands) = (notation.decimal, notation.thousands);
        let flags = Dialect {
            delimiter,
            decimal,
            thousands,
            ..given
        };
        Self {
            value: value.map_err(|why| own.locate(why)),
            shown: format!("{kind}{example} ({flags})"),
            doubt: guess
                .and(marked)
                .map(|term| own.locate(could_be_grouping(term))),
            oddness: own.oddness,
            notes: own.notes,
            flags,
            is_guess: notation.is_guess,
        }
    }
}

/// Takes the likeliest reading, unless one with other numbers is as likely.
///
/// `no_list` says why the text is no plain list, if it is none.
pub fn choose<T: PartialEq>(
    mut all: Vec<Reading<T>>,
    no_list: Option<Refusal>,
    source: &mut Source,
) -> Result<T> {
    let only_guesses = all.iter().all(|reading| reading.is_guess);
    all.sort_by_key(|reading| reading.oddness);
    let mut near: Vec<Reading<T>> = Vec::new();
    for reading in all {
        let is_near = near
            .first()
            .is_none_or(|best| reading.oddness <= best.oddness + odds::NEAR);
        if is_near && near.iter().all(|other| other.value != reading.value) {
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
        let typed = if is_typed {
            "; the flags serve only files and standard input"
        } else {
            ""
        };
        (!shown.is_empty()).then(|| shown.join(", or as ") + typed)
    };
    // A plain space parts terms too often to be taken for grouping without the flag.
    let needs_flag = best.doubt.is_some() && best.flags.thousands == Some(' ');
    let is_as_likely = |other: &Reading<T>| {
        other.oddness == best.oddness || other.flags.has_header != best.flags.has_header
    };
    if best.value.is_err() || needs_flag || rivals.iter().any(is_as_likely) {
        let doubt = near.iter().find_map(|reading| reading.doubt.clone());
        let readings = shown(&near).filter(|_| doubt.is_some() || shown(rivals).is_some());
        let cause = best.value.as_ref().err().cloned();
        let cause = cause.or(no_list.filter(|_| only_guesses)).or(doubt);
        let cause = cause.unwrap_or_else(|| Refusal::new("this has two meanings"));
        return Err(cause.and(readings.map(|all| format!("; it can be read as {all}"))));
    }
    // Whoever types `1,5` or `1 200` on one line means two terms.
    let others = shown(rivals).filter(|_| !is_typed || source.text.trim().contains('\n'));
    let best = near.swap_remove(0);
    source.notes = best.notes;
    source.note_if(best.is_guess, format!("read it as {}", best.shown));
    source
        .notes
        .extend(others.map(|all| format!("it could also be read as {all}")));
    best.value
}
