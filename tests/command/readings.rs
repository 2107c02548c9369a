//! Files that could be read in several ways, and the flags that settle which.

use crate::files::assert_reads;
use crate::{Outcome, file, run, run_on};

/// `flags` are parted by single spaces.
fn call(words: &[&str], text: &str, flags: &str) -> Outcome {
    let flags = flags.split(' ').filter(|flag| !flag.is_empty());
    run_on(&Vec::from_iter(words.iter().copied().chain(flags)), text)
}

fn read(text: &str, flags: &str) -> Outcome {
    call(&["convolve", "-", "1", "--format", "list"], text, flags)
}

#[test]
fn an_error_cell_in_any_language_is_a_missing_value_and_never_a_comment() {
    for error in ["#NV", "#WERT!", "#DIV/0!", "#¡VALOR!", "#Н/Д", "#NOM?"] {
        for flags in ["", "--comment #"] {
            for text in [format!("1\n{error}\n3"), format!("1;2;{error};4")] {
                read(&text, flags).assert_fails(1, &[error, "missing value"]);
            }
            let table = format!("v,w\n1,5\n{error},6\n3,7");
            read(&table, &format!("--column v {flags}")).assert_fails(1, &["line 3", "missing"]);
            assert_eq!(
                read(&table, &format!("--column w {flags}")).printed(),
                "5 6 7"
            );
        }
    }
}

#[test]
fn a_hash_that_begins_a_cell_of_text_begins_a_row() {
    let colours = "colour,b\nblue,1\n#ff0000,2\ngreen,3";
    assert_reads(read(colours, ""), "1 2 3", "line 3 is read as a row");
    assert_reads(read(colours, "--comment #"), "1 3", "comment on line 3");
    assert_reads(
        read("id,v\n#1,5\n#2,6\n3,7", "--column v"),
        "5 6 7",
        "as a row",
    );
    assert_reads(read("k,v\nRoom #2,5\nHall,6", ""), "5 6", "column 2");
    assert_reads(read("k,v\na,5\n# b,6\nc,7", ""), "5 7", "comment on line 3");
    assert_reads(
        read("0 1\n1 4\n#2 9\n2 8\n3 16", ""),
        "1 4 8 16",
        "comment on line 3",
    );
}

#[test]
fn the_header_is_found_and_its_names_stay_over_their_columns() {
    for (text, column, list) in [
        ("name,b\nA1,2\n102,4\n103,5", "b", "2 4 5"),
        (
            "n,price,qty\n1,10,7,\n2,20,8,\n3,30,9,",
            "price",
            "10 20 30",
        ),
        (
            "n, price, qty, note\n1, 10, 7, \"a, b\"\n2, 20, 8, \"c\"",
            "price",
            "10 20",
        ),
        ("n,v\n-,mV\n1,5\n2,6", "v", "5 6"),
        ("k,# of items\na,5\nb,6", "# of items", "5 6"),
        ("# of items\n5\n6", "1", "5 6"),
        ("   v  net µg\n0  5       7\n1  6       8", "v", "5 6"),
        ("   v  net µg\n0  5       7\n1  6       8", "net µg", "7 8"),
        ("    id  v\n0  #11  5\n1  #12  6", "v", "5 6"),
        ("k v\na#b 5\nc 6", "v", "5 6"),
        ("| n | v |\n|---|---|\n| 0 | 5 |\n| 1 | 6 |", "2", "5 6"),
        (" n | v\n---+---\n 0 | 5\n 1 | 6", "v", "5 6"),
        ("n,v\n0,5\n#1,99\n1,6\n2,7", "v", "5 6 7"),
        ("k,v\nunit,metres\na,5\nb,6", "v", "5 6"),
    ] {
        let outcome = run_on(&["convolve", "-", "1", "--column", column], text);
        assert_eq!(outcome.printed(), list, "{text:?}");
    }
}

