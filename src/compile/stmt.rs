//! Statements, and the steps that they are made of.

use rowan::TextRange;

use super::scope::Declared;
use super::{Checked, Compiler, Reported, Site, SiteKind, advice};
use crate::limits;
use crate::source::{Diagnostic, Severity};
use crate::syntax::ast::{self, Expr, Node, Stmt, Written};
use crate::syntax::{Kind, SyntaxNode};
use crate::value::Type;
use crate::vm::{Op, SiteId};

/// A step about to be compiled.
pub(super) struct NewStep<'a> {
    pub kind: SiteKind,
    /// Holds its expressions.
    pub node: &'a SyntaxNode,
    pub range: TextRange,
    pub flaw: Option<Kind>,
}

impl Compiler<'_> {
    pub(super) fn root(&mut self, root: &SyntaxNode) {
        self.index_declarations(root);
        if self.language.rules.all_global {
            // For each, its value and whether it has one.
            for _ in 0..2 * self.declared_names() {
                self.out.allocate();
            }
        }
        if self.language.rules.forward_calls {
            self.declare_functions(root);
        }
        self.statements(root);
        self.hint_at_unused();
    }

    pub(super) fn block(&mut self, block: Option<ast::Block>) {
        if let Some(block) = block {
            self.scoped(block.syntax().text_range().end(), |c| {
                c.statements(block.syntax())
            });
        }
    }

    pub(super) fn statements(&mut self, parent: &SyntaxNode) {
        let mut has_left = false;
        for statement in parent.children().filter_map(Stmt::cast) {
            if has_left && !matches!(statement, Stmt::Function(_)) {
                self.report(Diagnostic::new(
                    Severity::Hint,
                    statement.range(),
                    "this is never reached",
                ));
            }
            has_left = matches!(statement, Stmt::Return(_) | Stmt::Break(_) | Stmt::Skip(_));
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: Stmt) {
        match &statement {
            // Its block is the top-level scope.
            Stmt::Main(main) => {
                for part in main.parts() {
                    match part {
                        Stmt::Block(block) => self.statements(block.syntax()),
                        flaw => self.statement(flaw),
                    }
                }
            }
            Stmt::Function(function) => self.function(function),
            Stmt::Block(block) => self.block(Some(block.clone())),
            Stmt::If(chain) => self.if_chain(chain),
            Stmt::While(looped) => self.while_loop(looped),
            Stmt::For(looped) => self.for_loop(looped),
            Stmt::Repeat(looped) => self.repeat_loop(looped),
            Stmt::Declaration(declaration) => {
                self.simple(&statement, |c| c.declaration(declaration))
            }
            Stmt::ExprStmt(simple) => self.simple(&statement, |c| c.effect(simple.expr())),
            Stmt::Return(exit) => self.simple(&statement, |c| c.return_statement(exit)),
            Stmt::Break(_) | Stmt::Skip(_) => self.simple(&statement, |c| c.leave_loop(&statement)),
            Stmt::NameList(_) | Stmt::Error(_) | Stmt::Gap(_) => {
                self.simple(&statement, |_| Err(Reported))
            }
        }
    }

    fn simple(&mut self, statement: &Stmt, emit: impl FnOnce(&mut Self) -> Checked<()>) {
        let node = statement.syntax();
        let mut range = statement.range();
        if let Some(end) = statement
            .token(|kind| matches!(kind, Kind::Semi | Kind::Dot))
            .filter(|end| end.text_range().end() == range.end())
        {
            range = TextRange::new(range.start(), end.text_range().start());
        }
        self.step(
            NewStep {
                kind: SiteKind::Statement,
                node,
                range,
                flaw: ast::flaw(node),
            },
            emit,
        );
    }

    pub(super) fn step(
        &mut self,
        step: NewStep<'_>,
        emit: impl FnOnce(&mut Self) -> Checked<()>,
    ) -> SiteId {
        let NewStep {
            kind,
            node,
            range,
            flaw,
        } = step;
        let (id, pc, live) = (
            SiteId(self.sites.len() as u32),
            self.out.here(),
            self.out.mark(),
        );
        self.out.begin_step(id);
        self.muted = flaw == Some(Kind::Error);
        self.reason = None;
        let mut result = emit(self);
        if self.out.ran_out() {
            // Every later statement of the function runs out too, which is no news.
            self.muted |= self.overfull.replace(self.function) == Some(self.function);
            result = Err(self.error(
                range,
                format!(
                    "this needs more than {} values at once in one function",
                    limits::VARIABLES
                ),
            ));
        }
        let broken = match (flaw, result) {
            (Some(_), _) => Some(self.syntax_error_of(node)),
            (None, Err(Reported)) => Some(
                self.reason
                    .take()
                    .unwrap_or_else(|| "this uses something that has an error".to_owned()),
            ),
            (None, Ok(())) => None,
        };
        self.muted = false;
        self.out.end_step(pc, broken);
        let (reads, writes) = (
            std::mem::take(&mut self.reads),
            std::mem::take(&mut self.writes),
        );
        let (line, function) = (self.source.line_of(range.start()), self.function);
        self.sites.push(Site {
            kind,
            range,
            line,
            function,
            pc,
            live,
            reads,
            writes,
            node: node.clone(),
        });
        id
    }

    /// An expression whose value is not needed.
    pub(super) fn effect(&mut self, expr: Option<Expr>) -> Checked<()> {
        let expr = expr.ok_or(Reported)?;
        let mark = self.out.mark();
        let mistake =
            advice::value_without_equals(&expr).or_else(|| advice::idle_comparison(&expr));
        let is_explained = mistake.map(|hint| self.report(hint)).is_some();
        let result = match &expr {
            Expr::Call(call) => self.call(call, None).map(drop),
            Expr::Increment(increment) => self.increment(increment).map(drop),
            Expr::Assign(_) => self.assign(&expr).map(drop),
            _ => {
                if !is_explained && !super::expr::has_effects(&expr) {
                    self.report(Diagnostic::new(
                        Severity::Hint,
                        expr.range(),
                        "this value is worked out, but nothing is done with it",
                    ));
                }
                self.value(&expr, None).map(drop)
            }
        };
        self.out.release(mark);
        result
    }

    /// Declares every name, even after a mistake, so that their uses are no further mistakes.
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) -> Checked<()> {
        let ty = match ast::written_type(declaration) {
            Written::Type(ty) => Some(ty),
            _ if declaration.token(|kind| kind == Kind::VarKw).is_some() => Some(Type::Int),
            _ => None,
        };
        let is_constant = declaration.token(|kind| kind == Kind::ConstKw).is_some();
        let results: Vec<_> = declaration
            .declarators()
            .map(|declarator| self.declarator(&declarator, ty, is_constant))
            .collect();
        results.into_iter().collect()
    }

    fn declarator(
        &mut self,
        declarator: &ast::Declarator,
        ty: Option<Type>,
        is_constant: bool,
    ) -> Checked<()> {
        let name = declarator.name().ok_or(Reported)?;
        let mark = self.out.mark();
        let value = declarator.value().map(|value| {
            self.value_as(
                &value,
                ty.ok_or(Reported)?,
                &format!("`{}` is", name.text()),
            )
        });
        let from = declarator.syntax().text_range().end();
        if self.language.rules.all_global {
            let id = self
                .scopes
                .variables
                .get(&self.key(&name))
                .unwrap_or_else(|| {
                    let reg = self.scopes.next_global;
                    let flag =
                        crate::vm::Reg(reg.0.saturating_add(1).min(limits::VARIABLES as u16));
                    self.scopes.next_global.0 = (flag.0 + 1).min(limits::VARIABLES as u16);
                    // Inside a block, the definition may never run.
                    let is_set = (self.scopes.variables.depth() > 0).then_some(flag);
                    self.declare(
                        &name,
                        Declared {
                            ty,
                            reg,
                            is_set,
                            is_constant,
                            from,
                        },
                        0,
                    )
                });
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
                ty,
                reg,
                is_set,
                is_constant,
                from,
            },
            self.scopes.variables.depth(),
        );
        self.writes.push(id);
        let zero = || {
            ty.map(|ty| crate::vm::Operand::Constant(ty.zero()))
                .ok_or(Reported)
        };
        self.out.store(reg, value.unwrap_or_else(zero)?);
        if let Some(flag) = is_set {
            self.out.op(Op::load(flag, 0));
        }
        Ok(())
    }

    fn leave_loop(&mut self, statement: &Stmt) -> Checked<()> {
        let Some(&exits) = self.exits.last() else {
            let keyword = statement.token(|_| true).ok_or(Reported)?;
            return Err(self.error(
                keyword.text_range(),
                format!("`{}` can only be used inside a loop", keyword.text()),
            ));
        };
        self.out.jump(if matches!(statement, Stmt::Break(_)) {
            exits.leave
        } else {
            exits.again
        });
        Ok(())
    }
}
