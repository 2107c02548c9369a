//! The calls and options of the command, with their help.

use std::ffi::{OsStr, OsString};

use clap::{Args, CommandFactory, FromArgMatches, Parser, ValueEnum};
use clap_lex::OsStrExt;

use crate::failure::{Failure, Result};
use crate::print::Format;
use crate::snippet::SNIPPETS;

const OVERVIEW: &str = r#"An operand is the text itself, @FILE, or - for standard input. A list may be written
"1 -2 3", "1,-2,3" or "[1, -2, 3]", lowest degree first. An expression such as
"3x^2 - 2x + 1", "(1+x)^10" or "2^127-1" serves too, and so does a table in a CSV file.

Example:
  $ exact-ntt convolve "1 2 3 4" "5 6 7 8"
  5 16 34 60 61 52 32"#;

/// Exact, fast multiplication of polynomials and big integers
#[derive(Parser)]
#[command(name = "exact-ntt", after_help = OVERVIEW)]
pub enum Call {
    /// Multiply two polynomials
    #[command(after_help = r#"Examples:
  $ exact-ntt convolve "1 2 3 4" "5 6 7 8"
  5 16 34 60 61 52 32
  $ exact-ntt convolve "1 + 2x" "x^2 - 3"
  2x^3 + x^2 - 6x - 3
  $ exact-ntt convolve "1 -2" "3 4" --mod 1e9+7
  3 1000000005 999999999
  $ exact-ntt convolve "1 2 3 4" "5 6 7 8" --range 2..5
  34 60 61"#)]
    Convolve(Convolve),
    /// Work out an expression in integers and at most one variable
    #[command(after_help = r#"Examples:
  $ exact-ntt expand "(1+x)^4"
  x^4 + 4x^3 + 6x^2 + 4x + 1
  $ exact-ntt expand "2^64 - 20!"
  16013842065532911616
  $ exact-ntt expand "3^(10^18)" --mod 1e9+7
  246336683
  $ exact-ntt expand "(x^3-1)/(x-1)"
  x^2 + x + 1
  $ exact-ntt expand "1/(1-x-x^2)" --terms 6
  1 1 2 3 5 8"#)]
    Expand {
        /// Text with +, -, *, /, ^, ! and parentheses, @FILE, or - for standard input
        expression: OsString,
        /// Only the first N terms, as a list from the lowest degree up; / then divides series too
        #[arg(long, value_name = "N")]
        terms: Option<OsString>,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        marks: Marks,
    },
    /// Multiply two or more integers
    #[command(after_help = r#"Examples:
  $ exact-ntt mul 4321 8765
  37873565
  $ exact-ntt mul "2^31-1" "10!"
  7792788658233600"#)]
    Mul {
        /// An integer, an expression for one, @FILE, or - for standard input
        #[arg(value_name = "FACTOR", num_args = 2.., required = true)]
        factors: Vec<OsString>,
        #[command(flatten)]
        files: Files,
    },
    /// Multiply all the integers of a list
    #[command(after_help = r#"Example:
  $ exact-ntt product "1 2 3 4 5"
  120"#)]
    Product {
        /// A list of integers, a range such as 1..=10, @FILE, or - for standard input
        factors: OsString,
        #[command(flatten)]
        files: Files,
    },
    /// Evaluate a polynomial at points
    #[command(after_help = r#"Examples:
  $ exact-ntt evaluate "0 1 2 3" --at "5 6 7 8"
  430 726 1134 1672
  $ exact-ntt evaluate "x^2" --at 0..=4
  0 1 4 9 16
  $ exact-ntt evaluate "0 1/2 1/2" --at "10 1/2"
  55 3/8"#)]
    Evaluate {
        /// Coefficients from the lowest degree up, polynomial text, @FILE, or - for standard input
        polynomial: OsString,
        /// A list of integers or fractions, @FILE, -, or a range: 0..10 stops before 10, and 0..=10 after it
        #[arg(long, value_name = "POINTS")]
        at: OsString,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        files: Files,
    },
    /// Find the polynomial of least degree through points
    #[command(after_help = r#"Examples:
  $ exact-ntt interpolate "5 6 7 8" "430 726 1134 1672"
  0 1 2 3
  $ exact-ntt interpolate "0 1 2" "0 1 3"
  0 1/2 1/2"#)]
    Interpolate {
        /// A list of distinct integers, a range, @FILE, or -; or alone, a table of points and values
        points: OsString,
        /// The value at each point, in the same forms
        values: Option<OsString>,
        #[command(flatten)]
        options: Options,
        #[command(flatten)]
        files: Files,
    },
    /// The complex Fourier transform, one `re im` pair a line, or the NTT with --mod
    #[command(after_help = r#"Examples:
  $ exact-ntt transform "1.5 2"
  3.5 0
  -0.5 0
  $ exact-ntt transform "1 2 3 4" --mod 17
  10 6 15 7
  $ exact-ntt transform "10 6 15 7" --mod 17 --inverse
  1 2 3 4"#)]
    Transform {
        /// A list of reals or of terms such as 1+2j, rows of `re im`, @FILE, or - for standard input
        values: OsString,
        /// Transform modulo this prime; the length must divide P - 1
        #[arg(long = "mod", value_name = "P")]
        prime: Option<OsString>,
        /// The root of unity to use modulo P; its order must be the length
        #[arg(long, value_name = "R", requires = "prime")]
        root: Option<OsString>,
        /// Undo the transform
        #[arg(long)]
        inverse: bool,
        #[command(flatten)]
        files: Files,
    },
    /// Measure the error of a floating-point product against the exact one
    #[command(after_help = r#"Example:
  $ exact-ntt cross-check "134217729 1 2" "134217729 3"

Rounding is sure to give the exact product where the proven bound is under 0.5."#)]
    CrossCheck {
        #[command(flatten)]
        operands: Pair,
        #[command(flatten)]
        files: Files,
    },
    /// Print Rust modules to paste into a contest solution
    #[command(after_help = "Example:
  $ exact-ntt snippet ntt series >> main.rs")]
    Snippet {
        /// Without a name, list them all
        #[arg(value_name = "NAME", value_parser = SNIPPETS.map(|(name, _)| name))]
        names: Vec<String>,
    },
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:
  $ source <(exact-ntt completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The arguments of `convolve`.
#[derive(Args)]
pub struct Convolve {
    #[command(flatten)]
    pub operands: Pair,
    #[command(flatten)]
    pub options: Options,
    /// Only the terms of these degrees, such as 2..5, 2..=4, ..5 or 2..
    #[arg(long, value_name = "DEGREES")]
    pub range: Option<OsString>,
    /// The method; each gives the same exact answer
    #[arg(long, value_name = "NAME", default_value = "auto", ignore_case = true)]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub files: Files,
}

/// The options of the calls whose operands may be tables.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading files")]
pub struct Files {
    /// The column to read from each operand that is a table; numbers count from 1
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    pub column: Option<String>,
    #[command(flatten)]
    pub marks: Marks,
}

/// How each operand from a file or standard input is written.
#[derive(Args, Default)]
#[command(next_help_heading = "Reading files")]
pub struct Marks {
    /// The character between cells; `tab` and `space` stand for those
    #[arg(long, value_name = "C", value_parser = mark)]
    pub delimiter: Option<char>,
    /// The decimal mark
    #[arg(long, value_name = "C", value_parser = mark)]
    pub decimal: Option<char>,
    /// The character that groups digits
    #[arg(long, value_name = "C", value_parser = mark)]
    pub thousands: Option<char>,
    /// The first row is a header, even if it is a number
    #[arg(long)]
    pub header: bool,
    /// The character that begins a comment, or `none`
    #[arg(long, value_name = "C", value_parser = comment)]
    pub comment: Option<Comment>,
}

/// What begins a comment. Under its own name, `clap` does not take it for an optional value.
type Comment = Option<char>;

fn mark(text: &str) -> std::result::Result<char, &'static str> {
    let text = text
        .strip_prefix(SHIELD)
        .filter(|rest| !rest.is_empty())
        .unwrap_or(text);
    match (text, text.parse::<char>()) {
        ("tab" | "\\t", _) => Ok('\t'),
        ("space", _) => Ok(' '),
        (_, Ok(c)) if c.is_ascii_digit() || "\"\n\r".contains(c) => {
            Err("a digit, a double quote or a line end cannot serve")
        }
        (_, mark) => mark.or(Err("it takes one character")),
    }
}

fn comment(text: &str) -> std::result::Result<Comment, &'static str> {
    (text != "none").then(|| mark(text)).transpose()
}

