//! The design that docs/architecture.md describes: each folder of src/ uses only the layers below it, no files import each
//! other in a circle, the shell is a client of the library, `unsafe` stays in its places, and one name means one type.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const LAYERS: [&str; 10] = ["error", "runtime", "kernel", "algebra", "curve", "lift", "count", "lang", "api", "shell"];

/// All that the shell takes from below the library's public items. It concerns the process, and no session.
const OF_THE_PROCESS: [&str; 4] =
    ["crate::runtime::system::", "crate::runtime::parallel", "crate::kernel::check_isa", "crate::kernel::isa_name"];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The code of each module, without its comments and its tests.
fn read(path: &Path, module: Module, all: &mut BTreeMap<Module, String>) {
    if let Ok(entries) = path.read_dir() {
        for entry in entries.map(|entry| entry.unwrap().path()) {
            let name = entry.file_stem().unwrap().to_string_lossy().into_owned();
            read(&entry, module.iter().cloned().chain((name != "mod").then_some(name)).collect(), all);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
        let text = std::fs::read_to_string(path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        all.insert(module, code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"));
    }
}

fn modules() -> BTreeMap<Module, String> {
    let mut all = BTreeMap::new();
    for layer in LAYERS {
        read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer), vec![layer.into()], &mut all);
    }
    all
}

/// The paths in the tree of a `use`, with the braces multiplied out.
fn expand(tree: &str) -> Vec<String> {
    let Some(close) = tree.find('}') else { return vec![tree.to_owned()] };
    let open = tree[..close].rfind('{').unwrap();
    let leaves = tree[open + 1..close].split(',').filter(|leaf| !leaf.is_empty());
    leaves.flat_map(|leaf| expand(&format!("{}{leaf}{}", &tree[..open], &tree[close + 1..]))).collect()
}

/// The paths from the crate's root that a module's `use` lines name.
fn imports(module: &Module, code: &str) -> Vec<Module> {
    let trees = code.split(';').filter_map(|statement| statement.rsplit_once("use "));
    let opens_line =
        |before: &str| matches!(before.rsplit('\n').next().unwrap().trim(), "" | "pub" | "pub(crate)" | "pub(super)");
    let trees = trees.filter(|parts| opens_line(parts.0)).map(|parts| parts.1);
    let absolute = |path: String| {
        path.split("::").fold(module.clone(), |mut sum, segment| {
            match segment {
                "crate" => sum.clear(),
                "super" => drop(sum.pop()),
                "self" => {}
                _ => sum.push(segment.into()),
            }
            sum
        })
    };
    trees.flat_map(|tree| expand(&tree.split_whitespace().collect::<String>())).map(absolute).collect()
}

/// The module that defines what a path names, through any re-exports.
fn home(all: &BTreeMap<Module, String>, path: &[String]) -> Option<Module> {
    let (module, code) = (1..=path.len()).rev().find_map(|len| all.get_key_value(&path[..len]))?;
    let is_export = |import: &Module| import != path && import.last() == path.get(module.len());
    imports(module, code).into_iter().find(is_export).map_or(Some(module.clone()), |export| home(all, &export))
}

#[test]
fn layers_look_down_only() {
    for (module, code) in modules() {
        let level = LAYERS.iter().position(|layer| *layer == module[0]).unwrap();
        // An import from the root would hide its layer.
        assert!(["api", "shell"].contains(&&*module[0]) || !code.contains("use crate::{"), "{module:?}");
        for above in &LAYERS[level + 1..] {
            assert!(!code.contains(&format!("crate::{above}")), "{module:?} uses {above}");
        }
        let may_be_unsafe = module[0] == "kernel" || module.starts_with(&["runtime".into(), "system".into()]);
        assert!(may_be_unsafe || !code.contains("unsafe"), "{module:?}");
    }
}

#[test]
fn the_shell_uses_only_the_public_items() {
    let shell: Vec<_> = modules().into_iter().filter(|(module, _)| module[0] == "shell").collect();
    assert!(shell.len() > 5);
    for (module, code) in shell {
        let code = OF_THE_PROCESS.iter().fold(code, |code, allowed| code.replace(allowed, ""));
        for layer in LAYERS.iter().filter(|layer| **layer != "shell") {
            assert!(!code.contains(&format!("crate::{layer}")), "{module:?} uses {layer}");
        }
    }
}

/// The public wrappers in `api/` have the names of what they wrap.
#[test]
fn one_name_means_one_type() {
    let mut homes: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (module, code) in modules().into_iter().filter(|(module, _)| module[0] != "api") {
        for line in code.lines() {
            let line =
                ["pub ", "pub(crate) ", "pub(super) "].iter().fold(line, |line, word| line.trim_start_matches(word));
            let Some(rest) = ["struct ", "enum ", "trait ", "type "].iter().find_map(|word| line.strip_prefix(word))
            else {
                continue;
            };
            let name = rest.chars().take_while(|c| c.is_alphanumeric()).collect();
            homes.entry(name).or_default().insert(module.join("/"));
        }
    }
    assert!(homes.len() > 200, "too few types were read");
    homes.retain(|_, modules| modules.len() > 1);
    assert!(homes.is_empty(), "{homes:#?}");
}

/// A folder's `mod.rs` and the files in it are one type's parts, so the imports from the first to the others do not count.
#[test]
fn no_files_import_each_other_in_a_circle() {
    let all = modules();
    let uses = |(module, code): (&Module, &String)| {
        let homes = imports(module, code).into_iter().filter_map(|path| home(&all, &path));
        (module.clone(), homes.filter(|other| !other.starts_with(module)).collect())
    };
    let mut left: BTreeMap<Module, BTreeSet<Module>> = all.iter().map(uses).collect();
    assert!(left.values().map(BTreeSet::len).sum::<usize>() > 3 * left.len(), "too few imports were read");
    loop {
        let before = left.clone();
        let is_used = |module: &Module| before.values().any(|uses| uses.contains(module));
        left.retain(|module, uses| is_used(module) && uses.iter().any(|other| before.contains_key(other)));
        if left.len() == before.len() {
            break;
        }
    }
    let inside = |(module, uses): (&Module, &BTreeSet<Module>)| {
        let names: Vec<_> =
            uses.iter().filter(|other| left.contains_key(*other)).map(|other| other.join("/")).collect();
        format!("{} uses {}\n", module.join("/"), names.join(", "))
    };
    assert!(left.is_empty(), "{}", left.iter().map(inside).collect::<String>());
}

/// A citation with a year, such as "Montgomery 1987", ends one of the bibliography's keys.
#[test]
fn each_cited_work_is_in_the_bibliography() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let bibliography = std::fs::read_to_string(root.join("docs/bibliography.md")).unwrap();
    let mut cited = BTreeSet::new();
    let mut folders = vec![root.join("src")];
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(path).unwrap();
                let comments = text.lines().filter_map(|line| line.trim_start().strip_prefix("//"));
                let words = comments.flat_map(|comment| comment.split(|c: char| !c.is_alphanumeric() && c != '-'));
                let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
                let is_year = |word: &str| {
                    word.get(..4)
                        .and_then(|year| year.parse().ok())
                        .is_some_and(|year: u32| (1900..2030).contains(&year))
                };
                let is_name = |word: &str| {
                    word.len() > 2 && word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase)
                };
                let citations = words.array_windows().filter(|[name, year]| is_name(name) && is_year(year));
                cited.extend(citations.map(|[name, year]| format!("{name} {year}")));
            }
        }
    }
    assert!(cited.len() > 50, "too few citations were read");
    cited.retain(|citation| !bibliography.contains(&format!("{citation}**")));
    assert!(cited.is_empty(), "{cited:#?}");
}
