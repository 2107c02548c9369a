//! What the command says on standard error while it works: notes, and the stage of a long job.

use std::io::{IsTerminal, Write, stderr};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A job that is shorter than this shows no stage.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);

static LINE: Mutex<Line> = Mutex::new(Line {
    stage: None,
    width: 0,
});

/// The terminal's last line.
struct Line {
    stage: Option<&'static str>,
    /// The columns that the stage takes up now.
    width: usize,
}

impl Line {
    fn lock() -> MutexGuard<'static, Self> {
        LINE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes over what was shown. Spaces do that on any terminal.
    fn show(&mut self, text: &str) {
        if self.width + text.len() > 0 {
            let _ = write!(stderr(), "\r{:1$}\r{text}", "", self.width);
            self.width = text.len();
        }
    }
}

/// Starts to show the stage, if standard error is a terminal and a thread can be had.
pub fn watch() {
    if !stderr().is_terminal() {
        return;
    }
    let start = Instant::now();
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(PATIENCE);
        loop {
            let mut line = Line::lock();
            if let Some(stage) = line.stage {
                line.show(&format!("{stage} ({} s)", start.elapsed().as_secs()));
            }
            drop(line);
            thread::sleep(REFRESH);
        }
    });
}

/// Names what the command does from now on.
pub fn stage(name: &'static str) {
    Line::lock().stage = Some(name);
}

/// Takes the stage off the terminal.
pub fn clear() {
    let mut line = Line::lock();
    line.stage = None;
    line.show("");
}

/// Tells of something that was skipped or assumed.
pub fn note(text: &str) {
    let mut line = Line::lock();
    line.show("");
    let _ = writeln!(stderr(), "note: {text}");
}
