//! Resolves names, checks types and emits bytecode, in one pass over the tree.
//! It reads a language's tables, and never asks which language it is.

mod advice;
mod builtin;
mod call;
mod changes;
mod condition;
mod constant;
mod control;
mod emit;
mod expr;
mod function;
mod fuse;
mod literal;
mod operator;
mod pass;
mod predicate;
mod program;
mod scope;
mod snippet;
mod stmt;
mod unknown;
mod vantage;
mod variable;

use std::borrow::Cow;

use rowan::TextRange;

use self::emit::{Emitter, Label};
pub use self::program::{
    Function, FunctionId, Loop, Program, ProgramId, Site, SiteKind, Vantage, Variable, VariableId,
};
use self::scope::Scopes;
pub use self::snippet::Snippet;
use crate::lang::Language;
use crate::source::{Class, Diagnostic, Source};
use crate::syntax::{Parse, SyntaxNode};
use crate::value::Type;
use crate::vm::{Code, Op};

/// Never fails: a broken statement becomes one that faults, so the program runs up to it.
pub fn compile(text: String, language: &'static Language) -> Program {
    compile_knowing(text, language, None)
}

/// The same, but a broken statement faults with the message of one of `errors`, if they are given.
pub fn compile_knowing(
    text: String,
    language: &'static Language,
    errors: Option<Vec<Diagnostic>>,
) -> Program {
    let source = Source::new(text);
    let Parse {
        root,
        mut diagnostics,
    } = language.parse(source.text());
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    let mut compiler = Compiler::new(
        language,
        &source,
        Purpose::Program,
        Code::new(language.booleans()),
    );
    let own_errors = || {
        diagnostics
            .iter()
            .filter(|it| it.is_error())
            .cloned()
            .collect()
    };
    compiler.syntax_errors = errors.unwrap_or_else(own_errors);
    compiler.root(&root);
    compiler.out.op(Op::Halt);

    let Compiler {
        out,
        sites,
        variables,
        functions,
        loops,
        diagnostics: found,
        ..
    } = compiler;
    diagnostics.extend(found);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    let (mut code, origins) = out.finish(&functions);
    code.site_count = sites.len();
    let (variables, functions) = (variables.into_owned(), functions.into_owned());
    let in_text_order = program::in_text_order(&sites);
    Program {
        id: ProgramId::next(),
        language,
        source,
        root,
        diagnostics,
        code,
        sites,
        variables,
        functions,
        loops,
        origins,
        in_text_order,
    }
}

struct Compiler<'a> {
    language: &'static Language,
    source: &'a Source,
    purpose: Purpose,
    out: Emitter,
    scopes: Scopes,
    sites: Vec<Site>,
    variables: Cow<'a, [Variable]>,
    functions: Cow<'a, [Function]>,
    loops: Vec<Loop>,
    function: FunctionId,
    /// Where `break` and `skip` go, for each open loop of the current function.
    exits: Vec<LoopExits>,
    /// What the current step has read and assigned.
    reads: Vec<VariableId>,
    writes: Vec<VariableId>,
    diagnostics: Vec<Diagnostic>,
    syntax_errors: Vec<Diagnostic>,
    /// The current statement has a syntax error, so whatever else seems wrong with it is not
    /// reported.
    muted: bool,
    /// Why the current statement is broken.
    reason: Option<String>,
    /// The last function that has run out of registers.
    overfull: Option<FunctionId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Program,
    /// An expression of the debugger's, which must not change the run.
    Question,
    /// A step's expressions, reporting the value of each part.
    Trace,
}

#[derive(Clone, Copy)]
struct LoopExits {
    leave: Label,
    again: Label,
}

/// The statement is broken, and the user has been told why, here or where the trouble began.
struct Reported;

type Checked<T> = Result<T, Reported>;

impl<'a> Compiler<'a> {
    fn new(
        language: &'static Language,
        source: &'a Source,
        purpose: Purpose,
        code: Code,
    ) -> Compiler<'a> {
        Compiler {
            language,
            source,
            purpose,
            out: Emitter::new(code),
            scopes: Scopes::default(),
            sites: Vec::new(),
            variables: Cow::default(),
            functions: vec![Function::main()].into(),
            loops: Vec::new(),
            function: FunctionId::MAIN,
            exits: Vec::new(),
            reads: Vec::new(),
            writes: Vec::new(),
            diagnostics: Vec::new(),
            syntax_errors: Vec::new(),
            muted: false,
            reason: None,
            overfull: None,
        }
    }

    fn error(&mut self, range: TextRange, message: impl Into<String>) -> Reported {
        self.fail(Diagnostic::error(range, message))
    }

    fn fail(&mut self, error: Diagnostic) -> Reported {
        self.reason.get_or_insert_with(|| error.message.clone());
        self.report(error);
        Reported
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.muted {
            self.diagnostics.push(diagnostic.of_class(Class::Meaning));
        }
    }

    /// The syntax error that broke `node`: the first in or after it.
    fn syntax_error_of(&self, node: &SyntaxNode) -> String {
        let start = node.text_range().start();
        let before = self
            .syntax_errors
            .partition_point(|error| error.range.start() < start);
        let error = self.syntax_errors.get(before).or(self.syntax_errors.last());
        error.map_or_else(
            || "this statement has an error".to_owned(),
            |error| error.message.clone(),
        )
    }

    /// "an int", "a string".
    fn a(&self, ty: Type) -> String {
        let name = self.language.type_name(ty);
        format!("{} {name}", if name.starts_with('i') { "an" } else { "a" })
    }
}
