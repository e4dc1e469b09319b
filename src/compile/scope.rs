//! Which variable or function a name means.

use rowan::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Compiler, FunctionId, Purpose, Variable, VariableId};
use crate::source::{Diagnostic, Relation, Severity};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken, ast};
use crate::value::Type;
use crate::vm::Reg;

/// Names are kept in their canonical form.
#[derive(Default)]
pub struct Scopes {
    pub variables: Names<VariableId>,
    pub functions: Names<FunctionId>,
    /// Every name that the file declares, to explain one that is used too early or too far away.
    pub declared: FxHashMap<(Namespace, String), TextRange>,
    /// Where a name first stands in text that is broken, and that may have been meant to declare
    /// it.
    pub garbled: FxHashMap<String, TextSize>,
    /// How often each name is written. It is counted when first needed.
    pub uses: FxHashMap<String, usize>,
    pub unknown: FxHashSet<String>,
    pub read: FxHashSet<VariableId>,
    /// The next of the registers that were set aside for variables that outlast their blocks.
    pub next_reserved: Reg,
    /// The depth of the current function's parameters.
    pub function_depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    Variables,
    Functions,
}

/// For each name, what it has meant in the scopes that are open, innermost last.
pub struct Names<Id> {
    meanings: FxHashMap<String, Vec<(usize, Id)>>,
    /// What each open scope has declared.
    open: Vec<Vec<String>>,
}

/// What a declaration says of a variable.
#[derive(Clone, Copy)]
pub struct Declared {
    pub ty: Option<Type>,
    pub reg: Reg,
    pub is_set: Option<Reg>,
    pub is_constant: bool,
    pub from: TextSize,
}

impl<Id: Copy> Names<Id> {
    pub fn get(&self, name: &str) -> Option<Id> {
        Some(self.meanings.get(name)?.last()?.1)
    }

    /// The latest meaning that `fits`.
    pub fn find(&self, name: &str, fits: impl Fn(Id) -> bool) -> Option<Id> {
        let meanings = self.meanings.get(name)?.iter().map(|meaning| meaning.1);
        meanings.rev().find(|&id| fits(id))
    }

    /// Returns what the name meant in the same scope until now, if anything.
    pub fn bind(&mut self, name: String, id: Id, depth: usize) -> Option<Id> {
        let meanings = self.meanings.entry(name.clone()).or_default();
        let replaced = meanings
            .last()
            .filter(|meaning| meaning.0 == depth)
            .map(|meaning| meaning.1);
        meanings.push((depth, id));
        self.open[depth].push(name);
        replaced
    }

    pub fn depth(&self) -> usize {
        self.open.len() - 1
    }

    fn leave(&mut self) -> Vec<Id> {
        let names = self.open.pop().unwrap_or_default();
        names
            .iter()
            .filter_map(|name| Some(self.meanings.get_mut(name)?.pop()?.1))
            .collect()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.meanings
            .values()
            .filter_map(|meanings| Some(meanings.last()?.1))
    }
}

impl<Id> Default for Names<Id> {
    fn default() -> Self {
        Names {
            meanings: FxHashMap::default(),
            open: vec![Vec::new()],
        }
    }
}

