//! An expression in the library's grammar, and the prose or lists that would pass for one.

use exact_ntt::num_bigint::BigInt;
use exact_ntt::poly::text::{self, Expression, SIGNS};

use super::lexicon::{LINE_ENDS, QUOTES, is_operator, is_placeholder};
use super::lexicon::{excerpt, lines, split_line, unwrapped};
use super::refusal::{Place, Refusal, Result};
use super::source::Source;

/// The words that are a variable even where they stand alone.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     rho sigma tau phi chi psi omega";

/// Reads the data as one expression, perhaps in quotes or as SymPy's `Poly(…, x, domain='ZZ')`.
pub fn parse<'a>(source: &mut Source<'a>) -> Result<Expression<'a>> {
    let text = unwrapped(source.data()?.trim_end_matches(';'), &QUOTES);
    let (text, options) = sympy_call(text).unwrap_or((text, ""));
    let (text, order) = series(text).unwrap_or((text, ""));
    if let Some(at) = text.find("Mod(") {
        return Err(text[at..].refuse("`Mod(a, m)` is read only with `--mod m`"));
    } else if let Some(at) = text
        .find('.')
        .filter(|_| source.notation.decimal != Some('.'))
    {
        return Err(text[at..].expected("no point, as the flags make it no decimal mark"));
    }
    // NumPy's `poly1d` and SymPy's `pprint` raise the exponents to a line of their own.
    let (top, below) = split_line(source.data);
    let indent = top.len() - top.trim_start().len();
    let base = indent.checked_sub(1).and_then(|k| below.chars().nth(k));
    if indent > 1 && base.is_some_and(char::is_alphabetic) && top.trim().parse::<u32>().is_ok() {
        return Err(top.refuse("this looks like an exponent; write it on one line, with `^`"));
    }
    // Two lines with no operator between them are two things, and not a product.
    let lines = lines(text).map(str::trim).filter(|line| !line.is_empty());
    let second = lines.clone().zip(lines.skip(1)).find(|(above, line)| {
        above.ends_with(|c: char| c.is_alphanumeric() || ")}!._".contains(c))
            && line.starts_with(|c: char| c.is_alphabetic() || c == '(')
    });
    let parsed = Expression::parse(text, source.limit).map_err(Refusal::from);
    if let Some((_, line)) = second {
        let unjoined = line.expected("`+`, `-` or `*` between the terms");
        let earlier = parsed
            .err()
            .filter(|other| other.address < unjoined.address);
        return Err(earlier.unwrap_or(unjoined));
    }
    let expression = parsed?;
    let name = expression.variable;
    name.map_or(Ok(()), |name| check_name(name, text, source))?;
    for other in [order, options]
        .into_iter()
        .filter(|other| !other.is_empty())
    {
        let stated = other.split([',', '^', '*', ']', ')']).next().map(str::trim);
        if name.is_some() && stated != name {
            return Err(other.refuse("this is not a polynomial in one variable"));
        }
    }
    let note = "dropped the `O(…)`: the series is read as its known terms alone";
    source.note_if(!order.is_empty(), note);
    let note = "the polynomial's own modulus is not applied; give it with --mod";
    source.note_if(options.contains("modulus") || options.contains("GF"), note);
    source.note_rounded(expression.rounded);
    Ok(expression)
}

/// As [`parse`], where the data could also be a date, or a list with a slip in it.
pub fn unlike_list<'a>(source: &mut Source<'a>) -> Result<Expression<'a>> {
    let (expression, text) = (parse(source)?, source.data.trim());
    let is_plain =
        |c: char| matches!(c, '0'..='9' | '.') || c.is_whitespace() || SIGNS.contains(&c);
    let is_plain = text.chars().all(is_plain);
    if is_plain && text.contains(LINE_ENDS) {
        return Err(text.refuse("these lines could be a list or a sum; write -1, not - 1"));
    }
    let is_signed = |word: &str| word.starts_with(SIGNS) && word.chars().count() > 1;
    let is_spaced = expression.variable.is_none() && text.split_whitespace().skip(1).any(is_signed);
    if let Some(slash) = text.find('/').filter(|_| is_spaced) {
        let cause = "this could be a sum or a list of fractions; write a sum as 1 - 1/2. Only `evaluate` \
                     and `interpolate` take such a list, with positive denominators";
        return Err(text[slash..].refuse(cause));
    } else if (is_plain || is_spaced) && source.choices.dialect.marks() != [None; 3] {
        return Err(text.expected("a list with the marks that the flags give"));
    }
    let note = "read it as one sum; the terms of a list are plain numbers, with separators";
    source.note_if(is_plain || is_spaced, note);
    let is_short = |part: &str| part.len() <= 4 && part.parse::<u16>().is_ok();
    let is_date = text.split('/').count() == 3 && text.split('/').all(is_short);
    source.note_if(is_date, "read it as a quotient, though it may be a date");
    Ok(expression)
}

/// The polynomial and the other arguments.
fn sympy_call(text: &str) -> Option<(&str, &str)> {
    let arguments = text.strip_prefix("Poly(")?.strip_suffix(')')?;
    let is_one_call = |options: &str| !options.split('\'').step_by(2).any(|s| s.contains(')'));
    arguments.split_once(',').filter(|call| is_one_call(call.1))
}

/// The known terms of a series, and what follows the bracket of its last `+ O(x^5)` or `+ O[x]^5`.
fn series(text: &str) -> Option<(&str, &str)> {
    let (known, last) = text.rsplit_once('+')?;
    let order = last
        .trim_start()
        .strip_prefix('O')?
        .strip_prefix(['(', '['])?;
    let power = order
        .strip_prefix(char::is_alphabetic)?
        .trim_start_matches(char::is_alphanumeric);
    let exponent = power
        .trim_start_matches([']', '^', '*'])
        .trim_start_matches(char::is_numeric);
    ["", ")"]
        .contains(&exponent)
        .then_some((known.trim_end(), order))
}

/// Refuses a word that is likelier prose than a variable, as in `values` or `12 mV`.
fn check_name(name: &str, text: &str, source: &mut Source) -> Result<()> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_letter = stem.chars().count() == 1;
    let is_sign = |c| is_operator(c) || SIGNS.contains(&c);
    let is_joined = |line: &str| line.trim().trim_start_matches(SIGNS).contains(is_sign);
    if is_placeholder(name) {
        return Err(name.expected("a number"));
    } else if !(is_letter || GREEK.split(' ').any(|s| s == stem) || lines(text).any(is_joined)) {
        let cause = "there are no numbers here: this is taken for a word, as it has no `*` or `^`";
        return Err(name.refuse(cause));
    }
    let shown = excerpt(name);
    let note = format!("read `{shown}` as the variable's name; a power is written with `^`");
    source.note_if(is_letter && name != stem && !name.contains('_'), note);
    Ok(())
}

/// The value of an expression that has no variable.
pub fn constant(expression: &Expression, modulus: Option<&BigInt>) -> Result<BigInt> {
    match expression.variable {
        Some(name) => Err(name.expected("an integer")),
        None => Ok(text::expand(expression, modulus)?
            .pop()
            .unwrap_or_default()
            .1),
    }
}
