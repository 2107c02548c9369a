//! Files as people and programs really write them: read rightly, or with a word on why not.

use crate::{Outcome, file, run, run_on};

fn read_list(text: &str) -> Outcome {
    run_on(&["convolve", "-", "1", "--format", "list"], text)
}

fn read_factor(text: &str) -> Outcome {
    run_on(&["mul", "-", "1"], text)
}

/// Checks the result, and that the notes hold `note`, or that there are none if it is empty.
#[track_caller]
pub fn assert_reads(outcome: Outcome, printed: &str, note: &str) {
    let is_noted = outcome.stderr.contains(note) && outcome.stderr.is_empty() == note.is_empty();
    assert!(
        outcome.printed() == printed && is_noted,
        "{printed} with {note:?}: {outcome:?}"
    );
}

#[test]
fn a_label_is_dropped_and_the_rest_of_its_line_is_data() {
    for (text, list) in [
        ("poly = x^3 + 2*x^2\n + 5*x + 1", "1 5 2 1"),
        ("poly = x^3 +\n 2*x^2", "0 0 2 1"),
        ("poly = x^3\n-1", "-1 0 0 1"),
        ("p(t) := 1\n + 5*t;", "1 5"),
        ("theta^2\n - 3*theta", "0 -3 1"),
        ("theta\n - 3*theta^2", "0 1 -3"),
        ("coeffs: 1 2 3 4 5\n6 7 8", "1 2 3 4 5 6 7 8"),
        ("coeffs: 1 2\n3 4", "1 2 3 4"),
        ("a = 1,\n2,\n3", "1 2 3"),
    ] {
        assert_reads(read_list(text), list, "");
    }
    let (first, second) = ("1234567890".repeat(4), "98765".repeat(5));
    let key = read_factor(&format!("key = {first}\n{second}"));
    assert_reads(key, &(first + &second), "");
}

#[test]
fn a_title_may_hold_a_number_but_no_data() {
    for title in [
        "order: 3",
        "n = 3",
        "modulus = 18446744069414584321",
        "Run 7",
        "Run - 3",
    ] {
        let note = "no number on line 1 is read as data";
        assert_reads(read_list(&format!("{title}\n-1\n2\n3")), "-1 2 3", note);
        assert_reads(read_list(&format!("{title}\n-3x^2 + 1")), "1 0 -3", note);
    }
    for title in [
        "Saved: 2024-01-15",
        "Saved at 10:30:05",
        "Terms of (1+x)^2",
        "ans =",
        "Data\n====",
    ] {
        assert_reads(
            read_list(&format!("{title}\n-1\n2\n3")),
            "-1 2 3",
            "skipped",
        );
    }
    for text in [
        "coeffs 1 2 3\n4 5",
        "a = [1, 2]\nb = [3, 4]",
        "a0 = 1\na1 = 2",
        "p = x^2 + 1\nq = x + 2",
        "poly = x^3 + y\n + 5*x",
        "x^2 + 1 = 0",
        "x^2 + 1\nx + 2",
        "3\nx^2 + 1",
    ] {
        read_list(text).assert_fails(1, &["line "]);
    }
}

#[test]
fn only_lines_that_look_wrapped_make_one_factor() {
    for text in [
        "2\n100 200\n300 400",
        "2\n100,200\n300,400",
        "5\n120\n7",
        "120\n7",
        "5\n-3",
    ] {
        read_factor(text).assert_fails(1, &["`product`"]);
    }
    let line = "1234567890".repeat(10);
    assert_reads(
        read_factor(&format!("{line}\n{line}")),
        &line.repeat(2),
        "may be two",
    );
    assert_reads(
        read_factor(&format!("{line}\n{line}\n5")),
        &(line.repeat(2) + "5"),
        "",
    );
    assert_reads(
        read_factor(&format!("5\n{line}")),
        &format!("5{line}"),
        "joined 2 lines",
    );
}

#[test]
fn a_fence_may_close_on_the_last_line_of_data() {
    for end in ["```", "```  \n"] {
        assert_reads(read_list(&format!("```\n12 5{end}")), "12 5", "");
    }
}

#[test]
fn lines_that_only_align_as_a_frame_does_are_data() {
    for end in ["", " ", "  "] {
        assert_reads(read_list(&format!(" 000\n7  8{end}")), "0 7 8", "one list");
        read_list(&format!("    0\n+  5{end}")).assert_fails(1, &["a list or a sum"]);
        assert_reads(read_list(&format!("   0\n^ 47{end}")), "0", "");
    }
}

