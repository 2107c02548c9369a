//! Stand-alone modules to paste, as text.
//!
//! The other files of this folder are not compiled into the library or the command. Each
//! snippet is a module as it stands, and `transform.rs` is the part that four of them include.

/// Each snippet's name and source.
pub const SNIPPETS: [(&str, &str); 5] = [
    ("ntt", include_str!("ntt.rs")),
    ("any_mod", include_str!("any_mod.rs")),
    ("series", include_str!("series.rs")),
    ("big_decimal", include_str!("big_decimal.rs")),
    ("fft", include_str!("fft.rs")),
];

/// The snippet as one `mod NAME { … }`, with the shared part in the place of its `include!`.
pub fn assemble(name: &str, source: &str) -> String {
    let shared = include_str!("transform.rs").trim_end();
    let body = source.replace("include!(\"transform.rs\");", shared);
    let mut text = format!("mod {name} {{\n");
    for line in body.lines() {
        let indent = if line.is_empty() { "" } else { "    " };
        text.extend([indent, line, "\n"]);
    }
    text + "}\n"
}

/// What a snippet does: the first line of its header.
pub fn summary(source: &str) -> &str {
    let first_line = source.lines().next().unwrap_or_default();
    first_line.trim_start_matches("//! ")
}