#[test]
fn a_row_or_column_without_its_values_is_not_passed_over() {
    for (text, flags) in [
        ("k,v\na,pending\nb,5\nc,7", "--column v"),
        ("k,v\na,pending\nb,5\nc,7", "--header"),
        ("k,v\na,TBD\nb,5\nc,7", ""),
        ("n,v\n0,#N/A\n1,#N/A\n2,#N/A", ""),
        ("k v\nNew York 5\nRome 6\na # 7", "--column v"),
    ] {
        read(text, flags).assert_fails(1, &["line "]);
    }
    let mean = read("n,v\n0,5\n1,6\n2,7\nMittel,6", "--column v");
    assert_reads(mean, "5 6 7 6", "line 5 is read, but may be a total");
}

#[test]
fn an_empty_row_below_the_header_may_be_a_missing_value() {
    assert_reads(
        read("c\n\n2\n3", ""),
        "2 3",
        "the first value may be missing",
    );
    read("c\n\n2\n3", "--header").assert_fails(1, &["line 2", "a value is missing"]);
}

#[test]
fn a_mark_that_can_mean_only_one_thing_needs_no_flag() {
    for (text, list) in [
        ("k;v\na;1,00\nb;2,00", "1 2"),
        ("k;v\na;1.200,00\nb;2,00", "1200 2"),
        ("5\n1\u{a0}200\n7", "5 1200 7"),
        ("5\n1\u{2009}200\n7", "5 1200 7"),
        ("5\n1'200\n7", "5 1200 7"),
        ("1.000\n0.000\n2500.000", "1 0 2500"),
    ] {
        assert_eq!(read(text, "").printed(), list, "{text:?}");
    }
}

#[test]
fn a_doubt_names_the_flags_and_each_flag_gives_its_reading() {
    let prices = "Wert\n1,200\n2,400\n3,600";
    read(prices, "").assert_fails(1, &["--thousands \",\"", "--delimiter \",\""]);
    assert_eq!(read(prices, "--thousands ,").printed(), "1200 2400 3600");
    assert_eq!(read(prices, "--delimiter ,").printed(), "200 400 600");
    read(prices, "--decimal ,").assert_fails(1, &["line 2", "not an integer"]);

    let whole = "1,00\n2,00\n3,00";
    let unaided = read(whole, "");
    assert!(["", "1 2 3\n"].contains(&&*unaided.stdout), "{unaided:?}");
    assert_reads(read(whole, "--decimal ,"), "1 2 3", "");

    let spaced = "5\n1 200\n7";
    assert_reads(read(spaced, ""), "5 1 200 7", "--thousands space");
    assert_reads(read(spaced, "--thousands space"), "5 1200 7", "");

    read("1.000\n2.000", "").assert_fails(1, &["--thousands \".\"", "--decimal \".\""]);
    assert_reads(read("1.000\n2.000", "--thousands ."), "1000 2000", "");
    assert_reads(read("1.000\n2.000", "--decimal ."), "1 2", "");
}

#[test]
fn a_flag_overrules_any_guess() {
    for (text, flags, list) in [
        ("0\n5\n6", "--header", "5 6"),
        ("2023,2024\n5,6\n7,8", "--header --column 2024", "6 8"),
        ("v,w\n1,5,7\n2,6,8\n3,4,9", "--header --column v", "5 6 4"),
        ("1,200,300", "--delimiter ,", "1 200 300"),
        ("1,200,300", "--thousands ,", "1200300"),
        ("12,34,567\n5", "--thousands ,", "1234567 5"),
        ("1¦2¦3", "--delimiter ¦", "1 2 3"),
        (
            "k→v\na→1٫0\nb→2٬000٫0",
            "--delimiter → --decimal ٫ --thousands ٬",
            "1 2000",
        ),
        ("k\tv\na b\t1\nc,d\t2", "--delimiter tab", "1 2"),
        (
            "k,v\na,\"1,200\"\nb,3",
            "--delimiter , --thousands ,",
            "1200 3",
        ),
        ("% 7 8\n1 % 9\n2", "--comment %", "1 2"),
        ("k,v\n# a,1\nb,2", "--comment none", "1 2"),
    ] {
        assert_eq!(read(text, flags).printed(), list, "{text:?} {flags}");
    }
}

