//! Runs the rows that a race asks for, and prints each as it ends.

use rand::{SeedableRng, rngs::StdRng};

use crate::{
    heat::{Heat, Pace},
    races::Race,
    results::{Row, Times},
    sizes::{Shape, Sizes},
};

#[derive(clap::Args)]
pub struct Options {
    /// Run only the rows whose label contains this text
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
    /// Whether the rows that follow count towards the race's target.
    pub scored: bool,
    race: &'a Race,
    options: &'a Options,
    rows: Vec<Row>,
}

impl<'a> Track<'a> {
    pub fn run(race: &'a Race, options: &'a Options) -> Vec<Row> {
        let sizes = Sizes { fine: options.fine };
        let mut track = Self {
            sizes,
            scored: true,
            race,
            options,
            rows: Vec::new(),
        };
        (race.run)(&mut track);
        track.rows
    }

    /// Runs one row, unless it is filtered out. Rows of the same `work` share a line in the plot.
    pub fn row(&mut self, work: &str, shape: Shape, run: impl FnOnce(Heat, &mut StdRng) -> Times) {
        let label = format!("{work}: {}", shape.text);
        if self
            .options
            .filter
            .as_ref()
            .is_some_and(|text| !label.contains(text))
        {
            return;
        }
        if self.rows.is_empty() {
            println!("\n{}: {}", self.race.name, self.race.work);
        }
        let pace = if self.options.quick {
            Pace::QUICK
        } else {
            Pace::FULL
        };
        let heat = Heat {
            label,
            pace,
            with_peers: !self.options.only_ours,
        };
        // A seed for each row, so that a filter leaves the operands as they are.
        let times = run(heat, &mut StdRng::seed_from_u64(shape.size as u64));
        let row = Row {
            work: work.to_owned(),
            shape,
            scored: self.scored,
            times,
        };
        println!("{row}");
        self.rows.push(row);
    }
}
