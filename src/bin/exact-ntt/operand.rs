//! Where an operand's text comes from: the argument itself, `@FILE`, or standard input.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use clap_lex::OsStrExt;
use exact_ntt::poly::text::LIMIT;

use crate::arguments::{self, Files, Pair};
use crate::failure::{Failure, Result};
use crate::read::{self, Choices, Dialect, Integers, Source, excerpt};
use crate::status;

static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Gathers the options that bear on the other operands, and reads the value of `--mod`.
pub fn choices(Files { column, marks }: Files, modulus: Option<&OsStr>) -> Result<Choices> {
    let dialect = Dialect {
        delimiter: marks.delimiter,
        decimal: marks.decimal,
        thousands: marks.thousands,
        has_header: marks.header,
        comment: marks.comment,
    };
    let in_numbers = [dialect.decimal, dialect.thousands];
    // Quotes can keep a delimiter inside a number, but nothing can tell the other marks apart.
    if dialect.decimal.is_some() && dialect.decimal == dialect.thousands {
        return Err(arguments::wrong_call(
            "--decimal and --thousands must differ",
        ));
    } else if dialect
        .comment
        .flatten()
        .is_some_and(|c| in_numbers.contains(&Some(c)) || dialect.delimiter == Some(c))
    {
        return Err(arguments::wrong_call(
            "--comment must differ from the other characters",
        ));
    }
    let modulus = modulus.map(|text| read("--mod", text, &Choices::default(), read::modulus));
    Ok(Choices {
        column,
        modulus: modulus.transpose()?,
        dialect,
        is_typed: false,
    })
}

/// Reads an operand. Its notes and its refusal begin with `role`, and any file's name.
pub fn read<T>(
    role: &str,
    argument: &OsStr,
    choices: &Choices,
    reader: impl FnOnce(&mut Source) -> read::Result<T>,
) -> Result<T> {
    load(role, argument, choices, reader).map(with_notes_told)
}

/// Reads the operands of a product, side by side if both are files.
pub fn read_pair(Pair { a, b }: &Pair, choices: &Choices) -> Result<(Integers, Integers)> {
    let first = || load("operand 1", a, choices, read::integers);
    let second = || load("operand 2", b, choices, read::integers);
    let (a, b) = if is_file(a) && is_file(b) {
        rayon::join(first, second)
    } else {
        (Ok(first()?), second())
    };
    let (a, b) = (with_notes_told(a?), with_notes_told(b?));
    match (&a.variable, &b.variable) {
        (Some(first), Some(second)) if first != second => Err(Failure::Refused(format!(
            "operand 1 is in {first} and operand 2 in {second}, so the product is not a \
             polynomial in one variable; use one name in both"
        ))),
        _ => Ok((a, b)),
    }
}

/// Whether it names a plain file. Two names of one pipe would each get a part of its text.
fn is_file(argument: &OsStr) -> bool {
    let path = argument.strip_prefix("@");
    path.is_some_and(|path| Path::new(path).is_file())
}

fn with_notes_told<T>((value, notes): (T, Vec<String>)) -> T {
    notes.iter().for_each(|note| status::note(note));
    value
}

/// The operand's value, and the notes on it.
fn load<T>(
    role: &str,
    argument: &OsStr,
    choices: &Choices,
    reader: impl FnOnce(&mut Source) -> read::Result<T>,
) -> Result<(T, Vec<String>)> {
    status::stage("reading");
    let argument = arguments::as_typed(argument);
    let mut choices = choices.clone();
    let (name, bytes) = if argument == "-" {
        if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(arguments::wrong_call(
                "only one operand can be standard input",
            ));
        }
        let mut bytes = Vec::new();
        let outcome = io::stdin().read_to_end(&mut bytes);
        (
            format!("{role} (standard input)"),
            outcome.map(|_| bytes.into()),
        )
    } else if let Some(path) = argument.strip_prefix("@") {
        (
            format!("{role} ({})", path.display()),
            std::fs::read(path).map(Cow::from),
        )
    } else {
        (choices.dialect, choices.is_typed) = (Dialect::default(), true);
        (role.into(), Ok(argument.as_encoded_bytes().into()))
    };
    let bytes =
        bytes.map_err(|error| Failure::Refused(format!("{name}: cannot read it: {error}")))?;
    let outcome = read::parse_with(&bytes, LIMIT, &choices, reader);
    let hint = file_hint(argument, outcome.is_err());
    let (value, notes) = outcome.map_err(|refusal| {
        let hint = hint
            .as_ref()
            .map_or(String::new(), |hint| format!("; {hint}"));
        Failure::Refused(format!("{name}: {refusal}{hint}"))
    })?;
    let notes = notes.into_iter().chain(hint);
    Ok((value, notes.map(|note| format!("{name}: {note}")).collect()))
}

/// Advice for text that may be a file's name without its `@`.
fn file_hint(argument: &OsStr, was_refused: bool) -> Option<String> {
    let (path, text) = (Path::new(argument), argument.as_encoded_bytes());
    if argument == "-" || argument.starts_with("@") {
        return None;
    }
    let is_word = |word: &OsStr| word.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
    if path.is_file() && (was_refused || !text.iter().all(u8::is_ascii_digit)) {
        Some(format!(
            "to read the file of this name, write @{}",
            path.display()
        ))
    } else if was_refused
        && path
            .extension()
            .is_some_and(|end| end.len() > 1 && is_word(end))
    {
        let shown = excerpt(&argument.to_string_lossy());
        Some(format!(
            "a file is given as @FILE, but there is no file `{shown}`"
        ))
    } else {
        None
    }
}
