//! A command in the form of another edition of the language, and this edition's form of it.

use rowan::TextRange;

use super::candidate::Candidate;
use super::spot::Spot;
use crate::lang::Language;
use crate::source::Class;
use crate::syntax::Kind;
use crate::syntax::ast::{Expr, Node};
use crate::wording::shorten;

/// A command is looked for in this many bytes.
const LONGEST: usize = 300;

pub fn candidates(spot: &Spot<'_>) -> Vec<Candidate> {
    let own = spot.program.language;
    let mut all: Vec<Candidate> = Vec::new();
    for index in spot
        .suspects
        .clone()
        .filter(|&index| index <= spot.index && may_start(spot, index))
    {
        let others = own.editions().filter(|other| other.id != own.id);
        for candidate in others.filter_map(|other| translation(spot, index, other)) {
            if all
                .iter()
                .all(|earlier| earlier.fix.edits != candidate.fix.edits)
            {
                all.push(candidate);
            }
        }
    }
    all
}

fn may_start(spot: &Spot<'_>, index: usize) -> bool {
    let word = spot.word(index);
    word == "(" || word.starts_with(char::is_alphabetic)
}

fn translation(spot: &Spot<'_>, index: usize, other: &Language) -> Option<Candidate> {
    let (own, first) = (spot.program.language, spot.tokens[index]);
    let line = &spot.text[TextRange::new(
        first.range.start(),
        spot.line_end(index).max(first.range.end()),
    )];
    let command = other.leading_command(&line[..line.floor_char_boundary(LONGEST)])?;
    let range = command.range() + first.range.start();
    let (written, translated) = (&spot.text[range], own.translate(&command, other)?);
    // The program's own procedure of that name is what it calls.
    let is_defined = matches!(command, Expr::Call(_)) && spot.is_declared(spot.word(index));
    if range.end() < spot.error.range.start() || is_defined || translated == written {
        return None;
    }
    let (edit, shown) = (
        spot.replacement(range, &translated),
        shorten(&translated, 60),
    );
    // `jump(2)` may be another edition's leap, or this one's `jump` with a value left out.
    if first.kind == Kind::Builtin
        && spot.error.class == Class::Meaning
        && !translated
            .split(['(', ')', ':', ' '])
            .any(|word| word.eq_ignore_ascii_case(spot.word(index)))
    {
        let message = format!("{}; or did you mean `{shown}`?", spot.error.message);
        return Some(Candidate::habit(spot.error.range, message, [edit]));
    }
    let written = shorten(written, 40);
    let message = format!("`{written}` is from another edition of the language; write `{shown}`");
    Some(Candidate::habit(range, message, [edit]))
}
