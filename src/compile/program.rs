//! A compiled program, with all that a debugger needs to relate its code to its text.

use std::sync::atomic::{AtomicU64, Ordering};

use rowan::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::lang::{Gist, Language};
use crate::source::{Diagnostic, Line, Source};
use crate::syntax::SyntaxNode;
use crate::syntax::ast::Written;
use crate::value::{Type, Value};
use crate::vm::{Code, Pc, Reg, Service, SiteId};
use crate::world::Primitive;

pub struct Program {
    pub id: ProgramId,
    pub language: &'static Language,
    pub source: Source,
    pub root: SyntaxNode,
    /// The errors, warnings and hints, in file order.
    pub diagnostics: Vec<Diagnostic>,
    pub code: Code,
    pub sites: Vec<Site>,
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// An outer loop comes after those inside it.
    pub loops: Vec<Loop>,
    /// For each instruction, the step that it is part of.
    pub(super) origins: Vec<SiteId>,
    pub(super) in_text_order: Vec<SiteId>,
}

/// Tells one compiled program from every other, so that what was compiled for it is not used with
/// the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProgramId(u64);

impl ProgramId {
    pub(super) fn next() -> ProgramId {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        ProgramId(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A statement or a test: the place of a step.
pub struct Site {
    pub kind: SiteKind,
    pub range: TextRange,
    pub line: Line,
    pub function: FunctionId,
    pub pc: Pc,
    /// The first register that is free here.
    pub live: Reg,
    pub reads: Vec<VariableId>,
    pub writes: Vec<VariableId>,
    pub node: SyntaxNode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SiteKind {
    Statement,
    Test,
    /// The closing line of a function that should have returned before it.
    MissingReturn,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// `None` if its declaration is broken.
    pub ty: Option<Type>,
    pub reg: Reg,
    /// If it was declared with no value, the register that says whether it has one yet.
    pub is_set: Option<Reg>,
    pub owner: FunctionId,
    /// Whether it is declared at the top of the main program, where functions can see it.
    pub is_global: bool,
    pub is_constant: bool,
    pub declared_at: TextRange,
    /// The text in which its name means it, unless another hides it.
    pub extent: TextRange,
}

#[derive(Clone)]
pub struct Function {
    pub name: String,
    /// `None` if its header is broken.
    pub signature: Option<Vec<(String, Type)>>,
    pub result: Written,
    /// Set if it is a condition, and so has no code of its own.
    pub(super) predicate: Option<Predicate>,
    pub entry: Pc,
    /// Just after its last instruction.
    pub end: Pc,
    pub declared_at: TextRange,
}

/// A condition that the program has defined, reduced to the one test that it makes.
#[derive(Clone)]
pub(super) enum Predicate {
    Test {
        is_negated: bool,
        gist: Gist,
        terms: Vec<Term>,
    },
    /// Its definition has an error.
    Broken,
}

/// A value in a [`Predicate`].
#[derive(Clone)]
pub(super) enum Term {
    Constant(Value),
    Parameter(usize),
    Global(VariableId),
    Reading(Primitive),
}

/// The place from which names are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Vantage {
    Site(SiteId),
    /// The program's end, with the `return` that ended it, if any.
    /// Only top-level variables are left there.
    End(Option<SiteId>),
}

#[derive(Clone, Copy)]
pub struct Loop {
    pub range: TextRange,
    pub test: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub(super) u32);

impl Program {
    pub fn has_errors(&self) -> bool {
        self.first_error().is_some()
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .find(|diagnostic| diagnostic.is_error())
    }

    pub fn function_at(&self, vantage: Vantage) -> FunctionId {
        vantage
            .site()
            .map_or(FunctionId::MAIN, |site| self.site(site).function)
    }

    /// Whether it has a statement that prints.
    pub fn prints(&self) -> bool {
        self.code
            .services
            .iter()
            .any(|service| matches!(service, Service::Print { dst: None, .. }))
    }

    /// Whether it has a statement that reads input.
    pub fn reads_input(&self) -> bool {
        self.code
            .services
            .iter()
            .any(|service| matches!(service, Service::Read { .. }))
    }

    /// A value as the program's language writes it. `None` is a variable that is unset.
    pub fn show(&self, value: Option<&Value>) -> String {
        value.map_or_else(
            || "unset".to_owned(),
            |value| value.literal(self.code.booleans),
        )
    }

    pub fn line_of(&self, diagnostic: &Diagnostic) -> Line {
        self.source.line_of(diagnostic.range.start())
    }

    pub fn site(&self, id: SiteId) -> &Site {
        &self.sites[id.index()]
    }

    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }

    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    /// `None` at the program's end.
    pub fn site_at(&self, pc: Pc) -> Option<SiteId> {
        Some(self.origins[pc.index()]).filter(|&site| site != SiteId::NONE)
    }

    pub fn sites_in_text_order(&self) -> &[SiteId] {
        &self.in_text_order
    }

    /// The sites that start on `line`.
    pub fn sites_on(&self, line: Line) -> &[SiteId] {
        let rest = self.sites_from(line);
        &rest[..rest.partition_point(|&site| self.site(site).line == line)]
    }

    /// The sites on the first line that has any, from `line` on.
    pub fn sites_on_or_after(&self, line: Line) -> &[SiteId] {
        self.sites_from(line)
            .first()
            .map_or(&[], |&first| self.sites_on(self.site(first).line))
    }

    /// The last function with this name.
    pub fn function_named(&self, name: &str) -> Option<FunctionId> {
        let index = self
            .functions
            .iter()
            .rposition(|function| self.same_name(&function.name, name))?;
        Some(FunctionId(index as u32))
    }

    pub fn first_site_of(&self, function: FunctionId) -> Option<SiteId> {
        self.in_text_order
            .iter()
            .copied()
            .find(|&site| self.site(site).function == function)
    }

    pub fn same_name(&self, one: &str, other: &str) -> bool {
        let lexicon = &self.language.grammar.lexicon;
        lexicon.canonical(one) == lexicon.canonical(other)
    }

    /// The variables that can be named at `vantage`, oldest first.
    pub fn visible(&self, vantage: Vantage) -> Vec<VariableId> {
        let lexicon = &self.language.grammar.lexicon;
        let mut names = FxHashSet::default();
        let newest_first = (0..self.variables.len() as u32).rev().map(VariableId);
        let unhidden = newest_first
            .filter(|&id| self.is_in_scope(id, vantage))
            .filter(|&id| names.insert(lexicon.canonical(&self.variable(id).name)));
        let mut visible: Vec<_> = unhidden.collect();
        visible.reverse();
        visible
    }

    /// The variable that `name` means at `vantage`.
    pub fn variable_named(&self, name: &str, vantage: Vantage) -> Option<VariableId> {
        self.visible(vantage)
            .into_iter()
            .find(|&id| self.same_name(&self.variable(id).name, name))
    }

    pub fn is_in_scope(&self, id: VariableId, vantage: Vantage) -> bool {
        let variable = self.variable(id);
        let at = match vantage {
            Vantage::Site(site) | Vantage::End(Some(site)) => self.site(site).range.start(),
            Vantage::End(None) => TextSize::new(u32::MAX - 1),
        };
        let is_own = vantage
            .site()
            .is_some_and(|site| self.site(site).function == variable.owner);
        variable.extent.contains(at) && (variable.is_global || is_own)
    }

    fn sites_from(&self, line: Line) -> &[SiteId] {
        &self.in_text_order[self
            .in_text_order
            .partition_point(|&site| self.site(site).line < line)..]
    }
}

pub(super) fn in_text_order(sites: &[Site]) -> Vec<SiteId> {
    let mut order: Vec<_> = (0..sites.len() as u32).map(SiteId).collect();
    order.sort_by_key(|site| sites[site.index()].range.start());
    order
}

impl Vantage {
    pub fn site(self) -> Option<SiteId> {
        match self {
            Vantage::Site(site) => Some(site),
            Vantage::End(_) => None,
        }
    }
}

impl Function {
    pub(super) fn main() -> Function {
        let declared_at = TextRange::default();
        Function {
            name: "main".to_owned(),
            signature: None,
            result: Written::Void,
            predicate: None,
            entry: Pc(0),
            end: Pc(0),
            declared_at,
        }
    }
}

impl FunctionId {
    pub const MAIN: FunctionId = FunctionId(0);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl VariableId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}
