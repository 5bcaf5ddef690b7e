//! Follows a path, through imports and re-exports, to the file that defines its item.

use std::collections::{BTreeMap, BTreeSet};

use crate::modules::{Module, Segments, collect};

pub struct Crate {
    modules: BTreeMap<Segments, Module>,
}

/// What a name stands for. A module and a function may share one.
enum Target {
    Module(Segments),
    Item { file: String, name: String },
}

/// The look-ups that are under way. Globs can lead back to one of them.
type Pending = Vec<(Segments, String)>;

impl Crate {
    /// Takes the text of each file, by its path below `src`.
    pub fn parse(sources: &BTreeMap<String, String>) -> Self {
        let root = if sources.contains_key("lib.rs") { "lib.rs" } else { "main.rs" };
        let mut modules = BTreeMap::new();
        for (file, text) in sources {
            let parts = file.trim_end_matches(".rs").split('/').filter(|&part| part != "mod" && file != root);
            collect(file, text, parts.map(String::from).collect(), &mut modules);
        }
        Self { modules }
    }

    /// The items that one file names and another defines, for each two such files in that order.
    pub fn imports(&self) -> BTreeMap<(String, String), BTreeSet<String>> {
        let mut imports: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (place, module) in &self.modules {
            for target in module.mentions.iter().flat_map(|path| self.resolve(place, path, &mut Pending::new())) {
                if let Target::Item { file, name } = target {
                    imports.entry((module.file.clone(), file)).or_default().insert(name);
                }
            }
        }
        imports
    }

    fn resolve(&self, place: &[String], path: &[String], pending: &mut Pending) -> Vec<Target> {
        let Some((name, rest)) = path.split_first() else { return vec![Target::Module(place.to_vec())] };
        let mut targets = Vec::new();
        for target in self.look_up(place, name, pending) {
            match target {
                Target::Module(inner) => targets.extend(self.resolve(&inner, rest, pending)),
                // Only a type has members, so in `solve::Plan` the first name is not the function's.
                Target::Item { .. } if !rest.is_empty() && name.starts_with(char::is_lowercase) => {}
                item => targets.push(item),
            }
        }
        targets
    }

    fn look_up(&self, place: &[String], name: &str, pending: &mut Pending) -> Vec<Target> {
        match name {
            "crate" => return vec![Target::Module(Segments::new())],
            "self" => return vec![Target::Module(place.to_vec())],
            "super" => return vec![Target::Module(place[..place.len().saturating_sub(1)].to_vec())],
            _ => {}
        }
        let Some(module) = self.modules.get(place) else { return Vec::new() };
        let mut targets = Vec::new();
        let child = [place, &[name.to_owned()]].concat();
        if self.modules.contains_key(&child) {
            targets.push(Target::Module(child));
        }
        if module.items.contains(name) {
            targets.push(Target::Item { file: module.file.clone(), name: name.into() });
        }
        let look_up = (place.to_vec(), name.to_owned());
        if pending.contains(&look_up) {
            return targets;
        }
        pending.push(look_up);
        let imports: Vec<_> = module.imports.iter().filter(|(own, _)| own == name).collect();
        if targets.is_empty() && imports.is_empty() {
            for glob in &module.globs {
                targets.extend(self.through_glob(place, glob, name, pending));
            }
        }
        for (_, path) in imports {
            targets.extend(self.resolve(place, path, pending));
        }
        pending.pop();
        targets
    }

    fn through_glob(&self, place: &[String], glob: &[String], name: &str, pending: &mut Pending) -> Vec<Target> {
        let mut targets = Vec::new();
        for source in self.resolve(place, glob, pending) {
            if let Target::Module(source) = source {
                targets.extend(self.look_up(&source, name, pending));
            }
        }
        targets
    }
}
