//! The statements that a fix touches: whether they are sound, and still the same statements.

use rowan::TextRange;
use rustc_hash::FxHashSet;

use super::diff::{FixDiff, Hunk};
use crate::compile::Program;
use crate::lang::Effect;
use crate::repair::layout::is_body;
use crate::source::{Line, Source};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxNode, SyntaxToken};

/// Without a limit, a statement with thousands of fixes would be walked thousands of times.
const MOST_NODES: usize = 300;

/// The lines that have an error, a statement that does nothing, or a condition that stores a value.
pub fn unsound_lines(program: &Program) -> FxHashSet<Line> {
    let errors = program.diagnostics.iter().filter(|it| it.is_error());
    let statements = program.root.descendants().filter_map(ast::ExprStmt::cast);
    let idle = statements
        .filter_map(|it| it.expr())
        .filter(|it| is_idle(it, program));
    let conditions = program.root.descendants().filter_map(ast::Condition::cast);
    let stores = conditions
        .filter_map(|it| it.expr())
        .filter(|it| matches!(it, Expr::Assign(_)));
    let ranges = errors
        .map(|it| it.range)
        .chain(idle.chain(stores).map(|it| it.range()));
    ranges
        .map(|range| program.source.line_of(range.start()))
        .collect()
}

fn is_idle(expr: &Expr, program: &Program) -> bool {
    let rules = &program.language.rules;
    match expr {
        Expr::Literal(_) | Expr::Binary(_) | Expr::Paren(_) => true,
        Expr::Unary(_) => !rules.defined_conditions,
        Expr::NameRef(_) => !rules.bare_calls,
        _ => false,
    }
}

/// The lines of a change, and of the statements that it is in, without their bodies.
pub fn lines(change: &FixDiff, new: &Program) -> Vec<Line> {
    let mut lines = Vec::new();
    for hunk in &change.hunks {
        lines.extend(lines_of(hunk.range, &new.source));
        let bodies = hunk
            .new
            .iter()
            .filter_map(SyntaxToken::parent)
            .filter(is_body);
        let headers = bodies.filter_map(|body| body.parent());
        for statement in headers.chain(statements_of(hunk, &new.source)) {
            lines.extend(lines_of(head_range(&statement), &new.source));
        }
    }
    lines
}

fn lines_of(range: TextRange, source: &Source) -> impl Iterator<Item = Line> + use<> {
    let [first, last] = [range.start(), range.end()].map(|at| source.line_of(at).index());
    (first..=last).map(Line::from_index)
}

/// A statement's nodes before its first body.
pub fn head(statement: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    statement
        .descendants()
        .take_while(|node| node.kind() != Kind::Block)
        .take(MOST_NODES)
}

/// From a statement's start to the start of the last node of its head.
fn head_range(statement: &SyntaxNode) -> TextRange {
    let start = statement.text_range().start();
    let last = head(statement).last();
    TextRange::new(start, last.map_or(start, |it| it.text_range().start()))
}

/// Whether a change is in a statement that is too long to be looked at for each of its fixes.
pub fn is_in_long_statement(change: &FixDiff, new: &Program) -> bool {
    let mut statements = change
        .hunks
        .iter()
        .flat_map(|it| statements_of(it, &new.source));
    statements.any(|it| head(&it).count() == MOST_NODES)
}

/// The innermost statement or arm that a token is in. `None` for a block's own tokens.
fn statement_of(token: &SyntaxToken) -> Option<SyntaxNode> {
    let is_statement =
        |node: &SyntaxNode| node.kind() == Kind::Arm || ast::Stmt::cast(node.clone()).is_some();
    let statement = token.parent_ancestors().find(is_statement)?;
    (!matches!(statement.kind(), Kind::Block | Kind::Main)).then_some(statement)
}

/// The statements of a hunk's new tokens. If it has none, those beside it on its line.
pub fn statements_of(hunk: &Hunk, source: &Source) -> Vec<SyntaxNode> {
    let mut statements: Vec<_> = hunk.new.iter().filter_map(statement_of).collect();
    if hunk.new.is_empty() {
        let beside = hunk.before.iter().chain(&hunk.after);
        statements.extend(
            beside
                .filter(|it| is_on_line_of(hunk, it, source))
                .filter_map(statement_of),
        );
    }
    statements.dedup();
    statements
}

fn is_on_line_of(hunk: &Hunk, token: &SyntaxToken, source: &Source) -> bool {
    let line = source.line_of(token.text_range().start());
    (source.line_of(hunk.range.start())..=source.line_of(hunk.range.end())).contains(&line)
}

/// Whether a statement now starts after a hunk, where the one before it may have gone on.
pub fn may_split(hunk: &Hunk, new: &Program) -> bool {
    let Some(first) = &hunk.after else {
        return false;
    };
    let Some(next) = statement_of(first).filter(|it| it.first_token().as_ref() == Some(first))
    else {
        return false;
    };
    let Some(previous) = next.prev_sibling().filter(may_go_on) else {
        return false;
    };
    let is_end = |token: &SyntaxToken| token.kind().is_terminator() || token.kind().is_closer();
    if hunk.old.iter().chain(&hunk.before).any(is_end) {
        return false;
    }
    if hunk.old.iter().any(|it| it.kind() == Kind::Comma) {
        return true;
    }
    let is_bare =
        |node: SyntaxNode| ast::Declarator::cast(node).is_some_and(|it| it.value().is_none());
    is_on_line_of(hunk, first, &new.source)
        && (!hunk.old.is_empty()
            || previous.last_child().is_some_and(is_bare)
            || may_be_value(&next, new))
}

/// Whether a statement ends in a name or a value, which an operator could follow.
pub fn may_go_on(statement: &SyntaxNode) -> bool {
    match ast::ExprStmt::cast(statement.clone()).and_then(|it| it.expr()) {
        Some(Expr::Call(call)) => call.token(|kind| kind == Kind::CommandKw).is_some(),
        Some(expr) => !matches!(expr, Expr::Increment(_) | Expr::NameRef(_) | Expr::Try(_)),
        None => matches!(statement.kind(), Kind::Declaration | Kind::Return),
    }
}

fn may_be_value(statement: &SyntaxNode, program: &Program) -> bool {
    let Some(Expr::Call(call)) = ast::ExprStmt::cast(statement.clone()).and_then(|it| it.expr())
    else {
        return false;
    };
    match program.language.builtin_for(&call).map(|it| it.effect) {
        Some(Effect::World { result, .. }) => result.is_some(),
        Some(effect) => !matches!(
            effect,
            Effect::Print(_) | Effect::PrintTo(_) | Effect::Nothing
        ),
        None => !program.language.rules.procedures,
    }
}

/// Whether a hunk takes away the end of a sound statement, so that what follows becomes part of it.
pub fn joins(hunk: &Hunk) -> bool {
    let ends_statement = |token: &SyntaxToken| {
        let is_sound = |statement: SyntaxNode| {
            statement.last_token().as_ref() == Some(token) && ast::flaw(&statement).is_none()
        };
        token.kind().is_terminator() && statement_of(token).is_some_and(is_sound)
    };
    if !hunk.old.iter().any(ends_statement)
        || hunk
            .new
            .iter()
            .chain(&hunk.after)
            .any(|it| it.kind().is_terminator())
    {
        return false;
    }
    is_inside_statement(hunk)
}

pub fn is_inside_statement(hunk: &Hunk) -> bool {
    let [before, after] = [&hunk.before, &hunk.after].map(|it| it.as_ref().and_then(statement_of));
    before.is_some() && before == after
}
