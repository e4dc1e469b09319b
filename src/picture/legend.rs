//! The key to a picture's signs.

use crate::paint::{Page, Phrase, Scope, phrase, phrase_width};

#[derive(Default)]
pub struct Legend {
    entries: Vec<Phrase>,
}

impl Legend {
    /// Entries are added in order of importance.
    pub fn add(&mut self, sign: impl ToString, scope: Scope, name: &str) {
        self.entries.push(phrase([
            (&sign.to_string(), scope),
            (&format!(" {name}"), Scope::UiFaint),
        ]));
    }

    /// Fills the page's rows, each centred. Entries for which there is no room are left out.
    pub fn draw(&self, page: &mut Page<'_>) {
        let width = i64::from(page.width());
        let whole: i64 = self
            .entries
            .iter()
            .map(|entry| phrase_width(entry) + 2)
            .sum();
        let tight = whole - self.entries.len() as i64;
        let gap = if whole <= width + 2 || page.height() > 1 && tight > width + 1 {
            "  "
        } else {
            " "
        };
        let mut entries = self.entries.iter().peekable();
        for y in 0..page.height() {
            let mut row = Phrase::new();
            while let Some(entry) =
                entries.next_if(|entry| phrase_width(&row) + phrase_width(entry) <= width)
            {
                row.extend(entry.iter().cloned());
                row.push((gap.to_owned(), Scope::Ui));
            }
            row.pop();
            page.put_phrase((width - phrase_width(&row)) / 2, y, &row);
        }
    }
}
