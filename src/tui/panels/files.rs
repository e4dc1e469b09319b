//! The files that the program can read and write, with their last lines.

use super::list::{LONGEST_ROW, List, Row, Space};
use super::panel::Context;
use crate::paint::{Scope, phrase};
use crate::wording::{count, shorten};

pub struct Files;

impl List for Files {
    type Item = ();

    fn title(&self, _cx: Context<'_>) -> String {
        "Files".to_owned()
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<()>> {
        let Some(files) = cx.view.world().files() else {
            return Vec::new();
        };
        let mut rows = Vec::new();
        for name in files.names().take(space.most_rows) {
            let text = files.text(name);
            let lines = text.lines().count();
            let length = format!("  {}", count(lines, "line"));
            rows.push(Row::new(
                phrase([(name, Scope::UiTitle), (&length, Scope::UiFaint)]),
                None,
            ));
            for (number, line) in (1..)
                .zip(text.lines())
                .skip(lines.saturating_sub(space.most_rows))
            {
                let number = format!("{number:4} ");
                rows.push(Row::new(
                    phrase([
                        (&number, Scope::UiFaint),
                        (&shorten(line, LONGEST_ROW), Scope::Ui),
                    ]),
                    None,
                ));
            }
        }
        rows
    }
}
