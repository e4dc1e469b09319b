//! What another language writes, and this language's form that means exactly the same.

use rowan::Direction;

use super::diff::{Hunk, joined};
use super::operators::{has_number_as_operand, has_usual_grouping, is_in_condition};
use super::punctuation::words;
use super::quotes::{inside_quotes, is_closed_quote, is_quoted};
use crate::compile::Program;
use crate::lang::{Effect, Language};
use crate::repair::layout::is_body;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Foreign, Kind, Likeness, Meaning, SyntaxToken, unspaced};
use crate::value::LineEnd;

pub fn is_equivalent(hunk: &Hunk, new: &Program) -> bool {
    let written = joined(&hunk.old);
    let is_token = match (&hunk.old[..], &hunk.new[..]) {
        ([one], [other]) => is_same_token(one, other, new.language),
        _ => false,
    };
    is_token
        || is_foreign_word(&written, hunk, new)
        || is_sign_in_its_place(&written, hunk)
        || is_closed_quote(&written, hunk, new)
        || is_long_assignment(hunk)
        || is_zero_test(hunk)
        || is_subtraction(hunk)
}

/// Whether the parser has taken the old word for the keyword that the new one is.
pub fn is_same_keyword(hunk: &Hunk) -> bool {
    matches!((&hunk.old[..], &hunk.new[..]), ([old], [new]) if old.kind().is_keyword() && old.kind() == new.kind())
}

/// One token in another spelling.
fn is_same_token(old: &SyntaxToken, new: &SyntaxToken, language: &Language) -> bool {
    let lexicon = &language.grammar.lexicon;
    let written = unspaced(old.text());
    let is_tolerated = lexicon.tolerated.iter().any(|it| it.0 == written);
    let mut builtins = language.builtins_named(&written);
    match new.kind() {
        Kind::Str | Kind::Char => is_quoted(old) && inside_quotes(old) == inside_quotes(new),
        Kind::Word if is_quoted(old) => inside_quotes(old) == new.text(),
        Kind::Word => is_same_choice(&written, new, language),
        Kind::Int => matches!(
            (&*written.to_lowercase(), new.text()),
            ("true", "1") | ("false", "0")
        ),
        Kind::Comment | Kind::Ignored => false,
        kind if kind == old.kind() && is_tolerated => true,
        _ => lexicon.same_word(&written, new.text()) || builtins.any(|it| it.instead == new.text()),
    }
}

/// Whether two fixed words choose the same for their built-in.
fn is_same_choice(written: &str, word: &SyntaxToken, language: &Language) -> bool {
    let call = word.parent_ancestors().find_map(ast::Call::cast);
    let Some(builtin) = call.and_then(|call| language.builtin_for(&call)) else {
        return false;
    };
    let choice = |text| language.word(builtin.words(), text).map(|it| it.1);
    choice(written).is_some() && choice(written) == choice(word.text())
}

/// A row of the table of foreign words, where the word can only mean what the row says.
fn is_foreign_word(written: &str, hunk: &Hunk, new: &Program) -> bool {
    let own = words(&hunk.new, new.language);
    let kinds: Vec<_> = own.iter().map(|it| it.kind()).collect();
    let effect = own
        .first()
        .and_then(|it| new.language.builtin(it.text()))
        .map(|it| it.effect);
    let is_meant = |meaning| match (meaning, &kinds[..]) {
        (Meaning::Token([Kind::ElifKw]), [Kind::ElseKw, Kind::IfKw]) => true,
        (Meaning::Token(meant), [kind]) => meant.contains(kind) && has_usual_grouping(own[0]),
        (Meaning::Print, [_]) => matches!(effect, Some(Effect::Print(_))),
        (Meaning::PrintLine, [_]) => {
            matches!(effect, Some(Effect::Print(end)) if end != LineEnd::Never)
        }
        (Meaning::DoNothing, [_]) => matches!(effect, Some(Effect::Nothing)),
        (Meaning::Surplus, []) => hunk.new.is_empty() && is_in_header(hunk),
        _ => false,
    };
    let is_exact = |it: Foreign| {
        it.word.eq_ignore_ascii_case(written)
            && it.likeness != Likeness::Near
            && is_meant(it.meaning)
    };
    if !Foreign::all().any(is_exact) {
        return false;
    }
    match written {
        // Elsewhere, it stores the negation.
        "=!" => is_in_condition(own[0]),
        // Between conditions, it means "implies".
        "=>" => has_number_as_operand(own[0], new),
        _ => true,
    }
}

