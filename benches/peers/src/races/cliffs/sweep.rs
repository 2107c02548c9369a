//! Times each size of a family beside the next.

use rand::{SeedableRng, rngs::StdRng};

use crate::{
    heat::{Heat, Pace},
    results::Times,
    sizes::Shape,
    track::Track,
};

/// From here up, one more is at most a step.
const FIRST_SIZE: usize = 15;
const STEP: f64 = 1.07;
/// A sweep ends with a call of this many seconds.
const LONGEST_CALL: f64 = 4e-3;
/// A step whose time grows by a factor outside this range is timed again, with more care.
const SMOOTH: std::ops::Range<f64> = 0.93..1.35;

/// A call on operands that it owns.
pub type Call = Box<dyn FnMut()>;

pub struct Family {
    pub name: String,
    /// The call of each size.
    pub call: Box<dyn Fn(usize, &mut StdRng) -> Call>,
}

/// Two neighbouring sizes, of which we are the first and the peer is the second.
#[derive(Clone)]
pub struct Step<'a> {
    family: &'a Family,
    sizes: [usize; 2],
    times: Times,
}

impl<'a> Step<'a> {
    fn time(family: &'a Family, sizes: [usize; 2], pace: Pace) -> Self {
        let [first, second] = sizes.map(|size| (family.call)(size, &mut StdRng::seed_from_u64(7)));
        let heat = Heat {
            label: family.name.clone(),
            pace,
            with_peers: true,
        };
        let mut field = heat.ours(first, drop);
        field.peer("its neighbour", || second, drop);
        Self {
            family,
            sizes,
            times: field.time(),
        }
    }

    /// Where its operands lie in memory can slow a call by half. So each size is made first in
    /// turn, and keeps its lesser time.
    fn time_with_care(family: &'a Family, [first, second]: [usize; 2], pace: Pace) -> Self {
        let mut step = Self::time(family, [first, second], pace);
        let other = Self::time(family, [second, first], pace).reversed().times;
        let Times { ours, peers } = &mut step.times;
        ours.seconds = ours.seconds.min(other.ours.seconds);
        peers[0].seconds = peers[0].seconds.min(other.peers[0].seconds);
        step
    }

    /// The second size's time over the first's.
    fn growth(&self) -> f64 {
        self.times.peers[0].seconds / self.times.ours.seconds
    }

    fn reversed(mut self) -> Self {
        self.sizes.reverse();
        let Times { ours, peers } = &mut self.times;
        std::mem::swap(&mut ours.seconds, &mut peers[0].seconds);
        self
    }

    /// Makes it a row of the race.
    pub fn enter(self, track: &mut Track) {
        let [size, other] = self.sizes;
        let text = format!("{size} against {other}");
        track.row(&self.family.name, Shape { size, text }, |_, _| self.times);
    }
}

/// Prints each size that is slower than the next, and enters the worst. Returns the steepest rise.
pub fn run<'a>(track: &mut Track, family: &'a Family) -> Option<Step<'a>> {
    if !track.wants(&family.name) {
        return None;
    }
    let (mut steps, mut size) = (Vec::new(), FIRST_SIZE);
    loop {
        let sizes = [size, (size as f64 * STEP).round() as usize];
        let mut step = Step::time(family, sizes, Pace::GLANCE);
        if !SMOOTH.contains(&step.growth()) {
            step = Step::time_with_care(family, sizes, track.pace());
        }
        let (seconds, growth) = (step.times.ours.seconds, step.growth());
        if growth < SMOOTH.start || track.is_only_ours() {
            println!(
                "    {size}: {}, and {growth:.2} times that at {}",
                step.times.ours, sizes[1]
            );
        }
        steps.push(step);
        if seconds * growth.min(1.0) > LONGEST_CALL {
            break;
        }
        size = sizes[1];
    }
    steps.sort_by(|a, b| a.growth().total_cmp(&b.growth()));
    steps[0].clone().enter(track);
    steps.pop().map(Step::reversed)
}
