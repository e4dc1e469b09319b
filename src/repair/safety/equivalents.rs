//! What another language or edition writes, and this language's form that means exactly the same.

use rowan::{Direction, TextRange};

use super::diff::{Change, Hunk, joined};
use super::punctuation::words;
use crate::compile::Program;
use crate::lang::{Effect, Language};
use crate::repair::layout::is_body;
use crate::repair::spot::declared_names;
use crate::source::typography;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Foreign, Kind, Likeness, Meaning, SyntaxNode, SyntaxToken, unspaced};
use crate::value::{LineEnd, Type};

const QUOTES: [char; 2] = ['"', '\''];

pub fn is_equivalent(hunk: &Hunk, old: &Program, new: &Program) -> bool {
    let written = joined(&hunk.old);
    let is_token = match (&hunk.old[..], &hunk.new[..]) {
        ([one], [other]) => is_same_token(one, other, old),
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

/// One token in another spelling.
fn is_same_token(old: &SyntaxToken, new: &SyntaxToken, program: &Program) -> bool {
    let language = program.language;
    let lexicon = &language.grammar.lexicon;
    let written = unspaced(old.text());
    let is_tolerated = lexicon.tolerated.iter().any(|it| it.0 == written)
        || old.kind().is_keyword() && !program.has_errors();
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

/// Whether a token starts and ends with the same quote.
fn is_quoted(token: &SyntaxToken) -> bool {
    let mut letters = token.text().chars().map(typography::plain_char);
    letters
        .next()
        .is_some_and(|first| QUOTES.contains(&first) && letters.next_back() == Some(first))
}

fn inside_quotes(token: &SyntaxToken) -> &str {
    let is_quote = |letter| QUOTES.contains(&typography::plain_char(letter));
    let text = token.text().strip_prefix(is_quote).unwrap_or(token.text());
    text.strip_suffix(is_quote).unwrap_or(text)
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

/// Whether a comparison is a whole condition, or one that `and`, `or` and `not` join to others.
fn is_in_condition(operator: &SyntaxToken) -> bool {
    let is_joint = |node: &SyntaxNode| {
        node.kind() == Kind::Paren
            || matches!(operator_of(node), Some(Kind::And | Kind::Or | Kind::Not))
    };
    let outer = operator.parent_ancestors().skip(1).find(|it| !is_joint(it));
    outer.is_some_and(|it| it.kind() == Kind::Condition)
}

fn has_number_as_operand(operator: &SyntaxToken, program: &Program) -> bool {
    let is_number = |operand: Expr| match operand.without_brackets() {
        Expr::Literal(literal) => literal
            .token(|kind| matches!(kind, Kind::Int | Kind::Float))
            .is_some(),
        Expr::NameRef(name) => {
            let mut namesakes = program
                .variables
                .iter()
                .filter(|it| name.syntax().text() == it.name.as_str());
            namesakes.all(|it| it.ty != Some(Type::Bool))
        }
        other => operator_of(other.syntax()).and_then(usual_level) > usual_level(Kind::Lt),
    };
    let operands = operator.parent().into_iter().flat_map(|it| it.children());
    operands.filter_map(Expr::cast).any(is_number)
}

/// How tightly an operator between two values binds in C, Java and Python.
fn usual_level(operator: Kind) -> Option<u8> {
    match operator {
        Kind::Or => Some(0),
        Kind::And => Some(1),
        kind if kind.is_comparison() => Some(2),
        Kind::Plus | Kind::Minus => Some(3),
        Kind::Star | Kind::Slash | Kind::Percent => Some(4),
        Kind::Caret => Some(5),
        _ => None,
    }
}

fn operator_of(node: &SyntaxNode) -> Option<Kind> {
    Some(Expr::cast(node.clone())?.operator()?.kind())
}

/// Whether an operator, and those around it, have the operands that they would have in any language.
/// Languages differ on
/// `!a == b`, `a < b < c` and `a ** b ** c`. True of a token that is no operator.
pub fn has_usual_grouping(operator: &SyntaxToken) -> bool {
    let holders = operator.parent_ancestors();
    let mut operations = holders.take_while(|it| matches!(it.kind(), Kind::Binary | Kind::Unary));
    operations.all(is_grouped_as_usual)
}

fn is_grouped_as_usual(node: SyntaxNode) -> bool {
    let level_of = |node: &SyntaxNode| match node.kind() {
        Kind::Binary => operator_of(node).and_then(usual_level),
        _ => None,
    };
    let outer = node.parent().as_ref().and_then(level_of);
    let Some(own) = level_of(&node) else {
        let is_one_value = node.children().all(|it| it.kind() != Kind::Binary);
        return is_one_value && outer <= usual_level(Kind::And);
    };
    let is_power = Some(own) == usual_level(Kind::Caret);
    let may_chain = !is_power && Some(own) != usual_level(Kind::Lt);
    // Operators of one level group to the left.
    let binds_tighter = |operand: &SyntaxNode, level: u8, outer: u8| {
        level > outer || level == outer && may_chain && operand.prev_sibling().is_none()
    };
    let is_unary = |node: SyntaxNode| node.kind() == Kind::Unary;
    let meets_unary =
        node.parent().is_some_and(is_unary) || is_power && node.children().any(is_unary);
    outer.is_none_or(|outer| binds_tighter(&node, own, outer))
        && node
            .children()
            .all(|it| level_of(&it).is_none_or(|level| binds_tighter(&it, level, own)))
        && !meets_unary
}

/// A string gets its closing quote, and what it had swallowed is code again.
fn is_closed_quote(written: &str, hunk: &Hunk, new: &Program) -> bool {
    let Some(string) = hunk
        .new
        .first()
        .filter(|it| matches!(it.kind(), Kind::Str | Kind::Char))
    else {
        return false;
    };
    let [before, after] =
        [written, &joined(&hunk.new)].map(|it| it.replace(char::is_whitespace, ""));
    after.len() == before.len() + 1
        && after.replace(QUOTES, "") == before.replace(QUOTES, "")
        && !may_end_elsewhere(string, new)
}

/// Whether a string ends in what may be code, a comment or a quote, or leaves a space outside.
fn may_end_elsewhere(string: &SyntaxToken, program: &Program) -> bool {
    let text = inside_quotes(string);
    let last_word = text.rsplit([',', '+']).next().unwrap_or_default().trim();
    let ends_in_name =
        last_word != text.trim() && declared_names(program).any(|it| it == last_word);
    let mut comment_signs = program.language.grammar.lexicon.line_comments.iter();
    let next = ast::tokens_beside(string, Direction::Next).next();
    ends_in_name
        || text.ends_with(QUOTES)
        || comment_signs.any(|sign| text.contains(sign))
        || next.is_some_and(|it| it.text().starts_with(' ') && !it.text().contains('\n'))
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

/// Whether the editions that can read what was written all take it for the new command.
pub fn is_same_command(change: &Change, old: &Program, new: &Program) -> bool {
    let own = new.language;
    let Some((written, command)) = rewritten_command(change, old, new) else {
        return false;
    };
    let Some(meant) = own.translate(&command, own) else {
        return false;
    };
    let read = |edition: &Language| {
        let command = edition.leading_command(written)?;
        (usize::from(command.range().len()) == written.len()).then_some(command)
    };
    let translate = |edition: &Language| own.translate(&read(edition)?, edition);
    // `jump(2)` may be another edition's leap, or this one's `jump` with a value left out.
    if let Some(Expr::Call(call)) = read(own)
        && let Some(builtin) = own.builtin_for(&call)
        && translate(own).is_none()
        && !ast::code_tokens(command.syntax())
            .any(|it| it.text().eq_ignore_ascii_case(builtin.first_word()))
    {
        return false;
    }
    let translations: Vec<_> = own.editions().filter_map(translate).collect();
    !translations.is_empty() && translations.iter().all(|it| *it == meant)
}

/// The command that holds all of a change, and the text that it was before.
fn rewritten_command<'a>(
    change: &Change,
    old: &'a Program,
    new: &Program,
) -> Option<(&'a str, Expr)> {
    let changed = change
        .hunks
        .iter()
        .map(|it| it.range)
        .reduce(TextRange::cover)?;
    let removed = change
        .old_tokens()
        .map(SyntaxToken::text_range)
        .reduce(TextRange::cover)?;
    let is_command = |it: &Expr| !matches!(it, Expr::NameRef(name) if name.token(|kind| kind == Kind::Sensor).is_none());
    let holders = new.root.covering_element(changed).ancestors();
    let command = holders.filter_map(Expr::cast).find(is_command)?;
    let start = removed
        .start()
        .checked_sub(changed.start().checked_sub(command.range().start())?)?;
    let end = removed.end() + command.range().end().checked_sub(changed.end())?;
    Some((old.source.text().get(start.into()..end.into())?, command))
}
