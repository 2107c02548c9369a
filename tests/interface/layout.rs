//! The sources import one way: from earlier rows of the layout, and never each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::mem::take;
use std::path::Path;

/// The library's modules, as `docs/architecture.md` lists them.
const ROWS: [&str; 13] = [
    "error cache float_mode",
    "buffer parallel",
    "simd",
    "modular",
    "tuning",
    "transform",
    "product",
    "limbs",
    "int",
    "ntt fft",
    "bigint decimal crt",
    "convolution",
    "poly",
];

/// A path from the crate's root.
type Module = Vec<String>;

/// The words and signs of a file, without its comments and its unit tests.
fn tokens(source: &str) -> Vec<String> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut tokens, mut in_inline_module) = (Vec::new(), false);
    for line in source.lines().take_while(|&line| line != "mod tests {") {
        in_inline_module |= line.starts_with("mod ") && line.ends_with('{');
        in_inline_module &= line != "}";
        let line = line.replacen("super::", "self::", usize::from(in_inline_module));
        let mut rest = line.split("//").next().unwrap().trim();
        while let Some(first) = rest.chars().next() {
            let len = match first {
                _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
                _ if rest.starts_with("::") => 2,
                _ => first.len_utf8(),
            };
            tokens.push(rest[..len].to_owned());
            rest = rest[len..].trim_start();
        }
    }
    tokens
}

/// The tokens of each module that has a file in `folder`. Other crates and tests are left out.
fn modules(folder: &Path, parent: &[String]) -> BTreeMap<Module, Vec<String>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = match name {
            "bin" | "snippets" | "tests" => continue,
            "lib" | "main" | "mod" => parent.to_vec(),
            _ => [parent, &[name.to_owned()]].concat(),
        };
        if path.is_dir() {
            found.extend(modules(&path, &module));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            found.insert(module, tokens(&fs::read_to_string(path).unwrap()));
        }
    }
    found
}

/// Every path in the tokens, with `a::{b, c}` written out as `a::b` and `a::c`.
fn paths(tokens: &[String]) -> Vec<Module> {
    let (mut paths, mut path, mut groups) = (Vec::new(), Module::new(), Vec::new());
    for pair in tokens.windows(2) {
        match [&*pair[0], &*pair[1]] {
            [_, "::"] => {}
            ["::", "{"] => groups.push(take(&mut path)),
            ["::", segment] => path.push(segment.to_owned()),
            [before, token] => {
                paths.push(take(&mut path));
                if token == "}" {
                    groups.pop();
                } else if let ("{" | ",", Some(prefix)) = (before, groups.last()) {
                    path.clone_from(prefix);
                }
                path.push(token.to_owned());
            }
        }
    }
    paths.retain(|path| path.len() > 1);
    paths
}

/// Each file of a crate, with each other file that one of its paths leads to.
fn imports(folder: &str) -> BTreeSet<(Module, Module)> {
    let modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[]);
    let mut imports = BTreeSet::new();
    for (importer, tokens) in &modules {
        for path in paths(tokens) {
            let mut place = importer.clone();
            for segment in &path {
                let child = [&place[..], std::slice::from_ref(segment)].concat();
                match &**segment {
                    "crate" => place.clear(),
                    "self" => {}
                    "super" => drop(place.pop()),
                    _ if modules.contains_key(&child) => place = child,
                    _ => break,
                }
            }
            if place != *importer {
                imports.insert((importer.clone(), place));
            }
        }
    }
    assert!(!imports.is_empty(), "no import in {folder}");
    imports
}

#[test]
fn no_two_files_import_each_other() {
    let mut faults = String::new();
    for folder in ["src", "src/bin/exact-ntt", "benches/peers/src"] {
        let imports = imports(folder);
        for (a, b) in &imports {
            if a < b && imports.contains(&(b.clone(), a.clone())) {
                faults += &format!("\n{folder}: `{}` and `{}`", a.join("::"), b.join("::"));
            }
        }
    }
    assert!(faults.is_empty(), "these import each other:{faults}");
}

#[test]
fn no_module_imports_from_a_later_row() {
    // The crate's root comes last, since it gathers all the others.
    let row = |module: &Module| match module.first() {
        None => ROWS.len(),
        Some(name) => (ROWS.iter())
            .position(|row| row.split(' ').any(|listed| listed == name))
            .unwrap_or_else(|| panic!("{name} is in no row")),
    };
    let faults = imports("src").into_iter().filter(|(a, b)| row(a) < row(b));
    let faults = Vec::from_iter(faults.map(|(a, b)| [a.join("/"), b.join("/")]));
    assert!(
        faults.is_empty(),
        "the first imports the second: {faults:?}"
    );
}

#[test]
fn only_the_cache_has_thread_locals_locks_and_once_cells() {
    let keepers = "thread_local Mutex RwLock OnceLock OnceCell LazyLock LazyCell";
    let keeps = |token: &String| keepers.split(' ').any(|keeper| keeper == token);
    let mut modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    modules.retain(|_, tokens| tokens.iter().any(keeps));
    assert_eq!(Vec::from_iter(modules.into_keys()), [["cache"]]);
}
