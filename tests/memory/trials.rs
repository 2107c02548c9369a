//! Refuses each large request of a call in turn.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use exact_ntt::{Error, Result};

use crate::allocator::refusing;
use crate::child::report;
use crate::common::on_every_backend;

/// Tries a call, which its own text names.
macro_rules! try_call {
    ($trials:expr, $call:expr) => {
        $trials.try_call(stringify!($call), &|| {
            $call.map(|answer| $crate::trials::digest(&answer))
        })
    };
}
pub(crate) use try_call;

pub struct Trials {
    /// What the calls' text does not say of their operands.
    pub operands: String,
    pub threads: usize,
    /// No request of `num-bigint`'s is for more bytes than this.
    ///
    /// Its requests abort, and nothing tells them from ours. So each is refused all the same, and an
    /// abort in the standard library is excused up to this size. It is 0 wherever all the integers
    /// that a call builds are short, however long those that it is given.
    pub foreign_bytes: usize,
    faults: Vec<String>,
}

/// Runs `trials` on every back end, and fails with a list of all that went wrong.
pub fn run(trials: fn(&mut Trials)) {
    on_every_backend(|| {
        let mut all = Trials {
            operands: String::new(),
            threads: 1,
            foreign_bytes: 0,
            faults: Vec::new(),
        };
        trials(&mut all);
        assert!(all.faults.is_empty(), "\n{}", all.faults.join("\n"));
    });
}

pub fn digest(answer: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    answer.hash(&mut hasher);
    hasher.finish()
}

type Call<'a> = &'a (dyn Fn() -> Result<u64> + Sync);

impl Trials {
    /// Each attempt must give `OutOfMemory` or what an untouched call gives, and the next call that.
    pub fn try_call(&mut self, name: &str, call: Call) {
        if let Err(fault) = self.refuse_each(call) {
            (self.faults).push(format!("{name} {}: {fault}", self.operands));
        }
    }

    fn refuse_each(&self, call: Call) -> std::result::Result<(), String> {
        let answer = report(self.threads, || match refusing(0..0, call) {
            (Ok(answer), 1..) => answer.to_string(),
            other => format!("an error, or no large request: {other:?}"),
        });
        let expected = answer.parse().map_err(|_| answer)?;
        for number in 0.. {
            let mut outcome = self.attempt(call, number..number + 1, expected);
            if outcome == "untouched" {
                break;
            } else if outcome == "did without" {
                // The way round has requests of its own.
                outcome = self.attempt(call, number..usize::MAX, expected);
            }
            if !["untouched", "did without", "refused"].contains(&&*outcome)
                && !self.is_excused(&outcome)
            {
                return Err(format!("request {number}: {outcome:?}"));
            }
        }
        Ok(())
    }

    fn attempt(&self, call: Call, numbers: Range<usize>, expected: u64) -> String {
        report(self.threads, || {
            let (first, requests) = refusing(numbers.clone(), call);
            let outcome = match first {
                _ if call() != Ok(expected) => "the next call is wrong",
                Ok(answer) if answer != expected => "a wrong answer",
                Ok(_) if requests <= numbers.start => "untouched",
                Ok(_) => "did without",
                Err(Error::OutOfMemory { .. }) if requests > numbers.start => "refused",
                Err(error) => return error.to_string(),
            };
            outcome.into()
        })
    }

    fn is_excused(&self, last_words: &str) -> bool {
        let bytes = last_words.strip_prefix("memory allocation of ");
        let bytes = bytes.and_then(|rest| rest.strip_suffix(" bytes failed")?.parse().ok());
        bytes.is_some_and(|bytes: usize| bytes <= self.foreign_bytes)
    }
}
