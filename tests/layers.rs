//! Each folder of src/ uses only the layers below it, and `unsafe` stays in the kernel.

use std::path::Path;

const LAYERS: [&str; 7] = ["kernel", "algebra", "curve", "lift", "count", "lang", "shell"];

fn code(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap_or_default(),
    }
}

#[test]
fn layers_look_down_only() {
    for (k, layer) in LAYERS.iter().enumerate() {
        let text = code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        assert!(!text.is_empty() && !text.contains("use crate::{"), "{layer}");
        LAYERS[k + 1..]
            .iter()
            .for_each(|above| assert!(!text.contains(&format!("crate::{above}")), "{layer} uses {above}"));
        assert_eq!(text.contains("unsafe"), k == 0, "{layer}");
    }
}
