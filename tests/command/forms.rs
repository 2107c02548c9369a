//! Every form of text that the command reads.

use crate::{Outcome, file, run, run_on};

fn read_list(text: impl AsRef<[u8]>) -> Outcome {
    run_on(&["convolve", "-", "1", "--format", "list"], text)
}

#[test]
fn each_form_means_the_same_list() {
    #[rustfmt::skip]
    let forms = [
        "1 -2 3000", "1\t-2\t3000", "1\n-2\n3000\n", "1,-2,3000,", "1; -2; 3000", " 1 -2\t3000 ",
        "1,\n-2,\n3000,\n", "[1, -2,\n3000]", "1\u{a0}-2\u{a0}3000",
        "[1, -2, 3000]", "[   1   -2 3000]", "{1, -2, 3000}", "(1, -2, 3000,)", "[1,-2,3000]~",
        "[\n\t1,\n\t-2,\n\t3000\n]\n", "[ 1 -2\n 3000]", "array([   1,   -2, 3000], dtype=int32)",
        r#""+1","−2","3_000""#, "['1', '-2', '3000']", "“1” “–2” “3000”",
        "1.0 -2.000000000000000000e+00 3e3", "[ 1.e+00 -2.e+00  3.e+03]", "10e-1 -.2E1 0xBB8",
        "1,-2,3000\r\n,,\r\n,,\r\n", "001 -002 3000.000", "1 -2 30\\\n00",
        "3000x^2 - 2x + 1", "1 - 2*t + 3000*t**2", "1 − 2X + 3000X²", "-2 z + 3e3 z^{2} + z^0",
        "x + 1 + -3x + 1000x^2\n + 2000*x ^ 2", "3000e^2 - 2e + 1",
        "\u{feff}1\r\n-2\r\n3000", "1\r-2\r3000\r", "\n\n1\n-2\n3000\n\n\x1a",
        "# 7, 8\n1 # 9\n-2\n3000#", "```csv\r\n1,-2,3000\r\n```\r\n",
    ];
    for form in forms {
        let outcome = read_list(form);
        assert_eq!(
            (outcome.printed(), &*outcome.stderr),
            ("1 -2 3000", ""),
            "{form:?}"
        );
    }
}

#[test]
fn wide_encodings_are_read_with_or_without_their_mark() {
    for text in ["\u{feff}Größe\r\n1\r\n−2\r\n3000\r\n", "1 -2 3000"] {
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect(),
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect(),
        ];
        for bytes in encodings {
            assert_eq!(read_list(bytes).printed(), "1 -2 3000");
        }
    }
}

#[test]
fn titles_in_any_encoding_are_skipped_with_a_note() {
    let titles: [&[u8]; 10] = [
        b"Report\n\"\"\ncoefficient",
        b"// 3 terms",
        b"coefficient",
        b"Run 7 of 2024, 3 terms\n\n\"value\"",
        b"NaN counts,,\n,,",
        "系数".as_bytes(),
        b"\xc9l\xe9ments",                 // Windows-1252
        b"\xca\xee\xfd\xf4\xf4",           // Windows-1251
        b"\x8c\x57\x90\x94",               // Shift JIS
        b"\xcf\xb5\xca\xfd # \xff\xfe 12", // GBK
    ];
    for title in titles {
        let outcome = read_list([title, b"\n1\n-2\n3000\n"].concat());
        assert_eq!(outcome.printed(), "1 -2 3000");
        assert!(
            outcome
                .stderr
                .starts_with("note: operand 1 (standard input): skipped")
        );
    }
}

#[test]
fn what_might_have_been_meant_otherwise_gets_a_note() {
    file("t", "5");
    for (arguments, printed, note) in [
        (
            ["convolve", "2\n7 8", "1"],
            "2 7 8",
            "read 2 rows as one list of 3 terms",
        ),
        (
            ["convolve", "1.23457E+8", "1"],
            "123457000",
            "may have been rounded",
        ),
        (["convolve", "t", "1"], "t", "write @t"),
        (["mul", "1\n2\n3", "1"], "123", "joined 3 lines"),
    ] {
        let outcome = run(&arguments);
        assert_eq!(outcome.printed(), printed);
        assert!(outcome.stderr.contains(note), "{outcome:?}");
    }
}

#[test]
fn lists_that_cannot_be_one_grouped_number_are_read() {
    for (text, list) in [
        ("[1,000]", "1 0"),
        ("[1,200,300]", "1 200 300"),
        ("1, 200, 300", "1 200 300"),
        ("1 200 300", "1 200 300"),
        ("1,200,30", "1 200 30"),
        ("1000,200", "1000 200"),
        ("0,200", "0 200"),
        ("-0 0.000 0e99", "0 0 0"),
        ("[]", "[]"),
    ] {
        assert_eq!(read_list(text).printed(), list);
    }
}

#[test]
fn each_form_means_the_same_factor() {
    #[rustfmt::skip]
    let forms = [
        "-1234567000", "−1_234_567_000\r\n", "-12345\n67000\n", "-12345\\\n67000", "-12345\\\r\n67000",
        "-1,234,567,000", "-1 234 567 000", "-1\u{202f}234\u{202f}567\u{202f}000", "\"-1,234,567,000\"",
        "-1,234,\n567,000", "-1,23\n4,567,000", "-1 234\n567 000", "-0x4995FF58", "-0x4995\nff58",
        "-1.234567e9", "-01234567000.0", "Product\n-12345 # 99\n67000", "[-1234567000]",
    ];
    for form in forms {
        assert_eq!(
            run_on(&["mul", "-", "1"], form).printed(),
            "-1234567000",
            "{form:?}"
        );
    }
}

#[test]
fn a_modulus_may_be_a_formula() {
    for (modulus, minus_one) in [
        ("1e9+7", "1000000006"),
        ("10**9 + 7", "1000000006"),
        ("1,000,000,007", "1000000006"),
        ("119*2^23+1", "998244352"),
        ("2^61-1", "2305843009213693950"),
        ("2^64-2^32+1", "18446744069414584320"),
        ("2^64", "18446744073709551615"),
        ("0x100", "255"),
        ("1", "0"),
    ] {
        assert_eq!(
            run(&["convolve", "-1", "1", "--mod", modulus]).printed(),
            minus_one
        );
    }
}

#[test]
fn a_leading_minus_needs_no_double_hyphen() {
    assert_eq!(
        run(&["convolve", "-1 2", "-3", "--mod", "7"]).printed(),
        "3 1"
    );
    assert_eq!(run(&["convolve", "-x^2 + 1", "-x"]).printed(), "x^3 - x");
    assert_eq!(run(&["convolve", "-t", "2"]).printed(), "-2t");
    assert_eq!(run(&["mul", "-2", "--", "-3", "-4"]).printed(), "-24");
    assert_eq!(run(&["evaluate", "0 1", "--at", "-1,2"]).printed(), "-1 2");
}
