//! Saves a problem's fix in the program's file, and takes it back.

use super::{Adoption, Session};
use crate::compile::Program;
use crate::debug::reload::Rewritten;
use crate::debug::reply::{Refusal, Reply};
use crate::files::{Rewrite, rewrite};
use crate::source::{Diagnostic, Fix, Line};

/// A fix that has been saved.
pub(super) struct SavedFix {
    rewrite: Rewrite,
    line: Line,
    title: String,
    /// Whether the text before it was the loaded one.
    was_loaded: bool,
}

impl Session {
    /// The text that was last saved, whether or not it was loaded.
    pub fn saved(&self) -> &Program {
        self.rejected().unwrap_or(self.view().program())
    }

    /// The problems that have a fix, the most serious first.
    pub fn fixable(&self) -> Vec<(&Diagnostic, &Fix)> {
        let problems = self.saved().diagnostics.iter();
        let mut fixable: Vec<_> = problems
            .filter_map(|it| Some((it, it.fix.as_ref()?)))
            .collect();
        fixable.sort_by_key(|(problem, _)| problem.severity);
        fixable
    }

    pub fn can_undo_fix(&self) -> bool {
        !self.fixes.is_empty()
    }

    /// A fix that is only a guess is made only if its line is named.
    pub(super) fn fix(&mut self, line: Option<Line>) -> Result<Reply, Refusal> {
        let (program, mut fixable) = (self.saved(), self.fixable());
        fixable.retain(|(problem, _)| match line {
            Some(line) => program.line_of(problem) == line,
            None => problem.is_error() || !program.has_errors(),
        });
        let &(problem, first) = fixable.first().ok_or(Refusal::NoFix(line))?;
        let chosen = fixable
            .iter()
            .find(|(_, fix)| line.is_some() || fix.is_certain);
        let Some(&(_, fix)) = chosen else {
            return Err(Refusal::OnlyGuess {
                line: program.line_of(problem),
                title: first.title(program.source.text()),
            });
        };
        self.save_fix(fix.clone())
    }

    /// `fix` must be for the saved text.
    pub(super) fn save_fix(&mut self, fix: Fix) -> Result<Reply, Refusal> {
        if self.project.is_submission {
            return Err(Refusal::Submission);
        }
        let source = &self.saved().source;
        let (line, title) = (
            source.line_of(fix.range().start()),
            fix.title(source.text()),
        );
        let rewrite = rewrite(self.path(), source.text(), &[fix]).map_err(Refusal::NotWritten)?;
        self.fixes.push(SavedFix {
            rewrite,
            line,
            title: title.clone(),
            was_loaded: self.rejected.is_none(),
        });
        Ok(self.reload_after(Rewritten::Fixed { line, title }, Adoption::UnlessWorse))
    }

    pub(super) fn undo_fix(&mut self) -> Result<Reply, Refusal> {
        let last = self.fixes.pop().ok_or(Refusal::NothingToUndo)?;
        if let Err(error) = last.rewrite.undo() {
            self.fixes.push(last);
            return Err(Refusal::NotWritten(error));
        }
        let adoption = if last.was_loaded {
            Adoption::Always
        } else {
            Adoption::UnlessWorse
        };
        let SavedFix { line, title, .. } = last;
        Ok(self.reload_after(Rewritten::Undone { line, title }, adoption))
    }

    /// The file has been written, so a reload that is refused is no refusal of the command.
    fn reload_after(&mut self, rewritten: Rewritten, adoption: Adoption) -> Reply {
        self.reload(Some(rewritten.clone()), adoption)
            .unwrap_or_else(|why| Reply::NotReloaded(rewritten, Box::new(why)))
    }
}
