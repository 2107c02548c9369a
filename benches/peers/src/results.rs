//! What was measured, and the figures that follow from it.

use std::fmt;

use crate::{races::Race, sizes::Shape};

/// An entrant's median time for one call.
pub struct Time {
    pub name: &'static str,
    pub seconds: f64,
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (value, unit) = match self.seconds {
            ..1e-6 => (self.seconds * 1e9, "ns"),
            ..1e-3 => (self.seconds * 1e6, "µs"),
            ..1.0 => (self.seconds * 1e3, "ms"),
            _ => (self.seconds, "s"),
        };
        let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
        f.pad(&format!("{value:.decimals$} {unit}"))
    }
}

pub struct Times {
    pub ours: Time,
    pub peers: Vec<Time>,
}

pub struct Row {
    pub work: String,
    pub shape: Shape,
    pub scored: bool,
    pub times: Times,
}

impl Row {
    pub fn label(&self) -> String {
        format!("{}: {}", self.work, self.shape.text)
    }

    /// The fastest peer's time over ours.
    pub fn figure(&self) -> f64 {
        let peers = self.times.peers.iter().map(|peer| peer.seconds);
        peers.fold(f64::INFINITY, f64::min) / self.times.ours.seconds
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "  {:<46} {:>8}", self.label(), self.times.ours)?;
        if !self.times.peers.is_empty() {
            write!(f, " {:>6.2}x", self.figure())?;
        }
        self.times
            .peers
            .iter()
            .try_for_each(|peer| write!(f, "  {} {peer:>8}", peer.name))
    }
}

/// A race that has been run.
pub struct Outcome {
    pub race: &'static Race,
    pub rows: Vec<Row>,
}

impl Outcome {
    pub fn scored(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.scored)
    }

    /// The geometric mean of the scored rows and the worst of them, if there are any.
    pub fn score(&self) -> Option<(f64, &Row)> {
        let worst = self
            .scored()
            .min_by(|a, b| a.figure().total_cmp(&b.figure()))?;
        let logs: f64 = self.scored().map(|row| row.figure().ln()).sum();
        Some(((logs / self.scored().count() as f64).exp(), worst))
    }
}
