//! The program's errors, warnings and hints.

use crossterm::event::KeyCode;

use super::list::{LONGEST_ROW, List, Row, Space, counted};
use super::panel::{Context, Demand, Effect, Placement};
use super::signs::severity_scope;
use crate::commands::ScreenAction;
use crate::compile::Program;
use crate::paint::{Phrase, Scope, phrase};
use crate::source::{Diagnostic, first_diagnostics};
use crate::tui::hint::Hint;
use crate::wording::{count, shorten};

pub struct Problems;

impl List for Problems {
    type Item = Diagnostic;

    fn title(&self, cx: Context<'_>) -> String {
        counted("Problems", cx.session.saved().diagnostics.len())
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let demand = if cx.session.saved().has_errors() {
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
    fn rows(&self, _space: Space, cx: Context<'_>) -> Vec<Row<Diagnostic>> {
        let (program, is_loaded) = (cx.session.saved(), cx.session.rejected().is_none());
        let mut shown = first_diagnostics(&program.diagnostics);
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        let mut rows = Vec::new();
        for diagnostic in &shown {
            let line = program.line_of(diagnostic);
            rows.push(Row::new(
                described(diagnostic, program),
                Some(Diagnostic::clone(diagnostic)),
            ));
            if !is_loaded {
                let text = shorten(
                    program.source.text()[program.source.line_range(line)].trim(),
                    LONGEST_ROW,
                );
                rows.push(Row::new(
                    phrase([(&format!("  {line} │ {text}"), Scope::UiFaint)]),
                    Some(Diagnostic::clone(diagnostic)),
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

    fn on_key(
        &self,
        code: KeyCode,
        selected: Option<Diagnostic>,
        cx: Context<'_>,
    ) -> Option<Effect> {
        let line = cx.session.saved().line_of(&selected?);
        (code == KeyCode::Enter && cx.session.rejected().is_none())
            .then_some(Effect::ShowLine(line))
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Diagnostic>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        (*action == ScreenAction::ShowFix).then_some(Effect::ShowFix(selected?))
    }

    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        vec![
            Hint::key("enter", "go there"),
            Hint::bound(ScreenAction::ShowFix, "fix"),
            Hint::bound(ScreenAction::Edit, "edit"),
        ]
    }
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
