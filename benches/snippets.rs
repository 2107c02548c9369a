//! How long each snippet takes to compile, and each call to run at a judge's largest size, as
//! a Markdown table. The compiler is `rustc -O`, or the one that `SNIPPET_RUSTC` names.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 3;
const PRIMES: [u32; 2] = [998_244_353, 1_000_000_007];

/// Each snippet with a call of every function, at the largest size of Library Checker's problem.
/// `f[..n]` is n residues that start with 1, and `g[..n]` is n that start with 0.
#[rustfmt::skip]
const CALLS: [(&str, &[&str]); 8] = [
    ("ntt", &["convolve::<998244353>(&f[..1 << 19], &g[..1 << 19])"]),
    ("any_mod", &[
        "convolve(&f[..1 << 19], &g[..1 << 19], P)",
        "convolve_i64(&vec![-9; 1 << 19], &vec![7; 1 << 19])",
    ]),
    ("series", &[
        "inverse::<P>(&f, 500_000)",
        "log::<P>(&f, 500_000)",
        "exp::<P>(&g, 500_000)",
        "pow::<P>(&f, 1 << 59, 500_000)",
        "sqrt::<P>(&f, 500_000)",
        "compose::<P>(&f[..1 << 17], &g, 1 << 17)",
        "revert::<P>(&g, 1 << 17)",
    ]),
    ("poly", &[
        "div_rem::<P>(&f[..500_000], &g[..250_000])",
        "evaluate_many::<P>(&f[..1 << 17], &g[..1 << 17])",
        "interpolate::<P>(&g[..1 << 17], &f[..1 << 17])",
        "taylor_shift::<P>(&f[..1 << 19], 5)",
        "product::<P>(&Vec::from_iter(f[..1_000_000].chunks(2).map(Vec::from)))",
    ]),
    ("recurrence", &[
        "nth_term::<P>(&f[..100_000], &g[..100_000], 1 << 59)",
        "find::<P>(&f[..10_000])",
    ]),
    ("bitwise", &["xor::<P>(&f, &g)", "and::<P>(&f, &g)", "or::<P>(&f, &g)", "subset::<P>(&f, &g)"]),
    ("big_decimal", &[
        "mul(&digits[..2_000_000], &digits[1..][..2_000_000])",
        "div_rem(&digits[..2_000_000], &digits[1..][..1_000_000])",
        "div_rem(&digits[..2_000_000], &digits[1..][..1_000])",
        "div_rem(&digits[..2_000_000], &digits[1..][..1])",
    ]),
    ("fft", &["convolve(&vec![0.5; 1 << 19], &vec![1.5; 1 << 19])"]),
];

/// Each list has 2^20 terms. Those of `g` differ, as they are the multiples of a unit.
const INPUT: &str = "
    let g: Vec<u32> = (0..1 << 20).map(|i: u64| (i * 618_033_989 % P as u64) as u32).collect();
    let f: Vec<u32> = g.iter().map(|x| (x.swap_bytes() ^ 1) % P).collect();
    let digits: String = f.iter().chain(&g).map(|x| (b'1' + (x % 9) as u8) as char).collect();
";

/// Compiles the calls, and runs them. It gives the least seconds of each, with compiling first.
fn seconds(name: &str, calls: &[&str], prime: u32) -> Vec<f64> {
    let timed = |call| {
        format!(
            "let start = std::time::Instant::now();
            std::hint::black_box({name}::{call});
            println!(\"{{}}\", start.elapsed().as_secs_f64());"
        )
    };
    let snippet = output(Command::new(env!("CARGO_BIN_EXE_exact-ntt")).args(["snippet", name]));
    let calls: String = calls.iter().map(timed).collect();
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("judged");
    let source = program.with_extension("rs");
    let text = format!("{snippet} const P: u32 = {prime}; fn main() {{ {INPUT} {calls} }}");
    fs::write(&source, text).unwrap();

    let mut rustc = Command::new(std::env::var_os("SNIPPET_RUSTC").unwrap_or("rustc".into()));
    rustc.args(["-O", "--edition=2021"]).arg(source).arg("-o");
    rustc.arg(&program);
    let round = |_| {
        let start = Instant::now();
        output(&mut rustc);
        let mut times = vec![start.elapsed().as_secs_f64()];
        let printed = output(&mut Command::new(&program));
        times.extend(printed.lines().map(|line| line.parse::<f64>().unwrap()));
        times
    };
    let least = |a: Vec<f64>, b| a.iter().zip(b).map(|(x, y)| x.min(y)).collect();
    (0..ROUNDS).map(round).reduce(least).unwrap()
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn main() {
    let [friendly, rootless] = PRIMES;
    println!("| Seconds | P = {friendly} | P = {rootless} |\n|---|--:|--:|");
    for (name, calls) in CALLS {
        let [friendly, rootless] = PRIMES.map(|prime| seconds(name, calls, prime));
        let labels = calls.iter().map(|call| format!("`{name}::{call}`"));
        let labels = [format!("Compiling `{name}`")].into_iter().chain(labels);
        for ((label, x), y) in labels.zip(friendly).zip(rootless) {
            println!("| {label} | {x:.3} | {y:.3} |");
        }
    }
}
