//! The grammar, read by recursive descent.
//!
//! ```text
//! sum      = signs product {sign signs product}
//! product  = power {"*" signs power | power that begins with a name or "("}
//! power    = atom ["!"] [("^" | "**") exponent | superscript digits]
//! exponent = signs power | "{" sum "}"
//! atom     = numeral | name | "(" sum ")"
//! ```

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::factorials::Factorials;
use super::fault::{Cause, Result, at_most};
use super::numeral::{Numeral, SIGNS, plain_word, split_sign};
use super::pass::{Node, Part, Pass, Skim};

/// Each level takes a few frames of the stack.
const MAX_DEPTH: u64 = 256;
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

impl<'a> Expression<'a> {
    /// Reads all of `text`. `limit` is [`LIMIT`](super::LIMIT), or less to allow less work.
    pub fn parse(text: &'a str, limit: u32) -> Result<'a, Self> {
        let factorials = Factorials::find(text, MAX_DEPTH as usize);
        let factorials = factorials.map_err(|error| Cause::Refused(error).at(text))?;
        let mut parser = Parser::new(text, limit, &factorials);
        parser.sum(&Skim)?;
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

    /// Reads the text again, for its value in `pass`.
    pub(super) fn read<P: Pass<'a>>(&self, pass: &P) -> Result<'a, P::Value> {
        pass.value(Parser::new(self.text, self.limit, &self.factorials).sum(pass)?)
    }
}

struct Parser<'a, 'f> {
    /// What is left to read. It starts with no blank.
    rest: &'a str,
    limit: u32,
    depth: u32,
    variable: Option<&'a str>,
    /// How often the variable has been met.
    mentions: usize,
    /// The first numeral with a power of ten.
    scientific: Option<&'a str>,
    rounded: Option<&'a str>,
    factorials: &'f Factorials,
}

/// The part of the text that gives a count.
struct Count<'a, 'f, 'p> {
    parser: &'p mut Parser<'a, 'f>,
    start: &'a str,
    /// Otherwise it is a factorial's argument.
    is_exponent: bool,
}

impl<'a> Part<'a> for Count<'a, '_, '_> {
    #[inline]
    fn read<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        self.parser.rest = self.start;
        match self.is_exponent {
            true => self.parser.exponent(pass),
            false => self.parser.atom(pass),
        }
    }
}

impl<'a, 'f> Parser<'a, 'f> {
    fn new(text: &'a str, limit: u32, factorials: &'f Factorials) -> Self {
        Self {
            rest: text.trim_start(),
            limit,
            depth: 0,
            variable: None,
            mentions: 0,
            scientific: None,
            rounded: None,
            factorials,
        }
    }

    fn expected<T>(&self, what: &'static str) -> Result<'a, T> {
        Err(Cause::Expected(what).at(self.rest))
    }

    #[inline]
    fn take(&mut self, bytes: usize) -> &'a str {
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

    /// Reads one level further in.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<'a, T>) -> Result<'a, T> {
        self.depth += 1;
        at_most(self.depth.into(), MAX_DEPTH, "levels of nesting")
            .map_err(|error| Cause::Refused(error).at(self.rest))?;
        let node = read(self);
        self.depth -= 1;
        node
    }

