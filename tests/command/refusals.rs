//! Everything that the command refuses, with its place and cause.

use crate::{file, run, run_on};

#[test]
fn a_refused_list_gets_its_operand_line_column_and_cause() {
    for (text, line, column, cause) in [
        ("1\r\n2\r\n−3 2.5", 3, 4, "`2.5` is not an integer"),
        ("1e-1", 1, 1, "not an integer"),
        ("1/2", 1, 2, "found `/2`"),
        ("0 1-2", 1, 4, "expected a separator"),
        ("1_", 1, 2, "expected a separator"),
        ("\r[1, 2", 2, 1, "`[` is never closed"),
        ("[1, 2)", 1, 6, "found `)`"),
        ("[[1, 2], [3, 4]]", 1, 2, "expected a number"),
        ("[1] [2]", 1, 5, "expected the end"),
        ("5 1.000", 1, 3, "write 1000 if it is, or 1 if"),
        (
            "1,000",
            1,
            1,
            "write 1000 for one number, or [1, 000] for a list",
        ),
        (
            "-1,200,300",
            1,
            1,
            "write -1200300 for one number, or [-1, 200, 300] for a list",
        ),
        ("1\n3 000", 2, 1, "could be digit grouping"),
        ("3\u{202f}500", 1, 1, "could be digit grouping"),
        ("1, 2,500, 3", 1, 4, "could be digit grouping"),
        ("1\t2 500", 1, 3, "could be digit grouping"),
        ("\"3,500\"", 1, 3, "without digit grouping"),
        ("1,234 5,678", 1, 6, "mixed separators"),
        ("1,5;2,5", 1, 4, "mixed separators"),
        ("1,2\n3,4", 1, 4, "a table"),
        ("1,2,\n3,4,\n", 1, 4, "a table"),
        ("1;2\n3;4", 1, 4, "a table"),
        ("1\t2\n3\t4", 2, 1, "a table"),
        ("1,,3", 1, 3, "a value is missing"),
        (",1", 1, 1, "a value is missing"),
        ("1\t\t3", 1, 3, "a value is missing"),
        ("1\n\"\"\n3", 2, 1, "a value is missing"),
        ("1\n,,\n3", 2, 2, "a value is missing"),
        ("value\n\"\"\n3", 2, 1, "a value is missing"),
        ("```1\n2\n```", 1, 1, "expected a number"),
        ("1//2", 1, 2, "expected a separator"),
        ("n/a\n1", 1, 1, "marks a missing value"),
        ("NaN\n1", 1, 1, "marks a missing value"),
        ("1\n#N/A\n3", 2, 1, "marks a missing value"),
        ("1\ntotal\n3", 2, 1, "found `total`"),
        ("[1 2 ... 9]", 1, 6, "cut short"),
        ("1, 2, …, 9", 1, 7, "cut short"),
        ("x + y", 1, 5, "not a polynomial in one variable"),
        ("2ⁿ", 1, 2, "found `ⁿ`"),
        ("x^-1", 1, 3, "an exponent is negative"),
        ("x^1.5", 1, 4, "found `.5`"),
        ("2.5x", 1, 1, "not an integer"),
        ("x^2 3", 1, 5, "between the terms"),
        ("x +", 1, 4, "found the end"),
        ("e^2+2e+1", 1, 5, "the variable or a power of ten"),
        ("x^99999999999", 1, 3, "past the limit of 100000000"),
        ("x^100000001", 1, 3, "past the limit of 100000000"),
        (
            "1e99999999 1e99999999999",
            1,
            14,
            "past the limit of 100000000",
        ),
        ("values\n", 1, 1, "there are no numbers"),
    ] {
        let place = format!("error: operand 2: line {line}, column {column}: ");
        run(&["convolve", "1", text]).assert_fails(1, &[&place, cause]);
    }
}

