//! Statements, and the steps that they are made of.

use rowan::TextRange;

use super::{Checked, Compiler, Reported, Site, SiteKind, advice};
use crate::limits;
use crate::source::{Diagnostic, Severity};
use crate::syntax::ast::{self, Expr, Node, Stmt};
use crate::syntax::{Kind, SyntaxNode};
use crate::vm::SiteId;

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
        self.reserve_variables(root);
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
            Stmt::NameList(list) => self.name_list(list),
            Stmt::Error(_) | Stmt::Gap(_) => self.simple(&statement, |_| Err(Reported)),
        }
    }

    fn simple(&mut self, statement: &Stmt, emit: impl FnOnce(&mut Self) -> Checked<()>) {
        let node = statement.syntax();
        let mut range = statement.range();
        if let Some(end) = statement
            .token(Kind::is_terminator)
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
        let mistake = advice::value_without_equals(&expr)
            .or_else(|| advice::idle_comparison(&expr, &self.language.grammar.lexicon));
        let is_explained = mistake.map(|hint| self.report(hint)).is_some();
        let result = match &expr {
            _ if self.language.rules.procedures && self.is_condition(&expr) => {
                Err(self.misplaced_condition(&expr))
            }
            Expr::Call(call) => self.call(call, None).map(drop),
            Expr::Try(guarded) => self.guarded_command(guarded),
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
