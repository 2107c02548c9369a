//! The call `snippet`: the files of `src/snippets/` as text to paste.

/// Each snippet's name and source.
pub const SNIPPETS: [(&str, &str); 5] = [
    ("ntt", include_str!("../../snippets/ntt.rs")),
    ("any_mod", include_str!("../../snippets/any_mod.rs")),
    ("series", include_str!("../../snippets/series.rs")),
    ("big_decimal", include_str!("../../snippets/big_decimal.rs")),
    ("fft", include_str!("../../snippets/fft.rs")),
];

/// The named snippets, or with no name a list of them all.
pub fn text(names: &[String]) -> String {
    if names.is_empty() {
        let line = |(name, source)| format!("{name:13}{}\n", summary(source));
        return SNIPPETS.map(line).concat();
    }
    let is_named = |snippet: &&(&str, &str)| names.iter().any(|name| name == snippet.0);
    let named = SNIPPETS.iter().filter(is_named);
    named.map(|(name, source)| assemble(name, source)).collect()
}

/// The snippet as one `mod NAME { … }`, with the shared part in the place of its `include!`.
fn assemble(name: &str, source: &str) -> String {
    let shared = include_str!("../../snippets/transform.rs").trim_end();
    let body = source.replace("include!(\"transform.rs\");", shared);
    let mut text = format!("mod {name} {{\n");
    for line in body.lines() {
        let indent = if line.is_empty() { "" } else { "    " };
        text.extend([indent, line, "\n"]);
    }
    text + "}\n"
}

/// What a snippet does: the first line of its header.
fn summary(source: &str) -> &str {
    let first_line = source.lines().next().unwrap_or_default();
    first_line.trim_start_matches("//! ")
}