impl Compiler<'_> {
    pub(super) fn key(&self, name: &SyntaxToken) -> String {
        self.language
            .grammar
            .lexicon
            .canonical(&self.language.full_name(name))
    }

    pub(super) fn index_declarations(&mut self, root: &SyntaxNode) {
        if !self.syntax_errors.is_empty() {
            let is_skipped = |name: &SyntaxToken| {
                name.kind() == Kind::Name
                    && name.parent().is_some_and(|it| it.kind() == Kind::Error)
            };
            for name in ast::code_tokens(root).filter(is_skipped) {
                self.scopes
                    .garbled
                    .entry(self.key(&name))
                    .or_insert(name.text_range().start());
            }
        }
        for node in root.descendants() {
            let namespace = match node.kind() {
                Kind::Declarator | Kind::Param => Namespace::Variables,
                Kind::Function => Namespace::Functions,
                _ => continue,
            };
            if let Some(name) = node
                .children_with_tokens()
                .find(|child| child.kind() == Kind::Name)
                .and_then(|it| it.into_token())
            {
                self.scopes
                    .declared
                    .entry((namespace, self.key(&name)))
                    .or_insert(name.text_range());
            }
        }
    }

    /// Runs `content` in a scope that lasts until `end`.
    pub(super) fn scoped(&mut self, end: TextSize, content: impl FnOnce(&mut Self)) {
        let mark = self.out.mark();
        self.scopes.variables.open.push(Vec::new());
        self.scopes.functions.open.push(Vec::new());
        content(self);
        self.scopes.functions.leave();
        for id in self.scopes.variables.leave() {
            let extent = &mut self.variables.to_mut()[id.index()].extent;
            *extent = TextRange::new(extent.start(), end.max(extent.start()));
        }
        self.out.release(mark);
    }

    /// Declares a variable, which at `depth` 0 is a global.
    pub(super) fn declare(
        &mut self,
        name: &SyntaxToken,
        declared: Declared,
        depth: usize,
    ) -> VariableId {
        let Declared {
            ty,
            reg,
            is_set,
            is_constant,
            from,
        } = declared;
        let id = VariableId(self.variables.len() as u32);
        let owner = if depth == 0 {
            FunctionId::MAIN
        } else {
            self.function
        };
        self.variables.to_mut().push(Variable {
            name: self.language.full_name(name),
            ty,
            reg,
            is_set,
            owner,
            is_global: depth == 0,
            is_constant,
            declared_at: name.text_range(),
            extent: TextRange::new(from, TextSize::new(u32::MAX)),
        });
        if let Some(earlier) = self.scopes.variables.bind(self.key(name), id, depth) {
            self.warn_of_repeat(name, self.variables[earlier.index()].declared_at);
        }
        id
    }

    pub(super) fn warn_of_repeat(&mut self, name: &SyntaxToken, earlier: TextRange) {
        let message = format!(
            "`{}` is declared again; from here on, the name means this new one",
            name.text()
        );
        self.report(
            Diagnostic::warning(name.text_range(), message)
                .with_related(earlier, Relation::FirstDeclared),
        );
    }

    pub(super) fn resolve(&mut self, name: &SyntaxToken) -> Checked<VariableId> {
        // A loop's test is compiled after its body, but may not use what the body defines.
        let is_declared = |id: VariableId| {
            self.purpose == Purpose::Question
                || self.variables[id.index()].declared_at.start() <= name.text_range().start()
        };
        let Some(id) = self.scopes.variables.find(&self.key(name), is_declared) else {
            return Err(self.unknown(name, Namespace::Variables));
        };
        let variable = &self.variables[id.index()];
        if !variable.is_global && variable.owner != self.function {
            let message = format!(
                "a function sees only its own variables and the top-level ones, so not `{}`; pass it as an argument",
                variable.name
            );
            return Err(self.fail(
                Diagnostic::error(name.text_range(), message)
                    .with_related(variable.declared_at, Relation::Declared),
            ));
        }
        Ok(id)
    }

    /// The function that `name` means where it is written.
    pub(super) fn function_named(&self, name: &SyntaxToken) -> Option<FunctionId> {
        let is_anywhere = self.language.rules.forward_calls || self.purpose == Purpose::Question;
        // As for a variable, a loop's test may not use what its body defines.
        let is_above = |id: FunctionId| {
            self.functions[id.index()].declared_at.start() <= name.text_range().start()
        };
        self.scopes
            .functions
            .find(&self.key(name), |id| is_anywhere || is_above(id))
    }

    pub(super) fn hint_at_unused(&mut self) {
        let unused = (0..)
            .map(VariableId)
            .zip(self.variables.iter())
            .filter(|(id, _)| !self.scopes.read.contains(id));
        self.diagnostics.extend(unused.map(|(_, variable)| {
            Diagnostic::new(
                Severity::Hint,
                variable.declared_at,
                format!("the value of `{}` is never used", variable.name),
            )
        }));
    }
}
