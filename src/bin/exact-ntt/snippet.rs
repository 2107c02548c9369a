//! The call `snippet`: the files of `src/snippets/` as text to paste.
//!
//! A text defines no name but those of its snippets, so that texts paste side by side. A shared
//! module is therefore written out inside the first snippet that declares it.

use std::collections::HashMap;

/// Each name, with the source of the file of that name.
macro_rules! sources {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../snippets/", $name, ".rs")))),*]
    };
}

/// What can be printed.
pub const SNIPPETS: [(&str, &str); 7] = sources![
    "ntt",
    "any_mod",
    "series",
    "poly",
    "recurrence",
    "big_decimal",
    "fft"
];

/// The modules that several snippets declare.
const SHARED: [(&str, &str); 2] = sources!["newton", "transform"];

/// The named snippets, each once, or with no name a list of them all.
pub fn text(names: &[String]) -> String {
    if names.is_empty() {
        let line = |(name, source)| format!("{name:13}{}\n", summary(source));
        return SNIPPETS.map(line).concat();
    }
    let (mut text, mut hosts) = (String::new(), HashMap::new());
    for (name, source) in SNIPPETS {
        if !names.iter().any(|named| named == name) {
            continue;
        }
        // A checkout may have changed the ends of lines.
        let mut body = source.replace("\r\n", "\n");
        for (shared, code) in SHARED {
            let declaration = format!("#[path = \"{shared}.rs\"]\npub(super) mod {shared};\n");
            if body.contains(&declaration) {
                let item = match *hosts.entry(shared).or_insert(name) {
                    host if host == name => format!("pub(super) {}", module(shared, code, 2)),
                    host => format!("use super::{host}::{shared};\n"),
                };
                body = body.replace(&declaration, &item);
            }
        }
        text += &module(name, &body, 4);
    }
    text
}

/// `mod NAME { … }`, indented by `width` spaces a level: shared code takes 2, to save bytes.
fn module(name: &str, body: &str, width: usize) -> String {
    let mut text = format!("mod {name} {{\n");
    for line in body.lines() {
        let code = line.trim_start();
        if !code.is_empty() {
            let levels = 1 + (line.len() - code.len()) / 4;
            text += &" ".repeat(levels * width);
        }
        text.extend([code, "\n"]);
    }
    text + "}\n"
}

/// What a snippet does: the first line of its header.
fn summary(source: &str) -> &str {
    let first_line = source.lines().next().unwrap_or_default();
    first_line.trim_start_matches("//! ")
}