#[test]
fn a_spoilt_first_row_is_no_title() {
    for cell in ["about 1", "１", "1 000"] {
        read_list(&format!("name;v\na;{cell}\nb;5\nc;8")).assert_fails(1, &["line 2"]);
    }
}

#[test]
fn a_missing_value_is_never_passed_over() {
    for text in [
        "12\n#####\n5",
        "#####\n12\n5",
        "12 ### 5",
        "12,#####,5",
        "12\nNaN",
        "12 -inf",
        ",v\n0,12\n1,\n2,5",
        "name,v\na,\nb,5",
        "name,v\na,NaN\nb,5",
        "v,status\n,\n5,ok",
        "v,status\n12,ok\n#DIV/0!,ok",
    ] {
        read_list(text).assert_fails(1, &["missing"]);
    }
    assert_reads(
        read_list("#####\n# Terms\n#####\n12 ### the first\n# 7\n5"),
        "12 5",
        "",
    );
    assert_reads(
        read_list("12\n\n5\n8"),
        "12 5 8",
        "line 2 is empty, so a value may be missing",
    );
    assert_reads(read_list("12\r\n5\r\n\r\n8"), "12 5 8", "line 3 is empty");
}

#[test]
fn a_count_or_an_index_gets_a_note() {
    for text in ["3\n4 5 6", "3  4 5 6", "3\n4\n5\n6"] {
        assert_reads(
            read_list(text),
            "3 4 5 6",
            "the 3 at the start is read as a term, though it may be a count",
        );
    }
    for text in ["3 4 5 6", "3  4  5  6", "[3,\n4, 5, 6]"] {
        assert_reads(read_list(text), "3 4 5 6", "");
    }
    for text in [
        "0 1\n1 1\n2 2\n3 5",
        "# A000108\n1 1\n2 1\n3 2\n4 5\n",
        "n,a(n)\n0,1\n1,1\n2,2\n3,5",
    ] {
        assert_reads(read_list(text), "1 1 2 5", "taken for an index");
    }
    for text in [
        "0 1\n1 1",
        "2 1\n3 1\n4 2",
        "1,200\n2,400\n3,600",
        "1 000\n2 000\n3 000",
    ] {
        read_list(text).assert_fails(1, &["a table (or grouped digits)"]);
    }
}

#[test]
fn a_value_that_went_through_floating_point_gets_a_note() {
    let saved = read_list("4.611686018427387904e+18");
    assert_reads(saved, "4611686018427387904", "may have been rounded");
    assert_reads(read_list("3.000000000000000000e+03"), "3000", "");
}

