//! The grammar, read by recursive descent.
//!
//! ```text
//! sum      = signs product {sign signs product}
//! product  = power {"*" signs power | power that begins with a name or "("}
//! power    = atom ["!"] [("^" | "**") exponent | superscript digits]
//! exponent = signs power | "{" sum "}"
//! atom     = numeral | name | "(" sum ")"
//! ```

use super::fault::{Cause, Result, at_most};
use super::numeral::{Numeral, SIGNS, split_sign};

/// Each level takes a few frames of the stack, here and in every later pass.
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
    pub(super) root: Node<'a>,
}

/// A part of an expression. A `&str` beside an operand is its place in the text.
pub enum Node<'a> {
    /// A word times a power of the variable, so that a long sum of plain terms has one node each.
    Monomial(u64, u32),
    Numeral(Box<Numeral<'a>>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Self)>),
    Product(Vec<Self>),
    Power(Box<[Self; 2]>, &'a str),
    Factorial(Box<Self>, &'a str),
}

impl<'a> Expression<'a> {
    /// Reads all of `text`. `limit` is [`LIMIT`](super::LIMIT), or less to allow less work.
    pub fn parse(text: &'a str, limit: u32) -> Result<'a, Self> {
        let mut parser = Parser {
            rest: text.trim_start(),
            limit,
            ..Parser::default()
        };
        let root = parser.sum()?;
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
            root,
        })
    }
}

#[derive(Default)]
struct Parser<'a> {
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
}

