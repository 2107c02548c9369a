//! Runs the rows that a race asks for, and prints each as it ends.

use rand::{SeedableRng, rngs::StdRng};

use crate::{
    heat::{Heat, Pace},
    results::{Row, Times},
    sizes::{Shape, Sizes},
};

pub struct Race {
    pub name: &'static str,
    /// What is timed.
    pub work: &'static str,
    /// What a row's size counts.
    pub unit: &'static str,
    pub run: fn(&mut Track),
}

#[derive(clap::Args)]
pub struct Options {
    /// Run only the rows whose label contains this text. A `$` stands for the label's end
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Run fewer and shorter rounds
    #[arg(long)]
    quick: bool,
    /// Run five sizes to each doubling
    #[arg(long)]
    fine: bool,
    /// Leave out the peers, and with them the check of the answers: for a profiler
    #[arg(long)]
    pub only_ours: bool,
}

pub struct Track<'a> {
    pub sizes: Sizes,
    /// A name for the rows that follow, if they lie outside the race's range. They get a mean of
    /// their own.
    pub aside: Option<&'static str>,
    race: &'a Race,
    options: &'a Options,
    rows: Vec<Row>,
}

impl<'a> Track<'a> {
    pub fn run(race: &'a Race, options: &'a Options) -> Vec<Row> {
        let sizes = Sizes { fine: options.fine };
        let mut track = Self {
            sizes,
            aside: None,
            race,
            options,
            rows: Vec::new(),
        };
        (race.run)(&mut track);
        track.rows
    }

    /// Whether the filter lets this label through.
    pub fn wants(&self, label: &str) -> bool {
        let filter = self.options.filter.as_deref().unwrap_or_default();
        format!("{}: {label}", self.aside.unwrap_or_default()).contains(filter)
    }

    pub fn pace(&self) -> Pace {
        if self.options.quick {
            Pace::QUICK
        } else {
            Pace::FULL
        }
    }

    pub fn is_only_ours(&self) -> bool {
        self.options.only_ours
    }

    /// Runs one row, unless it is filtered out.
    pub fn row(&mut self, work: &str, shape: Shape, run: impl FnOnce(Heat, &mut StdRng) -> Times) {
        let label = format!("{work}: {}", shape.text);
        let aside = self.aside.unwrap_or_default();
        if !self.wants(&format!("{label}$")) {
            return;
        }
        if self.rows.is_empty() {
            let Race {
                name, work, unit, ..
            } = self.race;
            println!("\n{name}: {work}. Sizes are {unit}.");
        }
        if self.rows.last().map_or("", |row| &row.aside) != aside {
            println!(" {}:", self.aside.unwrap_or("in the race's range"));
        }
        let heat = Heat {
            label,
            pace: self.pace(),
            with_peers: !self.options.only_ours,
        };
        // A seed for each row, so that a filter leaves the operands as they are.
        let times = run(heat, &mut StdRng::seed_from_u64(shape.size as u64));
        let row = Row {
            backend: exact_ntt::backend().to_owned(),
            race: self.race.name.to_owned(),
            aside: aside.to_owned(),
            work: work.to_owned(),
            shape,
            times,
        };
        println!("{row}");
        self.rows.push(row);
    }
}
