//! Mistakes that parse well, and whose shape shows what was meant.

use rowan::TextRange;

use crate::lang::{Builtin, Effect, Language, Param};
use crate::source::{Diagnostic, Fix, Severity, TextEdit};
use crate::syntax::ast::{self, Expr, Node, operator_of};
use crate::syntax::{Kind, Lexicon, SyntaxNode, equals};
use crate::wording::{count, shorten};

/// `walk(north, 1)`.
pub fn word_before_count(
    builtin: &Builtin,
    arguments: &[Expr],
    language: &Language,
) -> Option<Diagnostic> {
    let ([Param::Value(_), Param::Choice(_)], [word, number]) = (builtin.params, arguments) else {
        return None;
    };
    let is_word = |expr: &Expr| expr.token(|kind| kind == Kind::Word).is_some();
    (is_word(word) && !is_word(number)).then(|| {
        let [first, second] = [word, number].map(|it| it.syntax().to_string());
        let shown = [&second, &first].map(|it| shorten(it, 30));
        let message = format!(
            "the count comes first: `{}`",
            language.write_builtin(builtin, &shown)
        );
        Diagnostic::error(word.range().cover(number.range()), message).with_fix([
            TextEdit::replace(word.range(), second),
            TextEdit::replace(number.range(), first),
        ])
    })
}

/// `print("%d of %d", 1)`.
pub fn unfilled_slots(template: &Expr, slots: usize, values: usize) -> Option<Diagnostic> {
    let follow = match values {
        0 => "no value follows".to_owned(),
        1 => "1 value follows".to_owned(),
        more => format!("{more} values follow"),
    };
    let message = format!("the text has {}, but {follow}", count(slots, "slot"));
    (slots > values).then(|| Diagnostic::new(Severity::Hint, template.range(), message))
}

/// Improves the error of a `+` in `print("height " + 5)`, where `print` takes any number of values.
pub fn printed_sum(sum: &Expr, language: &Language, error: &mut Diagnostic) -> Option<()> {
    let is_sum =
        |node: &SyntaxNode| operator_of(node) == Some(Kind::Plus) && node.kind() == Kind::Binary;
    let whole = sum.syntax().ancestors().take_while(is_sum).last()?;
    let call = ast::Call::cast(whole.parent()?.parent()?)?;
    let builtin = language.builtin(call.callee()?.text())?;
    if builtin.most().is_some() || !matches!(builtin.effect, Effect::Print(_) | Effect::PrintTo(_))
    {
        return None;
    }
    // The sums inside this one have worked, and stay.
    let comma = |node: SyntaxNode| {
        let sum = Expr::cast(node)?;
        let between = TextRange::new(
            sum.operands().0?.range().end(),
            sum.operator()?.text_range().end(),
        );
        Some(TextEdit::replace(between, ","))
    };
    let fix = Fix::new(
        sum.syntax()
            .ancestors()
            .take_while(is_sum)
            .filter_map(comma),
    );
    error.message += &format!(
        "; give them one after another: `{}`",
        shorten(&after(&fix, call.syntax()), 80)
    );
    error.fix = Some(fix);
    Some(())
}

/// `NOT n > 3`, where `NOT` binds more tightly than `>`.
pub fn negated_operand(operand: &Expr) -> Option<Diagnostic> {
    let negation = operand
        .syntax()
        .parent()
        .filter(|it| operator_of(it) == Some(Kind::Not))?;
    let mut outer = negation
        .ancestors()
        .skip(1)
        .take_while(|it| it.kind() == Kind::Binary);
    let comparison = outer.find(|it| operator_of(it).is_some_and(Kind::is_comparison))?;
    (comparison.text_range().start() == negation.text_range().start()).then_some(())?;
    let not = Expr::cast(negation)?.operator()?;
    let fix = Fix::new(TextEdit::wrap(
        TextRange::new(operand.range().start(), comparison.text_range().end()),
        "(",
        ")",
    ));
    let (taken, meant) = (operand.syntax().to_string(), after(&fix, &comparison));
    let message = format!(
        "`{}` takes only `{}` here; write `{}`",
        not.text(),
        shorten(&taken, 30),
        shorten(&meant, 80)
    );
    Some(Diagnostic::error(operand.range(), message).with_fix(fix.edits))
}

/// `i == i + 1`, as a statement.
pub fn idle_comparison(expr: &Expr, lexicon: &Lexicon) -> Option<Diagnostic> {
    let sign = expr.operator().filter(|sign| sign.kind() == Kind::EqEq)?;
    matches!(expr.operands().0?, Expr::NameRef(_)).then(|| Diagnostic {
        severity: Severity::Hint,
        ..equals::should_store(sign.text_range(), sign.text(), lexicon)
    })
}

/// `ptr map CREATE_MAP(1)`, where nothing has to end a statement.
pub fn value_without_equals(expr: &Expr) -> Option<Diagnostic> {
    let statement = expr.syntax().parent()?;
    let mut before = std::iter::successors(statement.first_token()?.prev_token(), |token| {
        token.prev_token()
    });
    let name = before.find(|token| !token.kind().is_trivia() || token.text().contains('\n'))?;
    let is_declared_last = name.kind() == Kind::Name && name.parent()?.kind() == Kind::Declarator;
    (is_declared_last && !matches!(expr, Expr::Assign(_))).then(|| {
        let at = TextRange::empty(name.text_range().end());
        Diagnostic::new(
            Severity::Hint,
            at,
            format!("missing `=` after `{}`", name.text()),
        )
        .with_fix([TextEdit::replace(at, " =")])
    })
}

/// The text of `node` after a fix inside it.
fn after(fix: &Fix, node: &SyntaxNode) -> String {
    let within =
        |edit: &TextEdit| TextEdit::replace(edit.range - node.text_range().start(), &edit.text);
    Fix::new(fix.edits.iter().map(within)).apply(&node.to_string())
}
