//! The grammar. What is open waits on the heap, so depth takes no stack.
//!
//! ```text
//! sum      = signs product {sign signs product}
//! product  = power {("*" | "/") signs power | power that begins with a name or "("}
//! power    = atom ["!"] [("^" | "**") exponent | superscript digits]
//! exponent = signs power | "{" sum "}"
//! atom     = numeral | name | "(" sum ")"
//! ```

use super::factorials::Factorials;
use super::fault::{Cause, Result, at_most};
use super::numeral::{Numeral, SIGNS, plain_word, split_sign};
use crate::buffer;
use crate::parallel::checkpoint;

/// Horner's form takes time quadratic in its depth: about two seconds for this.
const MAX_DEPTH: usize = 20_000;
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Text that follows the grammar. Nothing in it has been computed.
pub struct Expression<'a> {
    /// The variable's name, where it first stands.
    pub variable: Option<&'a str>,
    /// The first numeral that [looks rounded](Numeral::if_rounded).
    pub rounded: Option<&'a str>,
    pub(super) text: &'a str,
    pub(super) limit: u32,
    factorials: Factorials,
}

/// What the text says to do, with each operator after its operands.
pub enum Step<'a> {
    /// A word times a power of the variable.
    Monomial(u64, u32),
    Numeral(Numeral<'a>),
    Negate,
    Add {
        negative: bool,
    },
    Multiply,
    /// With the place of its `/`.
    Divide(&'a str),
    /// A count begins at this place. It has no variable, and one of the next two steps ends it.
    Open(&'a str),
    Power,
    Factorial,
}

impl<'a> Expression<'a> {
    /// Reads all of `text`. `limit` is [`LIMIT`](super::LIMIT), or less to allow less work.
    pub fn parse(text: &'a str, limit: u32) -> Result<'a, Self> {
        let factorials = Factorials::find(text, MAX_DEPTH);
        let factorials = factorials.map_err(|error| Cause::Refused(error).at(text))?;
        let mut parser = Parser::new(text, limit, &factorials, |_| Ok(()));
        parser.read()?;
        if !parser.rest.is_empty() {
            return parser.expected("`+`, `-` or `*` between the terms");
        } else if let (Some("e" | "E"), Some(numeral)) = (parser.variable, parser.scientific) {
            return Err(Cause::PowerOfTenOrVariable.at(numeral));
        }
        Ok(Self {
            variable: parser.variable,
            rounded: parser.rounded,
            text,
            limit,
            factorials,
        })
    }

    /// Reads the text again, and hands on its steps.
    pub(super) fn read(&self, take: impl FnMut(Step<'a>) -> Result<'a, ()>) -> Result<'a, ()> {
        Parser::new(self.text, self.limit, &self.factorials, take).read()
    }
}

/// How far a sum has come.
#[derive(Clone, Copy, Default)]
struct Level<'a> {
    has_terms: bool,
    /// The signs before the latest product, and before its latest factor.
    is_term_negative: bool,
    is_factor_negative: bool,
    /// What joins that factor to the earlier ones: `*`, or else the text from its `/` on.
    operator: Option<&'a str>,
}

/// What is open. Each count holds how often the variable had been met before it.
enum Frame<'a> {
    Bracket {
        outer: Level<'a>,
        closer: &'static str,
    },
    Exponent {
        start: &'a str,
        mentions: usize,
        negative: bool,
    },
    Factorial {
        mentions: usize,
    },
}

/// What has just been read.
#[derive(Clone, Copy)]
enum Done {
    /// An operator or an opening bracket, so that an atom comes next.
    Operator,
    Atom,
    Power,
    Text,
}

struct Parser<'a, 'f, F> {
    /// What is left to read. It starts with no blank.
    rest: &'a str,
    limit: u32,
    level: Level<'a>,
    frames: Vec<Frame<'a>>,
    /// The brackets and exponents among those.
    depth: usize,
    variable: Option<&'a str>,
    /// How often the variable has been met.
    mentions: usize,
    /// The first numeral with a power of ten.
    scientific: Option<&'a str>,
    rounded: Option<&'a str>,
    factorials: &'f Factorials,
    step: F,
}

impl<'a, 'f, F: FnMut(Step<'a>) -> Result<'a, ()>> Parser<'a, 'f, F> {
    fn new(text: &'a str, limit: u32, factorials: &'f Factorials, step: F) -> Self {
        Self {
            rest: text.trim_start(),
            limit,
            level: Level::default(),
            frames: Vec::new(),
            depth: 0,
            variable: None,
            mentions: 0,
            scientific: None,
            rounded: None,
            factorials,
            step,
        }
    }

    fn expected<T>(&self, what: &'static str) -> Result<'a, T> {
        Err(Cause::Expected(what).at(self.rest))
    }

    #[inline]
    fn take(&mut self, bytes: usize) -> &'a str {
        checkpoint(bytes + 8);
        let (taken, rest) = self.rest.split_at(bytes);
        let is_tight = rest.as_bytes().first().is_some_and(u8::is_ascii_graphic);
        self.rest = if is_tight { rest } else { rest.trim_start() };
        taken
    }

    /// Inline, so that each comparison is with a constant.
    #[inline(always)]
    fn eat(&mut self, tokens: &[&str]) -> bool {
        for token in tokens {
            if self.rest.as_bytes().starts_with(token.as_bytes()) {
                self.take(token.len());
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn next_is(&self, test: impl FnOnce(char) -> bool) -> bool {
        self.rest.chars().next().is_some_and(test)
    }

    /// Takes any signs, and says whether they make a minus.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while self.next_is(is_sign) {
            let (is_minus, rest) = split_sign(self.rest);
            (negative, self.rest) = (negative != is_minus, rest.trim_start());
        }
        negative
    }

    /// Reads one sum, as far as it goes.
    fn read(&mut self) -> Result<'a, ()> {
        self.level.is_term_negative = self.signs();
        let mut done = Done::Operator;
        loop {
            done = match done {
                Done::Operator => self.atom()?,
                Done::Atom => self.after_atom()?,
                Done::Power => self.after_power()?,
                Done::Text => return Ok(()),
            };
        }
    }

    fn open(&mut self, frame: Frame<'a>, levels: usize) -> Result<'a, ()> {
        self.depth += levels;
        at_most(self.depth as f64, MAX_DEPTH as u64, "levels of nesting")
            .and_then(|()| buffer::push(&mut self.frames, frame))
            .map_err(|error| Cause::Refused(error).at(self.rest))
    }

    fn open_bracket(&mut self, closer: &'static str) -> Result<'a, Done> {
        let outer = std::mem::take(&mut self.level);
        self.open(Frame::Bracket { outer, closer }, usize::from(closer == ")"))?;
        self.level.is_term_negative = self.signs();
        Ok(Done::Operator)
    }

    fn atom(&mut self) -> Result<'a, Done> {
        if self.factorials.begins(self.rest) {
            let mentions = self.mentions;
            self.open(Frame::Factorial { mentions }, 0)?;
            (self.step)(Step::Open(self.rest))?;
        }
        if self.eat(&["("]) {
            return self.open_bracket(")");
        } else if !self.next_is(is_letter) {
            let numeral = self.numeral()?;
            return (self.step)(numeral).map(|()| Done::Atom);
        }
        self.name()?;
        let degree = self.plain_degree();
        (self.step)(Step::Monomial(1, degree.unwrap_or(1)))?;
        Ok(degree.map_or(Done::Atom, |_| Done::Power))
    }

    /// Takes the usual exponent of the variable, which is a few digits and nothing else.
    #[inline]
    fn plain_degree(&mut self) -> Option<u32> {
        let digits = self
            .rest
            .strip_prefix('^')
            .or(self.rest.strip_prefix("**"))?;
        let (degree, len) = plain_word(digits).filter(|word| word.0 <= self.limit.into())?;
        let after = digits[len..].trim_start();
        let goes_on = after.starts_with(['^', '!', '⁻'])
            || after.starts_with("**")
            || after.starts_with(SUPERSCRIPTS);
        (!goes_on)
            .then(|| self.rest = after)
            .map(|()| degree as u32)
    }

    fn after_atom(&mut self) -> Result<'a, Done> {
        if let Some(&Frame::Factorial { mentions }) = self.frames.last() {
            self.frames.pop();
            // Only one is taken: `5!!` mostly means 5·3·1. One that is left fails the first pass.
            if self.mentions == mentions {
                self.eat(&["!"]);
            }
            (self.step)(Step::Factorial)?;
        }
        let has_operator = self.eat(&["^", "**"]);
        let (start, mentions) = (self.rest, self.mentions);
        if !has_operator {
            if start.starts_with('⁻') {
                return Err(Cause::NegativeExponent.at(start));
            } else if self.next_is(|c| !c.is_ascii() && SUPERSCRIPTS.contains(&c)) {
                let exponent = Step::Monomial(self.superscript()?, 0);
                [Step::Open(start), exponent, Step::Power]
                    .into_iter()
                    .try_for_each(&mut self.step)?;
            }
            return Ok(Done::Power);
        }
        let past_digits = start.trim_start_matches(|c: char| c.is_ascii_digit());
        if past_digits.starts_with('.') {
            return Err(Cause::Expected("an exponent without a point").at(past_digits));
        }
        (self.step)(Step::Open(start))?;
        let has_brace = self.eat(&["{"]);
        let negative = !has_brace && self.signs();
        self.open(
            Frame::Exponent {
                start,
                mentions,
                negative,
            },
            1,
        )?;
        if has_brace {
            self.open_bracket("}")
        } else {
            Ok(Done::Operator)
        }
    }

    fn after_power(&mut self) -> Result<'a, Done> {
        if let Some(&Frame::Exponent {
            start,
            mentions,
            negative,
        }) = self.frames.last()
        {
            if self.mentions > mentions {
                return Err(Cause::Expected("an exponent without a variable").at(start));
            }
            self.frames.pop();
            self.depth -= 1;
            self.negate_if(negative)?;
            return (self.step)(Step::Power).map(|()| Done::Power);
        }
        let Level {
            has_terms,
            is_term_negative: negative,
            is_factor_negative,
            operator,
        } = self.level;
        self.negate_if(is_factor_negative)?;
        let slash = operator.filter(|operator| operator.starts_with('/'));
        if operator.is_some() {
            (self.step)(slash.map_or(Step::Multiply, Step::Divide))?;
        }
        if let Some(operator) = self.operator(slash.is_some())? {
            (self.level.operator, self.level.is_factor_negative) = (Some(operator), self.signs());
            return Ok(Done::Operator);
        }
        match has_terms {
            true => (self.step)(Step::Add { negative })?,
            false => self.negate_if(negative)?,
        }
        if self.next_is(is_sign) {
            self.level = Level::default();
            (self.level.has_terms, self.level.is_term_negative) = (true, self.signs());
            return Ok(Done::Operator);
        }
        let Some(Frame::Bracket { outer, closer }) = self.frames.pop() else {
            return Ok(Done::Text);
        };
        if !self.eat(&[closer]) {
            return self.expected("an operator or the closing bracket");
        }
        (self.level, self.depth) = (outer, self.depth - usize::from(closer == ")"));
        Ok(if closer == ")" {
            Done::Atom
        } else {
            Done::Power
        })
    }

    #[inline]
    fn negate_if(&mut self, negative: bool) -> Result<'a, ()> {
        if negative {
            (self.step)(Step::Negate)
        } else {
            Ok(())
        }
    }

    /// Takes what joins another factor, if there is one.
    #[inline]
    fn operator(&mut self, is_after_divisor: bool) -> Result<'a, Option<&'a str>> {
        let start = self.rest;
        // A numeral needs a `*` before it: `2 3` is a list, and `x^1 0` is a slip.
        let is_beside = self.next_is(|c| c == '(' || is_letter(c));
        if is_beside && is_after_divisor {
            return self.expected(
                "`*` or brackets, as it is doubtful whether this factor is part of the divisor",
            );
        } else if is_beside || self.eat(&["*", "·", "×", "⋅"]) {
            return Ok(Some("*"));
        }
        Ok((!start.starts_with("//") && self.eat(&["/"])).then_some(start))
    }

    fn superscript(&mut self) -> Result<'a, u64> {
        let len = self.rest.len() - self.rest.trim_start_matches(SUPERSCRIPTS).len();
        let digits = self.take(len);
        let value_of = |digit| SUPERSCRIPTS.iter().position(|&c| c == digit);
        let values = digits.chars().filter_map(value_of);
        let value = values.fold(0.0, |high, low| 10.0 * high + low as f64);
        at_most(value, self.limit.into(), "as an exponent")
            .map_err(|error| Cause::Refused(error).at(digits))?;
        Ok(value as u64)
    }

    fn name(&mut self) -> Result<'a, ()> {
        let is_in_name = |c: char| is_letter(c) || c.is_ascii_digit() || c == '_';
        let end = self.rest.find(|c| !is_in_name(c));
        let name = self.take(end.unwrap_or(self.rest.len()));
        if name != *self.variable.get_or_insert(name) {
            return Err(Cause::SecondVariable.at(name));
        }
        // `theta(theta + 1)` is a product, but `sqrt(2)` is not twice `sqrt`.
        let is_call = self.rest.starts_with('(') && name.chars().count() > 1;
        let mut argument = self.rest.split(')').take(1);
        if is_call && !argument.any(|inner| inner.contains(name)) {
            return self.expected("a variable before `(`, not a function");
        }
        self.mentions += 1;
        Ok(())
    }

    fn numeral(&mut self) -> Result<'a, Step<'a>> {
        if let Some((word, len)) = plain_word(self.rest) {
            self.take(len);
            return Ok(Step::Monomial(word, 0));
        }
        let Some(numeral) = Numeral::scan(self.rest) else {
            return self.expected("a term");
        };
        let text = self.take(numeral.text.len());
        if let Ok(word) = text.parse() {
            return Ok(Step::Monomial(word, 0));
        }
        if numeral.could_be_grouped() {
            return Err(Cause::PointOrGrouping.at(numeral.text));
        }
        numeral.check_integer(self.limit)?;
        let is_scientific = !numeral.exponent.is_empty();
        self.scientific = self.scientific.or(is_scientific.then_some(text));
        self.rounded = self.rounded.or(numeral.if_rounded());
        Ok(Step::Numeral(numeral))
    }
}

#[inline]
fn is_sign(c: char) -> bool {
    SIGNS.contains(&c)
}

/// A letter that is no numeral, and is neither raised nor lowered: `2ⁿ` is not `2n`.
fn is_letter(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphabetic();
    }
    let is_small = matches!(
        c,
        'ª' | 'º' | 'ʰ'..='ˮ' | 'ᴬ'..='ᵪ' | 'ᵸ' | 'ᶛ'..='ᶿ' | 'ⁱ'..='ₜ' | 'ⱼ' | 'ⱽ'
    );
    c.is_alphabetic() && !c.is_numeric() && !is_small
}