#[test]
fn each_ordinary_form_means_the_same_list() {
    #[rustfmt::skip]
    let forms = [
        "x\n1\n-2\n3000", "c0\n1\n-2\n3000", "a(n)\n1\n-2\n3000", "value\n(mV)\n1\n-2\n3000",
        "x\n%\n1\n-2\n3000",
        // Tables: pandas, R, and columns of text.
        ",value\n0,1\n1,-2\n2,3000", ",0\n0,1\n1,-2\n2,3000\n", "\t0\n0\t1\n1\t-2\n2\t3000\n",
        ",v\n7,1.0\n3,-2.0\n5,3000.0\n", "0       1\n1      -2\n2    3000\nName: v, dtype: int64",
        "      0\n0     1\n1    -2\n2  3000\n", "\"\",\"x\"\n\"1\",1\n\"2\",-2\n\"3\",3000",
        "\"x\"\n\"1\" 1\n\"2\" -2\n\"3\" 3000\n", "value,status\n1,ok\n-2,ok\n3000,late",
        "name\tvalue\na\t1\nb\t-2\nc\t3000", "\"Lee, A\",1\nKim,-2\n\"Ng \"\"B\"\"\",3000",
        "Log;\nday;v\n;(mV)\n2024-01-15;1\n2024-01-16;-2\n17.01.2024;3000\n;\n", "1 mV\n-2 mV\n3000 mV",
        "7       1\n3      -2\n5    3000\ndtype: int64", "   value\n7      1\n3     -2\n5   3000",
        // Pasted from a prompt or a program.
        "a = [1, -2, 3000];", "Out[3]= {1, -2, 3000}", "In [3]: a\nOut[3]: array([   1,   -2, 3000])",
        "vec![1, -2, 3000]", "let a: Vec<i64> = vec![1, -2, 3000];", "int a[] = {1, -2, 3000};",
        "[1]    1   -2 3000", "> x\n[1]    1   -2\n[3] 3000", "x <- c(1, -2, 3000)",
        "[np.int64(1), np.int64(-2), np.int64(3000)]", ">>> a\n[1, -2, 3000]",
        // From computer algebra.
        "Poly(3000*x**2 - 2*x + 1, x, domain='ZZ')", "3000*theta**2 - 2*theta + 1",
        "%1 = 3000*x^2 - 2*x + 1", "2x(1500x - 1) + 1", "1.0 - 2.0·x + 3000.0·x²",
    ];
    for form in forms {
        let outcome = read_list(form);
        assert_eq!(
            outcome.stdout, "1 -2 3000\n",
            "{form:?}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn prose_and_other_notations_do_not_pass_for_numbers() {
    for (text, cause) in [
        ("12 mV", "taken for a word"),
        ("    2\n-3 x - 2 x + 1", "looks like an exponent"),
        ("0   1.0+ 2.0j\n1  10.0+20.0j\ndtype: complex128", "to_csv"),
        ("sqrt(2)", "not a function"),
        ("Poly(y + 1, x, domain='ZZ[y]')", "one variable"),
        ("poly1d([3000, -2, 1])", "line 1"),
        ("- 1\n- 2\n- 3", "a list or a sum"),
        ("[1] 1 2\n[1] 3 4", "line 2"),
        ("v,note\n1,\"open\n2,b\n3,c", "line "),
        ("id,price\n7,$5\n9,$6", "--column"),
        ("PK\x03\x04\x14\0\0\0", "binary"),
    ] {
        read_list(text).assert_fails(1, &[cause]);
    }
}

#[test]
fn a_column_is_picked_by_name_or_by_number() {
    let table = file(
        "table.csv",
        "Run 1,,\nx,note,y\n5,\"a, b\",430\n6,,726\n7,c,1134\n8,d,1672\n",
    );
    let listed = ["1 (`x`), 3 (`y`)", "--column"];
    run(&["convolve", &table, "1"]).assert_fails(1, &listed);
    for column in ["y", "Y", "3"] {
        let outcome = run(&["convolve", &table, "0 1", "--column", column]);
        assert_eq!(outcome.printed(), "0 430 726 1134 1672");
    }
    for column in ["z", "0", "4"] {
        run(&["convolve", &table, "1", "--column", column]).assert_fails(1, &listed);
    }
    run(&["convolve", &table, "1", "--column", "note"]).assert_fails(1, &["line 3, column 4"]);
    assert_eq!(run(&["product", &table, "--column", "x"]).printed(), "1680");
    assert_eq!(
        run(&["convolve", "1 2 3\n4 5 6", "1", "--column", "2"]).printed(),
        "2 5"
    );
    assert_eq!(run(&["interpolate", &table]).printed(), "0 1 2 3");
    assert_eq!(run(&["interpolate", "0 0\n1 1\n2 4"]).printed(), "0 0 1");
    run(&["interpolate", "0 1 2"]).assert_fails(1, &["must be a table"]);
    run(&["interpolate", "0 1 2\n3 4 5"]).assert_fails(1, &["it takes two"]);
}

#[test]
fn complex_values_are_read_as_csv_and_as_numpy_prints_them() {
    #[rustfmt::skip]
    let forms = [
        "1,2\n3,-4", "1\t2\n3\t-4", "re,im\n1.0,2.0\n3.0,-4.0", "imag;real\n2;1\n-4;3",
        ",re,im\n0,1,2\n1,3,-4", "[1.+2.j, 3.-4.j]", "[1. +2.j 3.-4.j]", "array([1.+2.j, 3.-4.j])",
        "[(1+2j), (3-4j)]", " (1.0e+00+2.0e+00j)\n (3.0e+00-4.0e+00j)\n", ",0\n0,(1+2j)\n1,(3-4j)",
        "[np.complex128(1+2j), np.complex128(3-4j)]", "1 + 2i, 3 - 4i",
    ];
    for form in forms {
        let outcome = run_on(&["transform", "-"], form);
        assert_eq!(
            outcome.stdout, "4 -2\n-2 6\n",
            "{form:?}: {}",
            outcome.stderr
        );
    }
    assert_eq!(run(&["transform", "[2j, 1]"]).printed(), "1 2\n-1 2");
}

#[test]
fn the_pairs_of_a_transform_are_not_one_list() {
    let pairs = run(&["transform", "1 2 3 4"]).stdout;
    for call in [
        &["convolve", "-", "1"][..],
        &["product", "-"],
        &["transform", "-", "--mod", "17"],
    ] {
        run_on(call, &pairs).assert_fails(1, &["a table", "--column"]);
    }
}
