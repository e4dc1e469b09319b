//! Calls of the program's own functions, and what all calls share.

use super::scope::Namespace;
use super::{Checked, Compiler, Function, FunctionId, Reported};
use crate::source::{Diagnostic, Relation};
use crate::syntax::ast::{self, Expr, Written};
use crate::syntax::{Kind, SyntaxToken};
use crate::value::Type;
use crate::vm::Operand;
use crate::wording::{count, shorten};

impl Compiler<'_> {
    /// `None` if the callee gives no value.
    pub(super) fn call(
        &mut self,
        call: &ast::Call,
        wanted: Option<Type>,
    ) -> Checked<Option<Operand>> {
        let name = call.callee().ok_or(Reported)?;
        if name.kind() != Kind::Name {
            return self.builtin(call, wanted);
        }
        match self.scopes.functions.get(&self.key(&name)) {
            Some(function) => self.call_function(function, &name, &call.arguments()),
            None => Err(self.unknown(&name, Namespace::Functions)),
        }
    }

    /// `form` names the arguments that it takes.
    pub(super) fn wrong_count(
        &self,
        name: &SyntaxToken,
        takes: &str,
        given: usize,
        form: &str,
    ) -> Diagnostic {
        let mut message = format!("`{}` takes {takes}, but is given {given}", name.text());
        if !form.is_empty() {
            let arrow = self
                .language
                .grammar
                .lexicon
                .spelling(Kind::Arrow)
                .unwrap_or_default();
            message += &format!(": `{}{arrow}({})`", name.text(), shorten(form, 80));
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
            ..
        } = self.functions[id.index()].clone();
        let params = signature.ok_or(Reported)?;
        if arguments.len() != params.len() {
            let names: Vec<_> = params.iter().map(|(name, _)| name.as_str()).collect();
            let error = self.wrong_count(
                name,
                &count(params.len(), "argument"),
                arguments.len(),
                &names.join(", "),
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
        self.out.release(base);
        passed?;
        self.out.call(id, base);
        Ok(match result {
            Written::Type(ty) => Some(Operand::Register(self.out.allocate(), ty)),
            Written::Void | Written::Nothing => None,
        })
    }
}
