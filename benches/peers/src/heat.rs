//! One row of a race: check that the entrants agree, then time them in turn.

use std::hint::black_box;

use rustix::time::{ClockId, clock_gettime};

use crate::results::{OURS, Time, Times};

/// A peer this many times slower than the fastest peer sits out the later rounds.
const HOPELESS: f64 = 3.0;
/// From this many seconds up, cold caches add too little to a first call to make it look hopeless.
const LONG_CALL: f64 = 0.1;

/// How long to measure a row.
#[derive(Clone, Copy)]
pub struct Pace {
    /// Seconds for one entrant's turn, at least. Reading the clock takes under a microsecond.
    turn: f64,
    /// Seconds for the row, after which no round starts beyond `fewest_rounds`.
    row: f64,
    fewest_rounds: usize,
    most_rounds: usize,
}

impl Pace {
    pub const FULL: Self = Self {
        turn: 2e-3,
        row: 0.4,
        fewest_rounds: 3,
        most_rounds: 15,
    };
    pub const QUICK: Self = Self {
        turn: 5e-4,
        row: 0.04,
        fewest_rounds: 1,
        most_rounds: 5,
    };
    pub const GLANCE: Self = Self {
        turn: 1e-4,
        row: 0.0,
        fewest_rounds: 3,
        most_rounds: 3,
    };
}

/// A row that nobody has entered yet.
pub struct Heat {
    pub label: String,
    pub pace: Pace,
    pub with_peers: bool,
}

impl Heat {
    /// Enters exact-ntt. Only `call` is timed; `read` turns its result into the answer to compare.
    pub fn ours<'a, R, A>(
        self,
        call: impl FnMut() -> R + 'a,
        read: impl FnOnce(R) -> A,
    ) -> Field<'a, A> {
        let (ours, result) = Entrant::new(OURS, call);
        Field {
            heat: self,
            answer: read(result),
            ours,
            peers: Vec::new(),
        }
    }
}

/// The entrants of a row, which all gave the same answer.
pub struct Field<'a, A> {
    heat: Heat,
    answer: A,
    ours: Entrant<'a>,
    peers: Vec<Entrant<'a>>,
}

impl<'a, A: PartialEq> Field<'a, A> {
    /// Enters a peer. `prepare` converts operands and builds plans, and returns the call to time.
    ///
    /// Panics if the peer's answer is not ours.
    pub fn peer<R, C: FnMut() -> R + 'a>(
        &mut self,
        name: &'static str,
        prepare: impl FnOnce() -> C,
        read: impl FnOnce(R) -> A,
    ) {
        if self.heat.with_peers {
            let (peer, result) = Entrant::new(name, prepare());
            let label = &self.heat.label;
            assert!(
                read(result) == self.answer,
                "exact-ntt and {name} disagree on {label}"
            );
            self.peers.push(peer);
        }
    }

    /// Gives each entrant a turn in each round, so that a busy spell falls on all alike.
    pub fn time(mut self) -> Times {
        let pace = self.heat.pace;
        let start = now();
        for round in 0..pace.most_rounds {
            if round >= pace.fewest_rounds && now() - start > pace.row {
                break;
            }
            let fastest = self
                .peers
                .iter()
                .map(Entrant::best)
                .fold(f64::INFINITY, f64::min);
            self.ours.take_turn(pace.turn);
            for peer in &mut self.peers {
                let is_known = round > 0 || peer.first_call > LONG_CALL;
                if !is_known || peer.best() <= HOPELESS * fastest {
                    peer.take_turn(pace.turn);
                }
            }
        }
        Times {
            ours: self.ours.into_time(),
            peers: self.peers.into_iter().map(Entrant::into_time).collect(),
        }
    }
}

struct Entrant<'a> {
    name: &'static str,
    /// Makes this many calls, and drops each result.
    repeat: Box<dyn FnMut(u32) + 'a>,
    calls_a_turn: u32,
    first_call: f64,
    /// Seconds a call, for each turn so far.
    turns: Vec<f64>,
}

impl<'a> Entrant<'a> {
    /// Makes the first call, which warms the entrant's tables, and returns its result too.
    fn new<R>(name: &'static str, mut call: impl FnMut() -> R + 'a) -> (Self, R) {
        let start = now();
        let result = call();
        let first_call = now() - start;
        let repeat = Box::new(move |calls| {
            for _ in 0..calls {
                black_box(black_box(&mut call)());
            }
        });
        (
            Self {
                name,
                repeat,
                calls_a_turn: 1,
                first_call,
                turns: Vec::new(),
            },
            result,
        )
    }

    /// Times one batch of calls. The first turn doubles the batch until it lasts `seconds`.
    fn take_turn(&mut self, seconds: f64) {
        loop {
            let start = now();
            (self.repeat)(self.calls_a_turn);
            let elapsed = now() - start;
            if elapsed >= seconds || !self.turns.is_empty() {
                return self.turns.push(elapsed / f64::from(self.calls_a_turn));
            }
            self.calls_a_turn *= 2;
        }
    }

    fn best(&self) -> f64 {
        self.turns.iter().copied().fold(self.first_call, f64::min)
    }

    /// The median turn, or the first call of a peer that was hopeless from the start.
    fn into_time(mut self) -> Time {
        self.turns.sort_by(f64::total_cmp);
        let seconds = match self.turns.len() {
            0 => self.first_call,
            len => self.turns[(len - 1) / 2].midpoint(self.turns[len / 2]),
        };
        Time {
            name: self.name.to_owned(),
            seconds,
        }
    }
}

/// Seconds that this thread has run, page faults included and other processes' turns left out.
pub fn now() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}
