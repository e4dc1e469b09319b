//! Declarations of variables, and the registers that hold them.

use rustc_hash::FxHashSet;

use super::scope::Declared;
use super::stmt::NewStep;
use super::{Checked, Compiler, FunctionId, Reported, SiteKind, VariableId};
use crate::lang::Scoping;
use crate::limits;
use crate::syntax::ast::{self, Node, Written};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};
use crate::value::Type;
use crate::vm::{Op, Operand, Reg};

impl Compiler<'_> {
    /// Sets registers aside for the variables that outlast their blocks, at the start of the
    /// program or of a function. Each name has its value, and whether it has one.
    pub(super) fn reserve_variables(&mut self, owner: &SyntaxNode) {
        let is_main = self.function == FunctionId::MAIN;
        match self.language.rules.scoping {
            Scoping::Function => {}
            Scoping::Run if is_main => {}
            Scoping::Run | Scoping::Block => return,
        }
        let declarators = owner.descendants().filter_map(ast::Declarator::cast);
        let names: FxHashSet<_> = declarators
            .filter_map(|it| Some(self.key(&it.name()?)))
            .collect();
        self.scopes.next_reserved = self.out.mark();
        for _ in 0..2 * names.len() {
            let reg = self.out.allocate();
            // A call's registers hold whatever an earlier call left in them.
            if !is_main {
                self.out.op(Op::load(reg, 0));
            }
        }
    }

    /// Declares every name, even after a mistake, so that their uses are no further mistakes.
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) -> Checked<()> {
        let ty = match ast::written_type(declaration) {
            Written::Type(ty) => Some(ty),
            _ => self.language.rules.procedures.then_some(Type::Int),
        };
        let is_constant = declaration.token(|kind| kind == Kind::ConstKw).is_some();
        let results: Vec<_> = declaration
            .declarators()
            .map(|declarator| self.declarator(&declarator, ty, is_constant))
            .collect();
        results.into_iter().collect()
    }

    /// It is no step, unless it is broken.
    pub(super) fn name_list(&mut self, list: &ast::NameList) {
        let flaw = ast::flaw(list.syntax());
        self.muted = flaw == Some(Kind::Error);
        for declarator in list.declarators() {
            let _ = self.declarator(&declarator, Some(Type::Int), false);
        }
        self.muted = false;
        self.writes.clear();
        if flaw.is_some() || self.out.has_run_out() {
            let step = NewStep {
                kind: SiteKind::Statement,
                node: list.syntax(),
                range: list.range(),
                flaw,
            };
            self.step(step, |_| Err(Reported));
        }
    }

    fn declarator(
        &mut self,
        declarator: &ast::Declarator,
        ty: Option<Type>,
        is_constant: bool,
    ) -> Checked<()> {
        let name = declarator.name().ok_or(Reported)?;
        let mark = self.out.mark();
        let subject = format!("`{}` is", name.text());
        let value = declarator
            .value()
            .map(|value| self.value_as(&value, ty.ok_or(Reported)?, &subject));
        let declared = Declared {
            ty,
            reg: mark,
            is_set: None,
            is_constant,
            from: declarator.syntax().text_range().end(),
        };
        if self.language.rules.scoping != Scoping::Block {
            let id = self.lasting_variable(&name, declared);
            let result = value
                .unwrap_or(Err(Reported))
                .map(|value| _ = self.write(id, value));
            self.out.release(mark);
            return result;
        }
        self.out.release(mark);
        let reg = self.out.allocate();
        let is_set = value.is_none().then(|| self.out.allocate());
        let id = self.declare(
            &name,
            Declared {
                reg,
                is_set,
                ..declared
            },
            self.scopes.variables.depth(),
        );
        self.writes.push(id);
        let zero = || ty.map(|ty| Operand::Constant(ty.zero())).ok_or(Reported);
        self.out.store(reg, value.unwrap_or_else(zero)?);
        if let Some(flag) = is_set {
            self.out.op(Op::load(flag, 0));
        }
        Ok(())
    }

    /// The variable that a declaration assigns to, which is new only the first time.
    fn lasting_variable(&mut self, name: &SyntaxToken, declared: Declared) -> VariableId {
        let is_local =
            self.language.rules.scoping == Scoping::Function && self.function != FunctionId::MAIN;
        let is_own =
            |id: &VariableId| !is_local || self.variables[id.index()].owner == self.function;
        if let Some(id) = self.scopes.variables.get(&self.key(name)).filter(is_own) {
            return id;
        }
        let after = |reg: Reg| Reg(reg.0.saturating_add(1).min(limits::VARIABLES as u16));
        let reg = self.scopes.next_reserved;
        self.scopes.next_reserved = after(after(reg));
        let depth = if is_local {
            self.scopes.function_depth
        } else {
            0
        };
        // Inside a block, the definition may never run.
        let is_set = (self.scopes.variables.depth() > depth).then_some(after(reg));
        self.declare(
            name,
            Declared {
                reg,
                is_set,
                ..declared
            },
            depth,
        )
    }
}
