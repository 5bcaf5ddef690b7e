//! What each module of a file defines, imports and mentions.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Expr, Item, UseTree, Visibility};

/// The segments of a path.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    pub file: String,
    pub items: BTreeSet<String>,
    /// Each imported name, with the path that it stands for.
    pub imports: Vec<(String, Segments)>,
    pub globs: Vec<Segments>,
    pub mentions: Vec<Segments>,
}

/// Adds the module of a file, and those that are written inside it.
pub fn collect(file: &str, text: &str, path: Segments, modules: &mut BTreeMap<Segments, Module>) {
    let syntax = syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}"));
    Collector { file, path, modules }.add_items(&syntax.items);
}

struct Collector<'a> {
    file: &'a str,
    path: Segments,
    modules: &'a mut BTreeMap<Segments, Module>,
}

impl Collector<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.path.clone()).or_default()
    }

    fn add_items(&mut self, items: &[Item]) {
        self.module().file = self.file.into();
        for item in items {
            self.module().items.extend(name_of(item));
            self.visit_item(item);
        }
    }

    fn add_use(&mut self, tree: &UseTree, mut path: Segments, is_mention: bool) {
        let (original, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_mention);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), is_mention));
            }
            UseTree::Glob(_) => return self.module().globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if original != "self" {
            path.push(original.to_string());
        }
        if is_mention {
            self.module().mentions.push(path.clone());
        }
        self.module().imports.push((name.unwrap_or_else(|| path[path.len() - 1].clone()), path));
    }

    /// The arguments of a macro have no syntax tree, so paths are picked from their tokens.
    fn add_tokens(&mut self, stream: TokenStream) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let is_mark = |at: usize, mark| matches!(tokens.get(at), Some(TokenTree::Punct(own)) if own.as_char() == mark);
        let mut path = Segments::new();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                TokenTree::Ident(_) if at > 0 && is_mark(at - 1, '.') && !(at > 1 && is_mark(at - 2, '.')) => {}
                TokenTree::Ident(word) => {
                    path.push(word.to_string());
                    if !(is_mark(at + 1, ':') && is_mark(at + 2, ':')) {
                        let is_called = matches!(tokens.get(at + 1), Some(TokenTree::Group(_)));
                        self.mention(std::mem::take(&mut path), is_called);
                    }
                }
                _ => {}
            }
        }
    }

    fn mention(&mut self, path: Segments, is_called: bool) {
        let may_be_variable = path.len() == 1 && path[0].starts_with(char::is_lowercase) && !is_called;
        if !may_be_variable {
            self.module().mentions.push(path);
        }
    }
}

impl Visit<'_> for Collector<'_> {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if let Some((_, items)) = &module.content {
            self.path.push(module.ident.to_string());
            self.add_items(items);
            self.path.pop();
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let is_index = matches!(self.file.rsplit('/').next(), Some("mod.rs" | "lib.rs"));
        let is_re_export = is_index && !matches!(item.vis, Visibility::Inherited);
        self.add_use(&item.tree, Segments::new(), !is_re_export);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Expr::Path(function) = &*call.func {
            self.mention(segments(&function.path), true);
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(segments(path), false);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.mention(segments(&call.path), true);
        self.add_tokens(call.tokens.clone());
    }
}

fn segments(path: &syn::Path) -> Segments {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}
