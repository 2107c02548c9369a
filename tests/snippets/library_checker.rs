//! The Library Checker problems, on the cases in the folder that `LIBRARY_CHECKER_DIR` names.

use std::fs;
use std::path::PathBuf;

use crate::algebra::generates;
use crate::common::schoolbook_mod;
use crate::{P, answers, call, show};

fn numbers(text: &str) -> Vec<u64> {
    let tokens = text.split_ascii_whitespace();
    tokens.map(|token| token.parse().unwrap()).collect()
}

/// Each case's input, and its output with single spaces.
fn cases(problem: &str) -> Vec<(String, String)> {
    let root = std::env::var_os("LIBRARY_CHECKER_DIR").expect("LIBRARY_CHECKER_DIR is set");
    let folder = PathBuf::from(root).join(problem);
    let mut cases = Vec::new();
    for entry in fs::read_dir(folder.join("in")).unwrap() {
        let path = entry.unwrap().path();
        let answer = folder.join("out").join(path.file_name().unwrap());
        let output = fs::read_to_string(answer.with_extension("out")).unwrap();
        let output = Vec::from_iter(output.split_ascii_whitespace()).join(" ");
        cases.push((fs::read_to_string(path).unwrap(), output));
    }
    assert!(!cases.is_empty(), "no case in {}", folder.display());
    cases
}

/// Makes one call for each case. `is_right` judges the input, the answer found and the one given.
fn judge(problem: &str, to_call: fn(&[u64]) -> String, is_right: fn(&[u64], &str, &str) -> bool) {
    let cases = cases(problem);
    let calls = Vec::from_iter(cases.iter().map(|(input, _)| to_call(&numbers(input))));
    for ((input, given), found) in cases.iter().zip(answers(problem, &calls)) {
        assert!(
            is_right(&numbers(input), &found, given),
            "{problem}: {input:.80}"
        );
    }
}

/// A call on input that is both lengths, then both lists.
fn two_lists(name: &str, modulus: u32, input: &[u64]) -> String {
    let (a, b) = input[2..].split_at(input[0] as usize);
    call(name, modulus, a, b)
}

/// A call on input that is k, then two lists of 2^k terms.
fn on_sets(name: &str, input: &[u64]) -> String {
    let (a, b) = input[1..].split_at(1 << input[0]);
    call(name, P, a, b)
}

#[test]
#[ignore = "needs LIBRARY_CHECKER_DIR"]
fn problems_with_one_answer() {
    let check = |problem, to_call| judge(problem, to_call, |_, found, given| found == given);
    check("convolution_mod", |x| two_lists("ntt", P, x));
    check("convolution_mod_1000000007", |x| {
        two_lists("any_mod", 1_000_000_007, x)
    });
    check("division_of_polynomials", |x| two_lists("div_rem", P, x));
    check("multipoint_evaluation", |x| {
        two_lists("evaluate_many", P, x)
    });
    check("inv_of_formal_power_series", |x| {
        call("inverse", P, &x[1..], &x[..1])
    });
    check("log_of_formal_power_series", |x| {
        call("log", P, &x[1..], &x[..1])
    });
    check("exp_of_formal_power_series", |x| {
        call("exp", P, &x[1..], &x[..1])
    });
    check("pow_of_formal_power_series", |x| {
        call("pow", P, &x[2..], &[x[1], x[0]])
    });
    check("polynomial_taylor_shift", |x| {
        call("taylor_shift", P, &x[2..], &x[1..2])
    });
    check("polynomial_interpolation", |x| {
        let (xs, ys) = x[1..].split_at(x[0] as usize);
        call("interpolate", P, xs, ys)
    });
    check("kth_term_of_linearly_recurrent_sequence", |x| {
        let (initial, c) = x[2..].split_at(x[0] as usize);
        call("nth_term", P, initial, &[&x[1..2], c].concat())
    });
    check("composition_of_formal_power_series_large", |x| {
        let (f, g) = x[1..].split_at(x[0] as usize);
        call("compose", P, f, &[&x[..1], g].concat())
    });
    check("compositional_inverse_of_formal_power_series_large", |x| {
        call("revert", P, &x[1..], &x[..1])
    });
    check("bitwise_xor_convolution", |x| on_sets("xor", x));
    check("bitwise_and_convolution", |x| on_sets("and", x));
    check("subset_convolution", |x| on_sets("subset", x));
    check("product_of_polynomial_sequence", |x| {
        let (mut factors, mut rest) = (String::new(), &x[1..]);
        while let [degree, tail @ ..] = rest {
            let (factor, after) = tail.split_at(*degree as usize + 1);
            factors += &(show(factor) + ";");
            rest = after;
        }
        format!("product|{P}|{factors}|")
    });
}

#[test]
#[ignore = "needs LIBRARY_CHECKER_DIR"]
fn problems_with_several_answers() {
    let is_root = |x: &[u64], found: &str, given: &str| {
        if found == "-1" || given == "-1" {
            return found == given;
        }
        let root = numbers(found);
        schoolbook_mod(&root, &root, P.into())[..root.len()] == x[1..]
    };
    let sqrt = |x: &[u64]| call("sqrt", P, &x[1..], &x[..1]);
    judge("sqrt_of_formal_power_series", sqrt, is_root);
    let is_shortest = |x: &[u64], found: &str, given: &str| {
        let c = numbers(found);
        c.len() as u64 == numbers(given)[0] && generates(&c, &x[1..], P)
    };
    let find = |x: &[u64]| call("find", P, &x[1..], &[0]);
    judge("find_linear_recurrence", find, is_shortest);
}

#[test]
#[ignore = "needs LIBRARY_CHECKER_DIR"]
fn problems_on_big_integers() {
    for (problem, name) in [
        ("multiplication_of_big_integers", "big_decimal"),
        ("division_of_big_integers", "quotient"),
    ] {
        for (input, given) in cases(problem) {
            let operands = Vec::from_iter(input.split_ascii_whitespace().skip(1));
            let to_call = |pair: &[&str]| format!("{name}||{}", pair.join("|"));
            let calls = Vec::from_iter(operands.chunks(2).map(to_call));
            assert!(answers("decimal", &calls).join(" ") == given, "{input:.80}");
        }
    }
}
