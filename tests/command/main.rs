//! The command: its real binary, and its reader on any bytes.

mod calls;
#[path = "../common/mod.rs"]
mod common;
#[path = "../../src/bin/exact-ntt/digits.rs"]
mod digits;
mod division;
mod expressions;
mod files;
mod forms;
// These start the command from a shell, and limit its memory, which an emulator would not survive.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod process;
mod properties;
#[path = "../../src/bin/exact-ntt/read/mod.rs"]
#[allow(unused_imports)]
mod read;
mod readings;
mod refusals;
mod released;
mod writers;

use std::io::Write;
use std::path::Path;
use std::process::{Output, Stdio};

const BINARY: &str = env!("CARGO_BIN_EXE_exact-ntt");

/// How a run ended.
#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self {
            status: output.status.code(),
            stdout,
            stderr,
        }
    }
}

impl Outcome {
    /// What a successful run printed, without its last line end.
    #[track_caller]
    fn printed(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout.strip_suffix('\n').unwrap()
    }

    /// Checks that the run failed with this status, printed no result, and gave each of `parts`.
    #[track_caller]
    fn assert_fails(&self, status: i32, parts: &[&str]) {
        assert_eq!(
            (self.status, &*self.stdout),
            (Some(status), ""),
            "{parts:?}: {self:?}"
        );
        for part in parts {
            assert!(
                self.stderr.contains(part),
                "no {part:?} in {:?}",
                self.stderr
            );
        }
    }
}

fn run(arguments: &[&str]) -> Outcome {
    run_on(arguments, "")
}

fn run_on(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut command = common::start(BINARY);
    command
        .args(arguments)
        .current_dir(env!("CARGO_TARGET_TMPDIR"));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A call that is refused early never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

/// Writes a file where the command runs, and returns the operand for it.
fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), content).unwrap();
    format!("@{name}")
}

fn joined<T: ToString>(terms: &[T], separator: &str) -> String {
    terms
        .iter()
        .map(T::to_string)
        .collect::<Vec<_>>()
        .join(separator)
}
