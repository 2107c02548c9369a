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
pub const SNIPPETS: [(&str, &str); 8] = sources![
    "ntt",
    "any_mod",
    "series",
    "poly",
    "recurrence",
    "bitwise",
    "big_decimal",
    "fft"
];

/// The modules that several snippets declare. Each uses only those after it.
const SHARED: [(&str, &str); 4] = sources!["newton", "field", "crt", "transform"];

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
                // Some are declared only for other shared modules, which may be written elsewhere.
                let is_used = body.contains(&format!("{shared}::"));
                let item = match *hosts.entry(shared).or_insert(name) {
                    host if host == name => format!("pub(super) {}", module(shared, code)),
                    host if is_used => format!("use super::{host}::{shared};\n"),
                    _ => String::new(),
                };
                body = body.replace(&declaration, &item);
            }
        }
        text += &module(name, &body);
    }
    // A header stands four spaces in, where programs may look for it.
    text.replace("\n\t//!", "\n    //!")
}

/// `mod NAME { … }`, indented by tabs, since a judge counts bytes.
fn module(name: &str, body: &str) -> String {
    let indented = |line: &str| match line {
        "" => "\n".to_string(),
        _ => format!("\t{}\n", line.replace("    ", "\t")),
    };
    let body: String = body.lines().map(indented).collect();
    format!("mod {name} {{\n{body}}}\n")
}

/// What a snippet does: the first line of its header.
fn summary(source: &str) -> &str {
    let first_line = source.lines().next().unwrap_or_default();
    first_line.trim_start_matches("//! ")
}