/// Whether a hunk is just before a body, or at the start of a function. Elsewhere, `do` is a loop.
fn is_in_header(hunk: &Hunk) -> bool {
    let holders = hunk.after.iter().flat_map(SyntaxToken::parent_ancestors);
    let mut started = holders.take_while(|it| it.first_token() == hunk.after);
    started.any(|it| is_body(&it) || it.kind() == Kind::Function)
}

/// `=` for `==` and the other way round, and `.5`.
fn is_sign_in_its_place(written: &str, hunk: &Hunk) -> bool {
    let [new] = &hunk.new[..] else {
        return false;
    };
    match new.kind() {
        Kind::EqEq => written == "=" && is_in_condition(new) && has_usual_grouping(new),
        Kind::Eq => {
            let is_declared = new.parent().is_some_and(|it| it.kind() == Kind::Declarator);
            matches!(&hunk.old[..], [old] if old.kind() == Kind::EqEq) && is_declared
        }
        Kind::Float => new.text().strip_prefix('0') == Some(written) && written.starts_with('.'),
        _ => false,
    }
}

/// A command that does nothing, perhaps as a new `else`.
pub fn is_filler(hunk: &Hunk, language: &Language) -> bool {
    let does_nothing = |word: &&SyntaxToken| {
        language
            .builtin(word.text())
            .is_some_and(|it| matches!(it.effect, Effect::Nothing))
    };
    let added = words(&hunk.new, language);
    let commands = match &added[..] {
        [first, rest @ ..] if first.kind() == Kind::ElseKw => rest,
        all => all,
    };
    hunk.old.is_empty() && !commands.is_empty() && commands.iter().all(does_nothing)
}

/// `n = n + 1` for `n++`, and `n = n + m` for `n += m`.
fn is_long_assignment(hunk: &Hunk) -> bool {
    let parts = || {
        let operator = hunk.new.iter().rfind(|it| it.kind().is_operator())?;
        let sum = Expr::cast(operator.parent()?)?;
        let assignment = Expr::Assign(ast::Assign::cast(sum.syntax().parent()?)?);
        let (left, right) = sum.operands();
        let text = |expr: Option<Expr>| Some(expr?.syntax().to_string());
        Some((
            text(assignment.operands().0)?,
            text(left)?,
            operator.text(),
            text(right)?,
        ))
    };
    let Some((target, left, sign, right)) = parts() else {
        return false;
    };
    let written = joined(&hunk.old);
    let signs = written.strip_suffix(&target).unwrap_or(&written);
    let is_increment = signs == sign.repeat(2) && matches!(sign, "+" | "-") && right == "1";
    target == left && (is_increment || signs == format!("{sign}="))
}

/// `lost =? 0` for `!lost`, where only numbers are true and false.
fn is_zero_test(hunk: &Hunk) -> bool {
    let Some((not, operand)) = hunk.old.split_first() else {
        return false;
    };
    let Some(equals) = hunk.new.iter().rfind(|it| it.kind() == Kind::EqEq) else {
        return false;
    };
    let sides = equals.parent().and_then(Expr::cast).map(|it| it.operands());
    let Some((Some(left), Some(right))) = sides else {
        return false;
    };
    let tested: Vec<_> = ast::code_tokens(left.syntax()).collect();
    Foreign::all().any(|it| {
        it.word == not.text()
            && it.meaning == Meaning::Token(&[Kind::Not])
            && it.likeness != Likeness::Near
    }) && joined(operand) == joined(&tested)
        && !matches!(left, Expr::Binary(_))
        && right.syntax().text() == "0"
        && has_usual_grouping(equals)
}

/// `0 - x` for `-x`.
fn is_subtraction(hunk: &Hunk) -> bool {
    let ([sign], [.., zero, minus]) = (&hunk.old[..], &hunk.new[..]) else {
        return false;
    };
    let operand = sign
        .parent()
        .and_then(ast::Unary::cast)
        .and_then(|it| it.operand());
    let sides = minus.parent().and_then(Expr::cast).map(|it| it.operands());
    let (Some(operand), Some((Some(left), Some(right)))) = (operand, sides) else {
        return false;
    };
    // `--n` is more likely to be meant as a decrement.
    let mut beside = [Direction::Prev, Direction::Next]
        .into_iter()
        .filter_map(|side| ast::tokens_beside(sign, side).next());
    [sign.kind(), minus.kind()] == [Kind::Minus; 2]
        && beside.all(|it| it.kind() != Kind::Minus)
        && zero.text() == "0"
        && left.range() == zero.text_range()
        && right.syntax().kind() == operand.syntax().kind()
}
