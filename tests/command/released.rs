//! Every call and flag of the first release, with what it printed. Scripts rely on these, so add to
//! this file, but edit nothing.

use crate::{file, run, run_on};

/// The arguments, parted by `|`, and the output.
const CALLS: [(&str, &str); 30] = [
    ("convolve|1 2 3 4|5 6 7 8", "5 16 34 60 61 52 32"),
    ("convolve|1 + 2t|t^2 - 3", "2t^3 + t^2 - 6t - 3"),
    ("convolve|-5 2|-1", "5 -2"),
    ("convolve|--|-5 2|-1", "5 -2"),
    ("convolve|[]|1", "[]"),
    ("convolve|1 -2|3 4|--mod|1e9+7", "3 1000000005 999999999"),
    ("convolve|--mod=2^65|-1|1", "36893488147419103231"),
    ("convolve|1 2|3|--format|list", "3 6"),
    ("convolve|1 2|3|--format|lines", "3\n6"),
    ("convolve|1 2|3|--format|JSON", "[3, 6]"),
    ("convolve|1 2|3|--format|poly", "6x + 3"),
    ("convolve|1 2|3 4|--algorithm|auto", "3 10 8"),
    ("convolve|1 2|3 4|--algorithm|schoolbook", "3 10 8"),
    ("convolve|1 2|3 4|--algorithm|karatsuba", "3 10 8"),
    ("convolve|1 2|3 4|--algorithm|NTT", "3 10 8"),
    ("convolve|1 2|3 4|--algorithm|fft|--mod|7", "3 3 1"),
    ("mul|4321|8765", "37873565"),
    ("mul|-2|3|7", "-42"),
    ("evaluate|0 1 2 3|--at|5 6", "430 726"),
    ("evaluate|x^2|--at|-3|--mod|7", "2"),
    ("evaluate|x^2|--at|2 3|--format|json", "[4, 9]"),
    ("interpolate|5 6 7 8|430 726 1134 1672", "0 1 2 3"),
    ("interpolate|0 1 2|0 1 3", "0 1/2 1/2"),
    ("interpolate|0 1 2|0 1 3|--mod|7", "0 4 4"),
    ("interpolate|0 2|1 2|--format|json", r#"[1, "1/2"]"#),
    ("interpolate|0 1|1 3|--format|poly", "2x + 1"),
    ("transform|1.5 2", "3.5 0\n-0.5 0"),
    ("transform|3.5 0\n-0.5 0|--inverse", "1.5 0\n2 0"),
    ("transform|1 2 3 4|--mod|17", "10 6 15 7"),
    ("transform|10 6 15 7|--mod|17|--inverse", "1 2 3 4"),
];

fn printed(call: &str) -> String {
    run(&Vec::from_iter(call.split('|'))).printed().to_owned()
}

#[test]
fn results_are_printed_as_before() {
    for (call, output) in CALLS {
        assert_eq!(printed(call), output, "{call}");
    }
    let operand = file("released.txt", "1 2\n");
    assert_eq!(run_on(&["convolve", &operand, "-"], "3").printed(), "3 6");
    let report = printed("cross-check|1 2|3 4");
    assert!(report.starts_with("largest error: ") && report.contains("\nproven bound: "));
    assert!(report.ends_with("\nterms that round wrongly: 0"));
}

#[test]
fn scripts_snippets_and_help_keep_their_names() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(printed(&format!("completions|{shell}")).contains("cross-check"));
    }
    for name in ["ntt", "any_mod", "series", "big_decimal", "fft"] {
        assert!(
            printed("snippet")
                .lines()
                .any(|line| line.starts_with(name))
        );
        assert!(printed(&format!("snippet|{name}")).contains(&format!("mod {name} {{")));
    }
    for call in ["-h", "--help", "help", "help|mul", "mul|-h", "mul|--help"] {
        assert!(printed(call).contains("Usage: exact-ntt"), "{call}");
    }
    for flag in ["-V", "--version"] {
        assert!(printed(flag).ends_with(&format!("(back end: {})", exact_ntt::backend())));
    }
}

#[test]
fn failures_keep_their_status() {
    run(&["mul", "2", "2.5"]).assert_fails(1, &[]);
    run(&["convolve", "1", "1", "--mod", "0"]).assert_fails(1, &[]);
    run(&["convolve", "1"]).assert_fails(2, &[]);
}
