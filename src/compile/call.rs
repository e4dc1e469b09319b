//! Calls of the program's own functions, and what all calls share.

use rowan::TextRange;

use super::scope::Namespace;
use super::{Checked, Compiler, Function, FunctionId, Reported};
use crate::lang::later_words;
use crate::limits;
use crate::source::{Diagnostic, Relation, TextEdit};
use crate::syntax::ast::{self, Expr, Written};
use crate::syntax::{Kind, SyntaxToken};
use crate::value::Type;
use crate::vm::{Operand, Reg};
use crate::wording::{count, one_of, shorten};

impl Compiler<'_> {
    /// `None` if the callee gives no value.
    pub(super) fn call(
        &mut self,
        call: &ast::Call,
        wanted: Option<Type>,
    ) -> Checked<Option<Operand>> {
        let name = call.callee().ok_or(Reported)?;
        if let Some(function) = self.callee(&name) {
            return self.call_function(function, &name, &call.arguments());
        }
        if name.kind() != Kind::Name || self.language.builtin_for(call).is_some() {
            return self.builtin(call, wanted);
        }
        Err(match self.joined_calls(&name) {
            Some(error) => self.fail(error),
            None => self.unknown(&name, Namespace::Functions),
        })
    }

    /// The program's own function, which wins over a built-in of the same name.
    pub(super) fn callee(&self, name: &SyntaxToken) -> Option<FunctionId> {
        let may_be_defined = name.kind() == Kind::Name || self.language.rules.defined_conditions;
        may_be_defined.then(|| self.function_named(name))?
    }

    /// Where a name has several words, two calls with no full stop between them read as one.
    fn joined_calls(&self, name: &SyntaxToken) -> Option<Diagnostic> {
        let lexicon = &self.language.grammar.lexicon;
        let mut known = lexicon.canonical(name.text()) + ":";
        let labels = later_words(name).filter(|word| word.kind() == Kind::Label);
        for label in labels.take(limits::OPERATORS) {
            let mut before = std::iter::successors(label.prev_token(), SyntaxToken::prev_token);
            let end = before
                .find(|token| !token.kind().is_trivia())?
                .text_range()
                .end();
            let starts_line =
                self.source.line_of(end) != self.source.line_of(label.text_range().start());
            let is_command = (lexicon.reserved)(lexicon, label.text()).is_some();
            if self.scopes.functions.get(&known).is_some() && (starts_line || is_command) {
                let message = "missing `.` between this command and the next";
                return Some(
                    Diagnostic::error(TextRange::empty(end), message)
                        .with_fix([TextEdit::insert(end, " .")]),
                );
            }
            known += &(lexicon.canonical(label.text()) + ":");
        }
        None
    }

    /// `usage` shows the arguments that it takes, and may be empty.
    pub(super) fn wrong_count(
        &self,
        name: &SyntaxToken,
        takes: &str,
        given: usize,
        usage: &[String],
    ) -> Diagnostic {
        let mut message = format!("`{}` takes {takes}, but is given {given}", name.text());
        if !usage.is_empty() {
            let shown: Vec<_> = usage.iter().map(|usage| shorten(usage, 100)).collect();
            message += &format!(": {}", one_of(shown.iter().map(AsRef::as_ref)));
        }
        Diagnostic::error(name.text_range(), message)
    }

    pub(super) fn call_function(
        &mut self,
        id: FunctionId,
        name: &SyntaxToken,
        arguments: &[Expr],
    ) -> Checked<Option<Operand>> {
        let Function {
            signature,
            result,
            declared_at,
            predicate,
            ..
        } = self.functions[id.index()].clone();
        let params = signature.ok_or(Reported)?;
        if arguments.len() != params.len() {
            let names: Vec<_> = params.iter().map(|(name, _)| name.as_str()).collect();
            let error = self.wrong_count(
                name,
                &count(params.len(), "argument"),
                arguments.len(),
                (!names.is_empty())
                    .then(|| self.language.write_call(name.text(), &names))
                    .as_slice(),
            );
            return Err(self.fail(error.with_related(declared_at, Relation::Defined)));
        }
        let base = self.out.mark();
        let mut passed = Ok(());
        for (argument, (param, ty)) in arguments.iter().zip(params) {
            let mark = self.out.mark();
            let value = self.value_as(argument, ty, &format!("`{param}` of `{}` is", name.text()));
            self.out.release(mark);
            let slot = self.out.allocate();
            passed = passed.and(value.map(|value| self.out.store(slot, value)));
        }
        if predicate.is_some() {
            let slots =
                (base.0..self.out.mark().0).map(|reg| Operand::Register(Reg(reg), Type::Int));
            return passed
                .and_then(|()| self.apply_predicate(id, name, slots.collect()))
                .map(Some);
        }
        self.out.release(base);
        passed?;
        self.out.call(id, base);
        Ok(match result {
            Written::Type(ty) => Some(Operand::Register(self.out.allocate(), ty)),
            Written::Void | Written::Nothing => None,
        })
    }
}