#[test]
fn a_factor_is_one_integer() {
    for text in [
        "12 34",
        "1,23",
        "1234,567",
        "1,234 567",
        "1, 234",
        "1\t234",
        "0,123",
        "[1,234]",
        "1e3\n4",
    ] {
        run(&["mul", "2", "3", text]).assert_fails(1, &["operand 3: line", "one integer"]);
    }
    run(&["mul", "12x4", "3"]).assert_fails(1, &["operand 1: line 1, column 3"]);
    run(&["mul", "1.000", "3"]).assert_fails(1, &["digit grouping"]);
}

#[test]
fn a_file_that_cannot_serve_is_named() {
    let refuses = |operand: &str, parts| run(&["convolve", operand, "1"]).assert_fails(1, parts);
    refuses(&file("empty.txt", ""), &["operand 1 (empty.txt)", "empty"]);
    refuses(&file("blank.txt", "\u{feff}\n# nothing\n"), &["empty"]);
    refuses(&file("cut.txt", b"\xff\xfe1\x002"), &["UTF-16"]);
    refuses(
        &file("page.txt", b"1 \x962"),
        &["column 3", "the byte 0x96"],
    );
    refuses(&file("a.txt", "1 2")[1..], &["write @a.txt"]);
    refuses("absent.txt", &["@FILE", "no file `absent.txt`"]);
    refuses("@absent.txt", &["(absent.txt): cannot read it"]);
    refuses("@.", &["cannot read it"]);
}

#[test]
fn a_job_that_has_no_answer_is_refused() {
    let cases: [(&[&str], &str); 16] = [
        (&["convolve", "1", "1", "--mod", "0"], "from 1 up"),
        (&["convolve", "1", "1", "--mod", "-7"], "from 1 up"),
        (
            &["convolve", "1", "1", "--mod", "2^3/3"],
            "--mod: line 1, column 4",
        ),
        (
            &["convolve", "1", "1", "--mod", "9^65000"],
            "past the limit",
        ),
        (&["convolve", "1 + x", "1 + y"], "one variable"),
        (&["transform", "1", "--mod", "2^521-1"], "512"),
        (
            &["evaluate", "1", "--at", "x"],
            "a list of integers is needed",
        ),
        (&["interpolate", "1 2", "3"], "lengths 2 and 1"),
        (&["interpolate", "7 7", "3 4"], "index 1 repeats"),
        (&["interpolate", "0 2", "3 4", "--mod", "4"], "no inverse"),
        (&["transform", "1 2", "--mod", "15"], "not prime"),
        (&["transform", "1 2 3", "--mod", "17"], "does not divide"),
        (&["transform", "1e308 1e308"], "overflows"),
        (&["transform", "1+2i"], "imaginary unit"),
        (
            &["transform", "1 0\n2\n", "--inverse"],
            "line 2, column 1: this row is not one",
        ),
        (
            &["cross-check", "1", "0 1e19"],
            "operand 2: the term of degree 1",
        ),
    ];
    for (arguments, cause) in cases {
        run(arguments).assert_fails(1, &[cause]);
    }
}

#[test]
fn a_wrong_call_has_status_2() {
    let calls: [&[&str]; 8] = [
        &[],
        &["divide"],
        &["convolve", "1"],
        &["convolve", "1", "2", "--algorithm", "magic"],
        &["convolve", "-", "-"],
        &["mul", "1"],
        &["mul", "1", "2", "--fast"],
        &["snippet", "absent"],
    ];
    for arguments in calls {
        run_on(arguments, "1").assert_fails(2, &["--help"]);
    }
}

#[test]
fn a_refused_transform_names_a_prime_that_works() {
    for modulus in ["15", "17"] {
        let refused = run(&["transform", "1 1 1", "--mod", modulus]);
        refused.assert_fails(1, &["works with --mod"]);
        let prime = refused.stderr.split_whitespace().last().unwrap();
        assert_eq!(
            run(&["transform", "1 1 1", "--mod", prime]).printed(),
            "3 0 0"
        );
    }
}
