//! The program's errors, warnings and hints.

use crossterm::event::KeyCode;

use super::list::{LONGEST_ROW, List, Row, Space, counted};
use super::panel::{Context, Demand, Effect, Placement};
use super::signs::severity_scope;
use crate::commands::ScreenAction;
use crate::compile::Program;
use crate::paint::{Phrase, Scope, phrase};
use crate::source::{Diagnostic, Line, first_diagnostics};
use crate::tui::hint::Hint;
use crate::wording::{count, shorten};

pub struct Problems;

impl List for Problems {
    type Item = Line;

    fn title(&self, cx: Context<'_>) -> String {
        counted("Problems", saved(cx).diagnostics.len())
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let demand = if saved(cx).has_errors() {
            Demand::Urgent
        } else {
            Demand::Idle
        };
        Placement {
            demand,
            ..Placement::default()
        }
    }

    /// Errors come first.
    /// Those of a text that was not loaded come with their line, which no other panel shows.
    fn rows(&self, _space: Space, cx: Context<'_>) -> Vec<Row<Line>> {
        let (program, is_loaded) = (saved(cx), cx.session.rejected().is_none());
        let mut shown = first_diagnostics(&program.diagnostics);
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        let mut rows = Vec::new();
        for diagnostic in &shown {
            let line = program.line_of(diagnostic);
            rows.push(Row::new(
                described(diagnostic, program),
                is_loaded.then_some(line),
            ));
            if !is_loaded {
                let text = shorten(
                    program.source.text()[program.source.line_range(line)].trim(),
                    LONGEST_ROW,
                );
                rows.push(Row::new(
                    phrase([(&format!("  {line} │ {text}"), Scope::UiFaint)]),
                    None,
                ));
            }
        }
        let more = program.diagnostics.len() - shown.len();
        if more > 0 {
            rows.push(Row::new(
                phrase([(
                    &format!("and {}", count(more, "more problem")),
                    Scope::UiFaint,
                )]),
                None,
            ));
        }
        rows
    }

    fn on_key(&self, code: KeyCode, selected: Option<Line>, _cx: Context<'_>) -> Option<Effect> {
        (code == KeyCode::Enter).then_some(Effect::ShowLine(selected?))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::key("enter", "go there"),
            Hint::bound(ScreenAction::Edit, "edit"),
        ]
    }
}

/// The text that was last saved, whether or not it was loaded.
fn saved(cx: Context<'_>) -> &Program {
    cx.session.rejected().unwrap_or(cx.view.program())
}

fn described(diagnostic: &Diagnostic, program: &Program) -> Phrase {
    let label = format!(
        "{} on line {}: ",
        diagnostic.severity,
        program.line_of(diagnostic)
    );
    let mut text = diagnostic.message.clone();
    if let Some((range, relation)) = &diagnostic.related {
        text += &format!(
            " ({relation} on line {})",
            program.source.line_of(range.start())
        );
    }
    phrase([
        (&label, severity_scope(diagnostic.severity)),
        (&text, Scope::Ui),
    ])
}
