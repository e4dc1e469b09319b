//! How a language writes a call, an assignment and a declaration, for messages and fixes.

use super::{Builtin, Language};
use crate::syntax::{Kind, SyntaxToken, unspaced};

pub struct Notation {
    pub calls: Calls,
    /// What it calls the things that a program defines and calls.
    pub callable: &'static str,
    /// With `NAME` and `VALUE` in their places.
    pub assignment: &'static str,
    /// With `NAME` in its place.
    pub declaration: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    /// `go(1, 2)`.
    Brackets,
    /// `go: 1, 2`.
    Colon,
    /// `(go 1 2)`.
    Prefix,
    /// `go: 1 with: 2`, whose name is `go:with:`.
    Keywords,
}

impl Notation {
    /// What most languages share; each overrides the rest.
    pub(super) const PLAIN: Notation = Notation {
        calls: Calls::Brackets,
        callable: "function",
        assignment: "NAME = VALUE",
        declaration: "int NAME",
    };

    pub fn declare(&self, name: &str) -> String {
        self.declaration.replacen("NAME", name, 1)
    }

    pub fn assign(&self, name: &str, value: &str) -> String {
        let parts = self
            .assignment
            .split("NAME")
            .map(|part| part.replacen("VALUE", value, 1));
        parts.collect::<Vec<_>>().join(name)
    }
}

impl Language {
    /// The name that starts at `first`, with its later words if it has any.
    pub fn full_name(&self, first: &SyntaxToken) -> String {
        let mut name = unspaced(first.text()).into_owned();
        if self.notation.calls == Calls::Keywords {
            let later =
                later_words(first).filter(|it| matches!(it.kind(), Kind::Colon | Kind::Label));
            later.for_each(|word| name += &unspaced(word.text()));
        }
        name
    }

    pub fn write_call(&self, name: &str, arguments: &[impl AsRef<str>]) -> String {
        let arguments: Vec<_> = arguments.iter().map(AsRef::as_ref).collect();
        match self.notation.calls {
            Calls::Brackets => {
                let arrow = self
                    .grammar
                    .lexicon
                    .spelling(Kind::Arrow)
                    .unwrap_or_default();
                format!("{name}{arrow}({})", arguments.join(", "))
            }
            Calls::Colon => format!("{name}: {}", arguments.join(", "))
                .trim_end()
                .to_owned(),
            Calls::Prefix => format!("({})", [&[name], &arguments[..]].concat().join(" ")),
            Calls::Keywords if arguments.is_empty() => name.to_owned(),
            Calls::Keywords => {
                let parts = name.split_inclusive(':').zip(arguments);
                let parts: Vec<_> = parts
                    .map(|(word, value)| format!("{word} {value}"))
                    .collect();
                parts.join(" ")
            }
        }
    }

    pub fn write_builtin(&self, builtin: &Builtin, arguments: &[impl AsRef<str>]) -> String {
        if builtin.is_bare {
            builtin.name.to_owned()
        } else {
            self.write_call(builtin.name, arguments)
        }
    }

    /// A built-in with the names of its parameters, as in `goto: x with: y`.
    pub fn usage(&self, builtin: &Builtin) -> String {
        let names: Vec<_> = builtin.form.split_terminator(", ").collect();
        self.write_builtin(builtin, &names)
    }
}

/// The tokens between the arguments or the parameters that follow a name.
pub fn later_words(first: &SyntaxToken) -> impl Iterator<Item = SyntaxToken> + use<> {
    let lists = first
        .parent()
        .into_iter()
        .flat_map(|parent| parent.children());
    lists
        .filter(|list| matches!(list.kind(), Kind::ArgList | Kind::ParamList))
        .flat_map(|list| list.children_with_tokens())
        .filter_map(|child| child.into_token())
}
