//! Imports point one way: in each folder of `src`, the modules form no circle.
//!
//! What a folder's `mod.rs` defines belongs to the whole folder, so it may use its parts and they
//! may use it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::Visit;

type Name = Vec<String>;

/// The paths that one file uses, as it writes them.
#[derive(Default)]
struct File {
    /// By the name that each brings in, re-exports included.
    imports: BTreeMap<String, Name>,
    used: Vec<Name>,
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let is_reexport = !matches!(item.vis, syn::Visibility::Inherited);
        for path in flatten(&item.tree) {
            self.imports
                .insert(path[path.len() - 1].clone(), path.clone());
            self.used.extend((!is_reexport).then_some(path));
        }
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            syn::visit::visit_item_mod(self, item);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.used.push(
            path.segments
                .iter()
                .map(|segment| segment.ident.to_string())
                .collect(),
        );
        syn::visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn flatten(tree: &syn::UseTree) -> Vec<Name> {
    match tree {
        syn::UseTree::Path(path) => {
            let join = |rest: Name| {
                std::iter::once(path.ident.to_string())
                    .chain(rest)
                    .collect()
            };
            flatten(&path.tree).into_iter().map(join).collect()
        }
        syn::UseTree::Name(name) if name.ident == "self" => vec![Vec::new()],
        syn::UseTree::Name(syn::UseName { ident })
        | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            vec![vec![ident.to_string()]]
        }
        syn::UseTree::Glob(_) => vec![vec!["*".to_owned()]],
        syn::UseTree::Group(group) => group.items.iter().flat_map(flatten).collect(),
    }
}

fn read_sources() -> BTreeMap<Name, File> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = BTreeMap::new();
    for entry in walkdir::WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let stem = path.strip_prefix(&root).unwrap().with_extension("");
            let parts = stem.iter().map(|part| part.to_str().unwrap().to_owned());
            let mut file = File::default();
            file.visit_file(&syn::parse_file(&std::fs::read_to_string(&path).unwrap()).unwrap());
            files.insert(
                parts
                    .filter(|part| part != "mod" && part != "lib")
                    .collect(),
                file,
            );
        }
    }
    files
}

/// The module that defines what `path` means in `module`, if that is one of ours.
fn resolve(files: &BTreeMap<Name, File>, mut module: Name, path: &[String]) -> Option<Name> {
    for (index, segment) in path.iter().enumerate() {
        let child = [module.clone(), vec![segment.clone()]].concat();
        match (segment.as_str(), files[&module].imports.get(segment)) {
            ("crate", _) => module.clear(),
            ("super", _) => drop(module.pop()),
            ("self", _) => {}
            _ if files.contains_key(&child) && (index > 0 || path.len() > 1) => module = child,
            (_, Some(import)) if import[0] != *segment => {
                return resolve(files, module, &[import, &path[index + 1..]].concat());
            }
            _ => return (index > 0).then_some(module),
        }
    }
    Some(module)
}

#[test]
fn imports_form_no_circle() {
    let files = read_sources();
    let mut edges = BTreeSet::new();
    for (module, file) in &files {
        for target in file
            .used
            .iter()
            .filter_map(|path| resolve(&files, module.clone(), path))
        {
            let shared = module
                .iter()
                .zip(&target)
                .take_while(|(one, other)| one == other)
                .count();
            if shared < module.len().min(target.len()) {
                edges.insert((module[..=shared].join("/"), target[..=shared].join("/")));
            }
        }
    }
    assert!(
        edges.len() > 100,
        "only {} imports were understood",
        edges.len()
    );
    // What is left once no edge begins or ends a chain is the circles.
    loop {
        let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| ends.contains(from) && starts.contains(to));
        if edges.len() == before {
            break;
        }
    }
    let lines: Vec<_> = edges
        .iter()
        .map(|(from, to)| format!("{from} uses {to}"))
        .collect();
    assert!(
        lines.is_empty(),
        "these imports are in circles:\n{}",
        lines.join("\n")
    );
}