impl<'a> Parser<'a> {
    fn expected<T>(&self, what: &'static str) -> Result<'a, T> {
        Err(Cause::Expected(what).at(self.rest))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, tokens: &[&str]) -> bool {
        let token = tokens.iter().find(|&token| self.rest.starts_with(token));
        token.map(|token| self.take(token.len())).is_some()
    }

    /// Takes any signs, and says whether they make a minus.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while self.rest.starts_with(SIGNS) {
            let (is_minus, rest) = split_sign(self.rest);
            (negative, self.rest) = (negative != is_minus, rest.trim_start());
        }
        negative
    }

    /// Reads one level further in.
    fn nested(&mut self, read: fn(&mut Self) -> Result<'a, Node<'a>>) -> Result<'a, Node<'a>> {
        self.depth += 1;
        at_most(self.depth.into(), MAX_DEPTH, "levels of nesting")
            .map_err(|error| Cause::Refused(error).at(self.rest))?;
        let node = read(self);
        self.depth -= 1;
        node
    }

    fn sum(&mut self) -> Result<'a, Node<'a>> {
        let mut terms = vec![(self.signs(), self.product()?)];
        while self.rest.starts_with(SIGNS) {
            terms.push((self.signs(), self.product()?));
        }
        Ok(match terms[..] {
            [(false, _)] => terms.remove(0).1,
            _ => Node::Sum(terms),
        })
    }

    fn product(&mut self) -> Result<'a, Node<'a>> {
        let (mut factors, mut last) = (Vec::new(), self.power()?);
        // A numeral needs a `*` before it: `2 3` is a list, and `x^1 0` is a slip.
        while self.eat(&["*", "·", "×", "⋅"]) || self.rest.starts_with(|c| c == '(' || is_letter(c))
        {
            match (&mut last, self.signed_power()?) {
                (Node::Monomial(_, degree @ 0), Node::Monomial(1, more)) => *degree = more,
                (last, next) => factors.push(std::mem::replace(last, next)),
            }
        }
        if factors.is_empty() {
            return Ok(last);
        }
        factors.push(last);
        Ok(Node::Product(factors))
    }

    fn signed_power(&mut self) -> Result<'a, Node<'a>> {
        Ok(match (self.signs(), self.power()?) {
            (false, power) => power,
            negated => Node::Sum(vec![negated]),
        })
    }

    fn power(&mut self) -> Result<'a, Node<'a>> {
        let (start, mentions) = (self.rest, self.mentions);
        let mut base = self.atom()?;
        // Only one is taken: `5!!` mostly means 5·3·1.
        if self.mentions == mentions && self.eat(&["!"]) {
            base = Node::Factorial(Box::new(base), start);
        }
        let has_operator = self.eat(&["^", "**"]);
        let place = self.rest;
        let exponent = match place.chars().next() {
            _ if has_operator => self.exponent()?,
            Some('⁻') => return Err(Cause::NegativeExponent.at(place)),
            Some(c) if SUPERSCRIPTS.contains(&c) => self.superscript()?,
            _ => return Ok(base),
        };
        Ok(match [base, exponent] {
            [Node::Monomial(1, 1), Node::Monomial(degree, 0)] if degree <= self.limit.into() => {
                Node::Monomial(1, degree as u32)
            }
            operands => Node::Power(Box::new(operands), place),
        })
    }

    fn exponent(&mut self) -> Result<'a, Node<'a>> {
        let (start, mentions) = (self.rest, self.mentions);
        let past_digits = start.trim_start_matches(|c: char| c.is_ascii_digit());
        let exponent = if past_digits.starts_with('.') {
            return Err(Cause::Expected("an exponent without a point").at(past_digits));
        } else if self.eat(&["{"]) {
            self.group("}")?
        } else {
            self.nested(Self::signed_power)?
        };
        if self.mentions > mentions {
            return Err(Cause::Expected("an exponent without a variable").at(start));
        }
        Ok(exponent)
    }

    fn superscript(&mut self) -> Result<'a, Node<'a>> {
        let len = self.rest.len() - self.rest.trim_start_matches(SUPERSCRIPTS).len();
        let digits = self.take(len);
        let value_of = |digit| SUPERSCRIPTS.iter().position(|&c| c == digit);
        let values = digits.chars().filter_map(value_of);
        let value = values.fold(0.0, |high, low| 10.0 * high + low as f64);
        at_most(value, self.limit.into(), "as an exponent")
            .map_err(|error| Cause::Refused(error).at(digits))?;
        Ok(Node::Monomial(value as u64, 0))
    }

    fn group(&mut self, closer: &str) -> Result<'a, Node<'a>> {
        let sum = self.nested(Self::sum)?;
        if !self.eat(&[closer]) {
            return self.expected("an operator or the closing bracket");
        }
        Ok(sum)
    }

    fn atom(&mut self) -> Result<'a, Node<'a>> {
        if self.eat(&["("]) {
            self.group(")")
        } else if self.rest.starts_with(is_letter) {
            self.name()
        } else {
            self.numeral()
        }
    }

    fn name(&mut self) -> Result<'a, Node<'a>> {
        let end = self
            .rest
            .find(|c| !(is_letter(c) || c.is_ascii_digit() || c == '_'));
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

    fn numeral(&mut self) -> Result<'a, Node<'a>> {
        let Some(numeral) = Numeral::scan(self.rest) else {
            return self.expected("a term");
        };
        let text = self.take(numeral.text.len());
        if let Ok(word) = text.parse() {
            return Ok(Node::Monomial(word, 0));
        }
        numeral.check_integer(self.limit)?;
        let is_scientific = !numeral.exponent.is_empty();
        self.scientific = self.scientific.or(is_scientific.then_some(text));
        self.rounded = self.rounded.or(numeral.if_rounded());
        Ok(Node::Numeral(Box::new(numeral)))
    }
}

/// A letter that is no numeral, and is neither raised nor lowered: `2ⁿ` is not `2n`.
fn is_letter(c: char) -> bool {
    let is_small = matches!(
        c,
        'ª' | 'º' | 'ʰ'..='ˮ' | 'ᴬ'..='ᵪ' | 'ᵸ' | 'ᶛ'..='ᶿ' | 'ⁱ'..='ₜ' | 'ⱼ' | 'ⱽ'
    );
    c.is_alphabetic() && !c.is_numeric() && !is_small
}
