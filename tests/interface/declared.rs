//! No file of Rust is left out of the build, where its tests would never run.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap();
    let within = |path: PathBuf| match path.is_dir() {
        true if path.ends_with("target") => Vec::new(),
        true => files(&path),
        false => vec![path],
    };
    paths
        .flat_map(|entry| within(entry.unwrap().path()))
        .collect()
}

/// The files that `mod` items and `#[path]` attributes in `file` can mean.
fn children(file: &Path) -> Vec<PathBuf> {
    let (text, folder) = (fs::read_to_string(file).unwrap(), file.parent().unwrap());
    let mut children = Vec::new();
    for line in text.lines().map(str::trim) {
        let item = line.strip_suffix(';').unwrap_or_default();
        if let Some(path) = line.strip_prefix("#[path = \"") {
            children.push(folder.join(path.trim_end_matches("\"]")));
        } else if let [.., "mod", name] = Vec::from_iter(item.split(' '))[..]
            && !line.starts_with("//")
        {
            for parent in [folder, &file.with_extension("")] {
                children.push(parent.join(format!("{name}.rs")));
                children.push(parent.join(name).join("mod.rs"));
            }
        }
    }
    children.retain(|child| child.is_file());
    children
}

/// The files that Cargo finds for itself in a package, or that its manifest names.
fn targets(manifest: &Path) -> Vec<PathBuf> {
    let (text, package) = (
        fs::read_to_string(manifest).unwrap(),
        manifest.parent().unwrap(),
    );
    let named = text.lines().filter_map(|line| line.strip_prefix("path = "));
    let mut targets = Vec::from_iter(named.map(|path| package.join(path.trim_matches('"'))));
    targets.extend(["build.rs", "src/lib.rs", "src/main.rs"].map(|name| package.join(name)));
    for folder in ["tests", "benches", "src/bin"] {
        for entry in fs::read_dir(package.join(folder)).into_iter().flatten() {
            let path = entry.unwrap().path();
            targets.extend([path.join("main.rs"), path]);
        }
    }
    targets.retain(|path| path.is_file() && is_rust(path));
    targets
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "rs")
}

#[test]
fn every_file_is_part_of_some_program() {
    // The root may be a copy that links to its folders.
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let root = root.canonicalize().unwrap().parent().unwrap().to_owned();
    let mut all = Vec::from_iter(["src", "tests", "benches"].map(|name| files(&root.join(name))));
    all.push(vec![root.join("Cargo.toml")]);
    let all = all.concat();

    let manifests = all.iter().filter(|file| file.ends_with("Cargo.toml"));
    let mut pending = Vec::from_iter(manifests.flat_map(|manifest| targets(manifest)));
    // `tests/snippets.rs` and `.ci/toolchains` give these to the compiler themselves.
    pending.extend(["tests/snippets/driver.rs", "tests/wasm/products.rs"].map(|it| root.join(it)));
    let mut built = BTreeSet::new();
    while let Some(file) = pending.pop() {
        if built.insert(file.canonicalize().unwrap()) {
            pending.extend(children(&file));
        }
    }

    // The command prints the snippets, and their tests compile what it prints.
    let is_checked =
        |file: &&PathBuf| is_rust(file) && !file.starts_with(root.join("src/snippets"));
    let checked = all.iter().filter(is_checked);
    let left_out = Vec::from_iter(checked.filter(|file| !built.contains(*file)));
    assert!(left_out.is_empty(), "nothing declares {left_out:?}");
}
