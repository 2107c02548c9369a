//! Runs the races that the command line asks for, and records them. `benches/provers` shares it.

use std::{error::Error, fs, path::PathBuf};

use crate::{
    record::Record,
    report::summary,
    results::Row,
    track::{self, Race, Track},
};

#[derive(clap::Args)]
pub struct Meeting {
    #[command(flatten)]
    options: track::Options,
    /// Keep the rows in this CSV file, in place of those of the same races and back end
    #[arg(long, value_name = "FILE", conflicts_with_all = ["only_ours", "filter"])]
    record: Option<PathBuf>,
}

impl Meeting {
    /// Runs the races of these names, or all. `peers` is the name and the text of the note on them.
    pub fn run(
        &self,
        races: &[Race],
        names: &[String],
        peers: [&str; 2],
    ) -> Result<(), Box<dyn Error>> {
        let (cpu, backend) = (cpu(), exact_ntt::backend());
        println!("{cpu}, one thread, back end `{backend}`.\n{}.", peers[1]);
        // The file is saved after each race. Saving it now too refuses a wrong one before the wait.
        let save = |rows: &[Row]| match &self.record {
            Some(file) => Record::update(file, &cpu, peers, rows),
            None => Ok(()),
        };
        save(&[])?;

        let mut all = Vec::new();
        for race in races {
            // The figures of `cliffs` are not against a peer, so it runs only by name.
            let is_default = names.is_empty() && race.name != "cliffs";
            if is_default || names.iter().any(|name| name == race.name) {
                let rows = Track::run(race, &self.options);
                save(&rows)?;
                all.extend(rows);
            }
        }
        if all.is_empty() {
            return Err("no row's label contains the filter".into());
        }
        if !self.options.only_ours {
            println!("\n{}", summary(&all));
        }
        Ok(())
    }
}

/// The CPU's name. A virtual machine may give only the brand, so the family and model go with it.
fn cpu() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map_or("unknown", |(_, value)| value.trim())
    };
    let [name, family, model] = ["model name", "cpu family", "model"].map(field);
    format!("{name} (family {family}, model {model})")
}

/// Each crate's name, with its newest version in the text of a `Cargo.lock`.
pub fn crate_versions(lock: &str, names: &[&str]) -> String {
    let with_version = |name| {
        let entry = format!("name = \"{name}\"\nversion = \"");
        let (_, rest) = lock.rsplit_once(&entry).expect("a dependency");
        format!("{name} {}", rest.split('"').next().unwrap_or_default())
    };
    Vec::from_iter(names.iter().map(with_version)).join(", ")
}
