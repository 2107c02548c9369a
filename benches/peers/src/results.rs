//! What was measured, and the figures that follow from it.

use std::fmt;

use crate::sizes::Shape;

/// Our name as an entrant.
pub const OURS: &str = "exact-ntt";

/// An entrant's median time for one call.
#[derive(Clone)]
pub struct Time {
    pub name: String,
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

#[derive(Clone)]
pub struct Times {
    pub ours: Time,
    pub peers: Vec<Time>,
}

#[derive(Clone)]
pub struct Row {
    pub backend: String,
    pub race: String,
    /// Empty, unless the row lies outside its race's range.
    pub aside: String,
    pub work: String,
    pub shape: Shape,
    pub times: Times,
}

impl Row {
    /// The name of the rows that this one shares a mean with.
    pub fn group(&self) -> String {
        match self.aside.as_str() {
            "" => self.race.clone(),
            aside => format!("{}, {aside}", self.race),
        }
    }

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

/// The geometric mean of some rows' figures and the worst of them, if there are any.
pub fn score<'a>(rows: &[&'a Row]) -> Option<(f64, &'a Row)> {
    let worst = rows
        .iter()
        .min_by(|a, b| a.figure().total_cmp(&b.figure()))?;
    let logs: f64 = rows.iter().map(|row| row.figure().ln()).sum();
    Some(((logs / rows.len() as f64).exp(), worst))
}

/// The rows under each key, with the keys in the order that they first appear.
pub fn grouped<'a, K: PartialEq>(
    rows: impl IntoIterator<Item = &'a Row>,
    key: impl Fn(&'a Row) -> K,
) -> Vec<(K, Vec<&'a Row>)> {
    let mut groups: Vec<(K, Vec<_>)> = Vec::new();
    for row in rows {
        let key = key(row);
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(row),
            None => groups.push((key, vec![row])),
        }
    }
    groups
}
