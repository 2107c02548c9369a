//! The data file of one CPU: a few `# name: text` notes, then CSV with a line for each entrant.
//!
//! A row's lines stand together, and ours is the first. `python/benches/race.py` writes here too.

use std::{collections::BTreeMap, error::Error, fmt, fs, path::Path};

use crate::{
    results::{OURS, Row, Time, Times},
    sizes::Shape,
};

const HEADER: &str = "backend,race,aside,work,size,label,entrant,seconds";

#[derive(Default)]
pub struct Record {
    /// The CPU's name under `cpu`, and the versions of the peers.
    pub notes: BTreeMap<String, String>,
    pub rows: Vec<Row>,
}

impl Record {
    pub fn read(file: &Path) -> Result<Self, String> {
        let name = file.display();
        let text = fs::read_to_string(file).map_err(|error| format!("{name}: {error}"))?;
        let mut record = Self::default();
        for (line, number) in text.lines().zip(1..) {
            record
                .read_line(line)
                .ok_or_else(|| format!("{name}, line {number}: expected {HEADER}"))?;
        }
        Ok(record)
    }

    /// Puts the rows of one race and back end in the file, where their forerunners stood.
    pub fn update(
        file: &Path,
        cpu: &str,
        [note, peers]: [&str; 2],
        rows: &[Row],
    ) -> Result<(), Box<dyn Error>> {
        let name = file.display();
        let mut record = match file.exists() {
            true => Self::read(file)?,
            false => Self::default(),
        };
        let replaced = record.notes.insert("cpu".into(), cpu.into());
        if let Some(other) = replaced.filter(|other| other != cpu) {
            return Err(format!("{name} holds the times of another CPU: {other}").into());
        }
        record.notes.insert(note.into(), peers.into());
        if let Some(new) = rows.first() {
            let is_stale = |old: &Row| old.backend == new.backend && old.race == new.race;
            let place = record.rows.iter().position(is_stale);
            record.rows.retain(|old| !is_stale(old));
            let place = place.unwrap_or(record.rows.len());
            record.rows.splice(place..place, rows.iter().cloned());
        }
        fs::create_dir_all(file.parent().unwrap_or(file))?;
        fs::write(file, record.to_string()).map_err(|error| format!("{name}: {error}").into())
    }

    fn read_line(&mut self, line: &str) -> Option<()> {
        if let Some(note) = line.strip_prefix("# ") {
            let (name, text) = note.split_once(": ")?;
            self.notes.insert(name.into(), text.into());
        } else if line != HEADER {
            let [backend, race, aside, work, size, text, name, seconds] =
                fields(line).try_into().ok()?;
            let (size, seconds) = (size.parse().ok()?, seconds.parse().ok()?);
            let time = Time { name, seconds };
            if time.name == OURS {
                self.rows.push(Row {
                    backend,
                    race,
                    aside,
                    work,
                    shape: Shape { size, text },
                    times: Times {
                        ours: time,
                        peers: Vec::new(),
                    },
                });
            } else {
                self.rows.last_mut()?.times.peers.push(time);
            }
        }
        Some(())
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (name, text) in &self.notes {
            writeln!(f, "# {name}: {text}")?;
        }
        writeln!(f, "{HEADER}")?;
        for row in &self.rows {
            let size = row.shape.size.to_string();
            let shared = [
                &row.backend,
                &row.race,
                &row.aside,
                &row.work,
                &size,
                &row.shape.text,
            ];
            let shared = shared.map(|field| quoted(field)).join(",");
            for time in [&row.times.ours].into_iter().chain(&row.times.peers) {
                writeln!(f, "{shared},{},{:.3e}", quoted(&time.name), time.seconds)?;
            }
        }
        Ok(())
    }
}

fn quoted(field: &str) -> String {
    assert!(!field.contains('"'), "a quote in the name {field}");
    match field.contains(',') {
        true => format!("\"{field}\""),
        false => field.to_owned(),
    }
}

/// The inverse of joining [`quoted`] fields with commas.
fn fields(line: &str) -> Vec<String> {
    let mut in_quotes = false;
    let is_separator = |character| {
        in_quotes ^= character == '"';
        character == ',' && !in_quotes
    };
    let fields = line.split(is_separator);
    fields.map(|field| field.trim_matches('"').into()).collect()
}