#[test]
fn text_that_does_not_fit_the_flags_is_refused() {
    for (text, flags) in [
        ("1,20\n3", "--thousands ,"),
        ("1,2000\n3", "--thousands ,"),
        ("1234,567\n3", "--thousands ,"),
        ("0,123\n3", "--thousands ,"),
        ("1,2,3", "--decimal ,"),
        ("1.0\n2.0", "--decimal ,"),
        ("1,2,3", "--delimiter ;"),
        ("1\n2 # 7\n3", "--comment none"),
        ("1\n2 # 7\n3", "--comment %"),
    ] {
        read(text, flags).assert_fails(1, &["line "]);
    }
}

#[test]
fn flags_that_cannot_serve_are_a_wrong_call() {
    for (flags, cause) in [
        ("--decimal , --thousands ,", "must differ"),
        ("--comment ; --delimiter ;", "must differ"),
        ("--delimiter ab", "one character"),
        ("--thousands 0", "a digit"),
    ] {
        read("1 2", flags).assert_fails(2, &[cause]);
    }
}

#[test]
fn the_flags_serve_each_file_of_each_call_and_no_typed_operand() {
    let german = "--decimal , --thousands .";
    for (words, text, printed) in [
        (&["convolve", "-", "1,1"][..], "1.000,0\n2,0", "1000 1002 2"),
        (&["mul", "-", "2"], "1.234.567,00", "2469134"),
        (&["product", "-"], "1.000\n2,0", "2000"),
        (&["evaluate", "-", "--at", "1,2"], "1.000\n2,0", "1002 1004"),
        (&["interpolate", "-"], "x;y\n0;1.000\n1;1.002,0", "1000 2"),
        (&["transform", "-"], "1,5\n0,5", "2 0\n1 0"),
    ] {
        assert_eq!(call(words, text, german).printed(), printed, "{words:?}");
    }
    let expanded = call(&["expand", "-"], "% a square\n(x + 1)^2", "--comment %");
    assert_eq!(expanded.printed(), "x^2 + 2x + 1");
    let (a, b) = (
        file("flags-a.csv", "7\n1\n2"),
        file("flags-b.csv", "8\n3\n4"),
    );
    assert_eq!(run(&["convolve", &a, &b, "--header"]).printed(), "3 10 8");
}

#[test]
fn a_column_is_read_as_programs_print_it() {
    for text in [
        "[[1],[2]]",
        "array([[1],\n       [2]])",
        "Matrix([[1], [2]])",
        "fmpz_poly([1, 2])",
        "Vecsmall([1, 2])",
        "(* two terms *) {1, 2}",
    ] {
        assert_reads(read(text, ""), "1 2", "");
    }
    read("[[1, 2], [3, 4]]", "").assert_fails(1, &["line 1"]);
}

#[test]
fn computer_algebra_is_read_where_its_meaning_is_kept() {
    assert_reads(read("1 + 2*x + O(x^5)", ""), "1 2", "O(…)");
    assert_reads(read("Mod(5, 7)*x + Mod(1, 7)", "--mod 7"), "1 5", "");
    for flags in ["", "--mod 11", "--mod 77"] {
        read("Mod(5, 7)*x", flags).assert_fails(1, &["only with `--mod m`"]);
    }
}

#[test]
fn spaces_at_the_end_of_a_row_are_no_cell_though_a_quote_spans_lines() {
    for padding in ["", "  "] {
        read(&format!("2\n\"\n2\"{padding}"), "").assert_fails(1, &["line 2"]);
    }
}
