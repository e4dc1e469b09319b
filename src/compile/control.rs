//! `if` and the loops. A loop's test stands after its body, so each round takes one jump.

use rowan::TextRange;

use super::emit::Label;
use super::stmt::NewStep;
use super::{Checked, Compiler, Loop, LoopExits, Reported, SiteKind};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxNode};
use crate::value::Type;
use crate::vm::{Op, SiteId};

impl Compiler<'_> {
    pub(super) fn if_chain(&mut self, chain: &ast::If) {
        let end = self.out.label();
        let mut arms = chain.arms().peekable();
        while let Some(arm) = arms.next() {
            let next = self.out.label();
            let flaw = ast::flaw(arm.syntax());
            if arm.condition().is_some() || flaw.is_some() {
                self.header_step(&arm, flaw, |c| c.test(arm.condition(), false, next));
            }
            self.block(arm.body());
            if arms.peek().is_some() {
                self.out.jump(end);
            }
            self.out.place(next);
        }
        self.out.place(end);
        // A flaw between the arms.
        self.statements(chain.syntax());
    }

    pub(super) fn while_loop(&mut self, looped: &ast::While) {
        let flaw = ast::flaw(looped.syntax());
        self.looping(
            looped.range(),
            looped.body(),
            |_| {},
            |c, body| c.header_step(looped, flaw, |c| c.test(looped.condition(), true, body)),
        );
    }

    pub(super) fn for_loop(&mut self, looped: &ast::For) {
        self.scoped(looped.syntax().text_range().end(), |c| {
            let flaw = ast::flaw(looped.syntax());
            let start = looped.start().map(|start| start.syntax().clone());
            if flaw.is_some() {
                c.header_step(looped, flaw, |c| match start {
                    Some(start) => c.for_part(&start),
                    None => Ok(()),
                });
            } else {
                c.for_step(start, None);
            }
            // The header's one syntax error has been dealt with.
            let flaw = flaw.filter(|&flaw| flaw == Kind::Error);
            let update = looped
                .update()
                .filter(|_| flaw.is_none())
                .map(|it| it.syntax().clone());
            let test = |c: &mut Self, body| match looped.condition() {
                Some(condition) => {
                    let step = NewStep {
                        kind: SiteKind::Test,
                        node: condition.syntax(),
                        range: condition.range(),
                        flaw,
                    };
                    c.step(step, |c| c.test(looped.condition(), true, body))
                }
                None => c.header_step(looped, flaw, |_| Err(Reported)),
            };
            c.looping(
                looped.range(),
                looped.body(),
                |c| c.for_step(update, flaw),
                test,
            );
        });
    }

    /// The count is read in the first test, which knows itself by the counter being 0.
    pub(super) fn repeat_loop(&mut self, looped: &ast::Repeat) {
        let counter = self.out.allocate();
        self.out.op(Op::load(counter, 0));
        let test = |c: &mut Self, Label(body)| {
            let (begun, check) = (c.out.label(), c.out.label());
            c.out.op(Op::IfGtK {
                a: counter,
                k: 0,
                to: begun.0,
            });
            let count = c.value_as(
                &looped.count().ok_or(Reported)?,
                Type::Int,
                "the count must be",
            )?;
            c.out.store(counter, count);
            c.out.jump(check);
            c.out.place(begun);
            c.out.op(Op::AddK {
                dst: counter,
                a: counter,
                k: -1,
            });
            c.out.place(check);
            c.out.op(Op::IfGtK {
                a: counter,
                k: 0,
                to: body,
            });
            Ok(())
        };
        self.looping(
            looped.range(),
            looped.body(),
            |_| {},
            |c, body| c.header_step(looped, ast::flaw(looped.syntax()), |c| test(c, body)),
        );
        self.out.release(counter);
    }

    fn looping(
        &mut self,
        range: TextRange,
        block: Option<ast::Block>,
        update: impl FnOnce(&mut Self),
        test: impl FnOnce(&mut Self, Label) -> SiteId,
    ) {
        let [body, again, before_test, leave] = [(); 4].map(|()| self.out.label());
        self.out.jump(before_test);
        self.out.place(body);
        self.exits.push(LoopExits { leave, again });
        self.block(block);
        self.exits.pop();
        self.out.place(again);
        update(self);
        self.out.place(before_test);
        let test = test(self, body);
        self.out.place(leave);
        self.loops.push(Loop { range, test });
    }

    /// The step for all of `owner` that stands before its block.
    pub(super) fn header_step(
        &mut self,
        owner: &impl Node,
        flaw: Option<Kind>,
        emit: impl FnOnce(&mut Self) -> Checked<()>,
    ) -> SiteId {
        let node = owner.syntax();
        let before_block = node
            .children_with_tokens()
            .take_while(|child| child.kind() != Kind::Block);
        let last = before_block
            .filter(|child| !child.kind().is_trivia() && !child.text_range().is_empty())
            .last();
        let start = node.text_range().start();
        let range = TextRange::new(start, last.map_or(start, |last| last.text_range().end()));
        self.step(
            NewStep {
                kind: SiteKind::Test,
                node,
                range,
                flaw,
            },
            emit,
        )
    }

    fn test(
        &mut self,
        condition: Option<ast::Condition>,
        when: bool,
        target: Label,
    ) -> Checked<()> {
        self.branch(
            &condition
                .and_then(|condition| condition.expr())
                .ok_or(Reported)?,
            when,
            target,
        )
    }

    fn for_step(&mut self, part: Option<SyntaxNode>, flaw: Option<Kind>) {
        if let Some(node) = part.filter(|part| part.first_child().is_some()) {
            let step = NewStep {
                kind: SiteKind::Statement,
                node: &node,
                range: ast::code_range(&node),
                flaw,
            };
            self.step(step, |c| c.for_part(&node));
        }
    }

    fn for_part(&mut self, part: &SyntaxNode) -> Checked<()> {
        let results: Vec<_> = part
            .children()
            .filter(|child| !child.kind().is_flaw())
            .map(|child| match ast::Declaration::cast(child.clone()) {
                Some(declaration) => self.declaration(&declaration),
                None => self.effect(Expr::cast(child)),
            })
            .collect();
        results.into_iter().collect()
    }
}