    fn sum<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let (mut negative, mut term) = (self.signs(), self.product(pass)?);
        if !negative && !self.next_is(is_sign) {
            return Ok(term);
        }
        let mut sum = P::Sum::default();
        loop {
            pass.add(&mut sum, negative, pass.value(term)?)?;
            if !self.next_is(is_sign) {
                return pass.sum(sum).map(Node::Value);
            }
            (negative, term) = (self.signs(), self.product(pass)?);
        }
    }

    fn product<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let (mut factors, mut last) = (None, self.power(pass)?);
        // A numeral needs a `*` before it: `2 3` is a list, and `x^1 0` is a slip.
        while self.eat(&["*", "·", "×", "⋅"]) || self.next_is(|c| c == '(' || is_letter(c)) {
            match (&mut last, self.signed_power(pass)?) {
                (Node::Monomial(_, degree @ 0), Node::Monomial(1, more)) => *degree = more,
                (last, next) => {
                    let factor = pass.value(std::mem::replace(last, next))?;
                    pass.multiply(factors.get_or_insert_default(), factor)?;
                }
            }
        }
        let Some(mut factors) = factors else {
            return Ok(last);
        };
        pass.multiply(&mut factors, pass.value(last)?)?;
        pass.product(factors).map(Node::Value)
    }

    fn signed_power<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let (negative, power) = (self.signs(), self.power(pass)?);
        if !negative {
            return Ok(power);
        }
        let mut sum = P::Sum::default();
        pass.add(&mut sum, true, pass.value(power)?)?;
        pass.sum(sum).map(Node::Value)
    }

    fn power<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let base = match self.factorials.begins(self.rest) {
            true => self.factorial(pass)?,
            false => self.atom(pass)?,
        };
        let has_operator = self.eat(&["^", "**"]);
        let place = self.rest;
        let exponent = match place.chars().next() {
            _ if has_operator => self.count(pass, true)?,
            Some('⁻') => return Err(Cause::NegativeExponent.at(place)),
            Some(c) if SUPERSCRIPTS.contains(&c) => self.superscript()?,
            _ => return Ok(base),
        };
        match (base, exponent.to_u32()) {
            (Node::Monomial(1, 1), Some(degree)) if degree <= self.limit => {
                Ok(Node::Monomial(1, degree))
            }
            (base, _) => (pass.power(pass.value(base)?, &exponent, place)).map(Node::Value),
        }
    }

    fn factorial<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let (start, mentions) = (self.rest, self.mentions);
        let count = self.count(pass, false)?;
        // Only one is taken: `5!!` mostly means 5·3·1. One that is left fails the first pass.
        if self.mentions == mentions {
            self.eat(&["!"]);
        }
        pass.factorial(&count, start).map(Node::Value)
    }

    fn count(&mut self, pass: &impl Pass<'a>, is_exponent: bool) -> Result<'a, BigInt> {
        let start = self.rest;
        pass.count(
            &mut Count {
                parser: self,
                start,
                is_exponent,
            },
            start,
        )
    }

    fn exponent<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        let (start, mentions) = (self.rest, self.mentions);
        let past_digits = start.trim_start_matches(|c: char| c.is_ascii_digit());
        let exponent = if past_digits.starts_with('.') {
            return Err(Cause::Expected("an exponent without a point").at(past_digits));
        } else if self.eat(&["{"]) {
            self.group(pass, "}")?
        } else {
            self.nested(|parser| parser.signed_power(pass))?
        };
        if self.mentions > mentions {
            return Err(Cause::Expected("an exponent without a variable").at(start));
        }
        Ok(exponent)
    }

    fn superscript(&mut self) -> Result<'a, BigInt> {
        let len = self.rest.len() - self.rest.trim_start_matches(SUPERSCRIPTS).len();
        let digits = self.take(len);
        let value_of = |digit| SUPERSCRIPTS.iter().position(|&c| c == digit);
        let values = digits.chars().filter_map(value_of);
        let value = values.fold(0.0, |high, low| 10.0 * high + low as f64);
        at_most(value, self.limit.into(), "as an exponent")
            .map_err(|error| Cause::Refused(error).at(digits))?;
        Ok((value as u64).into())
    }

    fn group<P: Pass<'a>>(&mut self, pass: &P, closer: &str) -> Result<'a, Node<P::Value>> {
        let sum = self.nested(|parser| parser.sum(pass))?;
        if !self.eat(&[closer]) {
            return self.expected("an operator or the closing bracket");
        }
        Ok(sum)
    }

    fn atom<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        if self.eat(&["("]) {
            self.group(pass, ")")
        } else if self.next_is(is_letter) {
            self.name()
        } else {
            self.numeral(pass)
        }
    }

    fn name<V>(&mut self) -> Result<'a, Node<V>> {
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
        Ok(Node::Monomial(1, 1))
    }

    /// Out of line, so that the frames of the descent stay small.
    #[inline(never)]
    fn numeral<P: Pass<'a>>(&mut self, pass: &P) -> Result<'a, Node<P::Value>> {
        if let Some((word, len)) = plain_word(self.rest) {
            self.take(len);
            return Ok(Node::Monomial(word, 0));
        }
        let Some(numeral) = Numeral::scan(self.rest) else {
            return self.expected("a term");
        };
        let text = self.take(numeral.text.len());
        if let Ok(word) = text.parse() {
            return Ok(Node::Monomial(word, 0));
        }
        if numeral.could_be_grouped() {
            return Err(Cause::PointOrGrouping.at(numeral.text));
        }
        numeral.check_integer(self.limit)?;
        let is_scientific = !numeral.exponent.is_empty();
        self.scientific = self.scientific.or(is_scientific.then_some(text));
        self.rounded = self.rounded.or(numeral.if_rounded());
        pass.numeral(&numeral).map(Node::Value)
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
