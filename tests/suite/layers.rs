//! The rules of docs/architecture.md that a program can check.

use std::fs;

use crate::support::{files, project};

#[test]
fn a_folder_uses_only_those_declared_before_it() {
    let root = fs::read_to_string(project("src/lib.rs")).unwrap();
    let layers: Vec<_> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(layers.len() > 10);
    for (i, layer) in layers.iter().enumerate() {
        for path in files(&project("src").join(layer), "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let upward = layers[i + 1..].iter().find(|later| text.contains(&format!("crate::{later}")));
            assert_eq!(upward, None, "{}", path.display());
            assert!(*layer == "word" || !text.contains("unsafe_code"), "{}", path.display());
        }
    }
}
