//! Prints π to any number of decimals: `cargo run --release --example pi -- 1000000`.
//!
//! It sums the Chudnovskys' series by binary splitting:
//!
//! 426880·√10005 / π = Σ (13591409 + 545140134k) · p(1)…p(k) / q(1)…q(k), for k from 0 up,
//!
//! where p(k) = −(6k − 5)(2k − 1)(6k − 1) and q(k) = k³·640320³/24.

use std::process::ExitCode;

use exact_ntt::{Int, Result, bigint};

/// Some terms of the series: the products of their p(k) and of their q(k), and their sum times `q`.
struct Terms {
    p: Int,
    q: Int,
    t: Int,
}

/// The terms from `start` up to `end`. Only later terms need `p`, so the last ones leave it out.
fn split(start: u64, end: u64, is_last: bool) -> Terms {
    if end - start == 1 {
        let k = i128::from(start);
        let p = Int::from(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
        let q = Int::from(k.pow(3)) * (640_320u64.pow(3) / 24);
        let t = &p * (13_591_409 + 545_140_134 * k);
        return Terms { p, q, t };
    }
    let middle = start.midpoint(end);
    let (left, right) = (split(start, middle, false), split(middle, end, is_last));
    Terms {
        t: left.t * &right.q + &left.p * right.t,
        q: left.q * right.q,
        p: if is_last { Int::ZERO } else { left.p * right.p },
    }
}

/// `π·10^decimals`, off by under 2.
fn scaled_pi(decimals: u64) -> Result<Int> {
    // This comes first, since it refuses at once a size that cannot be had.
    let root = (bigint::pow(&Int::from(100), decimals)? * 10_005u32).sqrt();
    // Each term adds over 14 digits.
    let Terms { q, t, .. } = split(1, decimals / 14 + 2, true);
    let sum = t + &q * 13_591_409u32;
    // Only the ratio matters, and only to the root's precision.
    let excess = q.bits().saturating_sub(root.bits());
    Ok(root * (q >> excess) * 426_880u32 / (sum >> excess))
}

/// "3.14…", cut off after `decimals` decimals.
pub fn pi(decimals: usize) -> Result<String> {
    let mut guard = 5;
    loop {
        let mut text = scaled_pi((decimals as u64).saturating_add(guard))?.to_string();
        let mut extra = text.split_off(1 + decimals);
        // The error in the last digit reaches the wanted ones only through a run of 0s or of 9s.
        extra.pop();
        if extra.contains(|digit| digit != '0') && extra.contains(|digit| digit != '9') {
            text.insert(1, '.');
            return Ok(text);
        }
        guard *= 2;
    }
}

fn main() -> ExitCode {
    let Some(Ok(decimals)) = std::env::args().nth(1).map(|text| text.parse()) else {
        eprintln!("usage: pi DECIMALS");
        return ExitCode::FAILURE;
    };
    match pi(decimals) {
        Ok(text) => println!("{text}"),
        Err(error) => {
            eprintln!("pi: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
