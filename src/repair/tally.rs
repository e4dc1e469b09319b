//! What is wrong with a program, in numbers, so that two repairs can be compared.

use super::candidate::Cost;
use super::layout;
use super::spot::is_real_error;
use crate::compile::Program;
use crate::source::{Class, Severity};
use crate::syntax::{Kind, SyntaxNode};

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub syntax: usize,
    pub meaning: usize,
    /// Tokens after the end of the program.
    pub unread: usize,
    /// As in `a = - 1`: the space says that the sign was meant to stand between two values.
    loose_signs: usize,
    warnings: usize,
    hints: usize,
    needless_brackets: usize,
    empty_bodies: usize,
    misfits: usize,
}

impl Tally {
    pub fn of(program: &Program) -> Tally {
        let mut tally = Tally {
            misfits: layout::misfits(program),
            ..Tally::default()
        };
        for diagnostic in &program.diagnostics {
            match diagnostic.severity {
                Severity::Error if !is_real_error(diagnostic, program) => {}
                Severity::Error if diagnostic.class == Class::Meaning => tally.meaning += 1,
                Severity::Error => tally.syntax += 1,
                Severity::Warning => tally.warnings += 1,
                Severity::Hint => tally.hints += 1,
            }
        }
        for element in program.root.descendants_with_tokens() {
            tally.unread += usize::from(element.kind() == Kind::Ignored);
            if let Some(node) = element.as_node() {
                tally.needless_brackets += usize::from(has_needless_brackets(node));
                tally.empty_bodies +=
                    usize::from(node.kind() == Kind::Block && node.first_child().is_none());
                tally.loose_signs += usize::from(has_loose_sign(node));
            }
        }
        tally
    }

    pub fn cost(self) -> Cost {
        let errors = 100 * self.syntax + 20 * self.meaning;
        let doubts = 4 * self.warnings
            + 3 * (self.hints + self.needless_brackets + self.loose_signs + self.empty_bodies)
            + 2 * self.misfits;
        (errors + doubts) as Cost
    }
}

fn has_needless_brackets(node: &SyntaxNode) -> bool {
    let is_operation = |outer: SyntaxNode| matches!(outer.kind(), Kind::Binary | Kind::Unary);
    node.kind() == Kind::Paren && !node.parent().is_some_and(is_operation)
}

fn has_loose_sign(node: &SyntaxNode) -> bool {
    let sign = node.first_token().filter(|_| node.kind() == Kind::Unary);
    sign.filter(|sign| matches!(sign.kind(), Kind::Plus | Kind::Minus))
        .and_then(|sign| sign.next_token())
        .is_some_and(|next| next.kind().is_trivia())
}
