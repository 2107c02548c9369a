//! The command as a process: terminals, closed pipes, full disks, and too little memory.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use crate::{BINARY, Outcome, file, joined};

/// Runs a shell script in which `$0` is the command.
fn shell(script: &str) -> Outcome {
    Command::new("sh")
        .args(["-c", script, BINARY])
        .current_dir(env!("CARGO_TARGET_TMPDIR"))
        .output()
        .unwrap()
        .into()
}

#[test]
fn a_long_job_shows_its_stage_on_a_terminal() {
    // `script` lends the command a terminal, and the job lasts until its input comes.
    let mut terminal = Command::new("timeout")
        .args(["60", "script", "-qec", r#""$BINARY" mul - 2"#, "/dev/null"])
        .envs([("BINARY", BINARY), ("SHELL", "/bin/sh")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut screen = BufReader::new(terminal.stdout.take().unwrap());
    let (mut before, mut after) = (Vec::new(), String::new());
    screen.read_until(b')', &mut before).unwrap();
    assert!(before.trim_ascii().starts_with(b"reading ("));
    let keyboard = terminal.stdin.as_mut().unwrap();
    keyboard.write_all(b"21\n\x04").unwrap();
    screen.read_to_string(&mut after).unwrap();
    assert!(after.ends_with("  \r42\r\n"), "not wiped: {after:?}");
    assert!(terminal.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let outcome =
        shell(r#"{ "$0" convolve x^1000000 1 --format lines; echo "status $?" >&2; } | head -n 1"#);
    assert_eq!((outcome.printed(), &*outcome.stderr), ("0", "status 0\n"));
}

#[test]
fn a_full_disk_is_an_error() {
    for call in [
        "convolve 1 2",
        "convolve x^100000 1 --format list",
        "snippet ntt",
        "--help",
    ] {
        shell(&format!(r#""$0" {call} > /dev/full"#)).assert_fails(1, &["cannot write"]);
    }
}

#[test]
fn text_too_large_for_memory_gets_a_message() {
    for job in [
        r#""$0" convolve x^100000000 1"#,
        r#""$0" convolve @/dev/zero 1"#,
        r#"yes 1 | "$0" convolve - 1"#,
        r#""$0" mul 1e100000000 1e100000000"#,
    ] {
        shell(&format!("ulimit -v 100000; {job}")).assert_fails(1, &["memory"]);
    }
    // The value's whole size is asked for, before any of it is computed.
    let outcome = shell(r#"ulimit -v 400000; "$0" evaluate x^800000 --at 1e1000000"#);
    outcome.assert_fails(1, &["332192800000 bytes"]);
}

#[test]
fn an_absurd_size_is_refused_before_any_work() {
    let parentheses = file("parentheses.txt", "(".repeat(100_000));
    for (call, cause) in [
        ("expand 9^9^9^9", "bits in an exponent"),
        ("mul 9^9^9*9^9^11 2", "bits, past the limit"),
        ("expand 999999999999!", "factors in a factorial"),
        ("convolve '(x+1)^99999999999' 1", "as its degree"),
        ("expand '(x+1)^1000000'", "bits, past the limit"),
        ("expand 3^10^10", "out of memory"),
        ("expand '(x+1)^99999999' --mod 1e9+7", "out of memory"),
        (
            "evaluate x --at 0..99999999999999",
            "past the limit of 100000000",
        ),
        (
            "convolve 1 1 --range 0..99999999999999",
            "past the limit of 100000000",
        ),
        (&format!("convolve {parentheses} 1"), "levels of nesting"),
    ] {
        // The limit on processor time ends a run that starts to compute.
        shell(&format!(r#"ulimit -v 2097152; ulimit -t 2; "$0" {call}"#)).assert_fails(1, &[cause]);
    }
}

#[test]
fn terms_that_cancel_take_no_memory() {
    let outcome = shell(r#"ulimit -v 100000; "$0" convolve "x^100000000 - x^100000000 + x" 2"#);
    assert_eq!(outcome.printed(), "2x");
    let outcome = shell(r#"ulimit -v 100000; "$0" expand "(x^10^7 + 1)^2 - x^10^7 (x^10^7 + 2)""#);
    assert_eq!(outcome.printed(), "1");
}

#[test]
fn under_any_memory_limit_each_call_is_right_or_says_why_not() {
    let points = file("points.txt", joined(&Vec::from_iter(0..30_000), " "));
    for call in [
        "convolve x^1000000+1 x^1000000-1 --mod 1e9+7",
        "convolve x^200000+1e30 x^200000",
        "convolve 1e3000000 3",
        "mul 1e5000000 3e5000000",
        "evaluate x^1000000 --at 1,-1,2",
        &format!("evaluate x^2000000 --at {points} --mod 1e9+7"),
        &format!("interpolate {points} {points} --mod 2^61-1"),
        "transform x^100000",
        "transform x^1048575 --mod 998244353",
        "cross-check x^500000 x^500000",
    ] {
        let unlimited = shell(&format!(r#""$0" {call}"#));
        assert_eq!(unlimited.status, Some(0), "{call}");
        let mut refusals = 0;
        for megabytes in [14, 17, 24, 40, 80] {
            let outcome = shell(&format!(r#"ulimit -v {megabytes}000; "$0" {call}"#));
            if outcome.status != Some(0) || outcome.stdout != unlimited.stdout {
                let says_why = outcome.stderr.contains("memory");
                assert!(
                    outcome.status == Some(1) && says_why,
                    "{call}: {}",
                    outcome.stderr
                );
                refusals += 1;
            }
        }
        assert!(refusals > 0, "{call} is too small a job");
    }
}

#[test]
fn it_works_where_threads_cannot_start() {
    // The limit has room for none of the seven stacks, and then for one.
    for stack in [1_000_000_000, 250_000_000] {
        let limits = format!("ulimit -v 480000; RAYON_NUM_THREADS=8 RUST_MIN_STACK={stack}");
        let outcome = shell(&format!(r#"{limits} "$0" convolve x^300000+1 x^300000-1"#));
        assert_eq!(outcome.printed(), "x^600000 - 1");
        shell(&format!(r#"{limits} "$0" convolve x^100000000 1"#)).assert_fails(1, &["memory"]);
    }
}