/// The operands of a product.
#[derive(Args)]
pub struct Pair {
    /// Coefficients from the lowest degree up, polynomial text, @FILE, or - for standard input
    pub a: OsString,
    /// The other polynomial, in the same forms
    pub b: OsString,
}

/// The options of the calls that print a list.
#[derive(Args)]
pub struct Options {
    /// Work modulo M, such as 998244353, 1e9+7 or 2^61-1
    #[arg(long = "mod", value_name = "M")]
    pub modulus: Option<OsString>,
    /// How to print the result
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
}

/// The names of [`exact_ntt::Algorithm`].
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Algorithm {
    Auto,
    Schoolbook,
    Karatsuba,
    Ntt,
    Fft,
}

/// The whole command, as `clap` describes it.
pub fn command() -> clap::Command {
    let (version, backend) = (env!("CARGO_PKG_VERSION"), exact_ntt::backend());
    // `clap` keeps its strings for ever.
    let version: &str = format!("{version} (back end: {backend})").leak();
    Call::command().version(version)
}

/// Reads the call from the process's arguments.
pub fn parse() -> Result<Call> {
    let arguments = std::env::args_os().map(shield_minus);
    let matches = command().try_get_matches_from(arguments);
    let call = matches.and_then(|matches| Call::from_arg_matches(&matches));
    call.map_err(Failure::Usage)
}

/// A wrong call that `clap` cannot see by itself.
pub fn wrong_call(message: &str) -> Failure {
    Failure::Usage(command().error(clap::error::ErrorKind::ArgumentConflict, message))
}

/// Marks an operand that begins with a minus: a zero-width space, unseen in `clap`'s messages.
const SHIELD: &str = "\u{200b}";

/// Keeps `clap` from taking `-5 2` or `-x + 1` for an option. To allow hyphens in operands
/// instead would make an operand of each mistyped option.
fn shield_minus(argument: OsString) -> OsString {
    let Some(rest) = argument.strip_prefix("-") else {
        return argument;
    };
    let is_letters = rest.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
    let is_variable = rest.len() == 1 && rest != "h" && rest != "V";
    if rest.starts_with("-") || is_letters && !is_variable {
        return argument;
    }
    [SHIELD.as_ref(), &*argument].into_iter().collect()
}

/// An operand as it was typed.
pub fn as_typed(operand: &OsStr) -> &OsStr {
    operand.strip_prefix(SHIELD).unwrap_or(operand)
}
