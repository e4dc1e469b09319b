//! A world's picture as plain text.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{Camera, draw, picture};
use crate::capabilities::{Capabilities, Charset};
use crate::debug::View;
use crate::messages;
use crate::paint::{self, Scope, Theme};

/// The world as plain text, with its readings below it.
pub fn as_text(view: View<'_>, ascii: bool) -> String {
    let size = picture(view.world()).natural_size();
    let readings: Vec<_> = view
        .world()
        .sensors()
        .iter()
        .map(|it| format!("{} {}", it.label, messages::reading(it, view)).replace(' ', "\u{a0}"))
        .collect();
    let readings = paint::wrap(&readings.join(" · "), 72);
    let mut frame = Buffer::empty(Rect::new(
        0,
        0,
        size.width.max(72),
        size.height + readings.len() as u16,
    ));
    let theme = Theme::unstyled();
    let charset = if ascii {
        Charset::Ascii
    } else {
        Capabilities::detect().charset
    };
    let mut page = paint::Page::new(&mut frame, &theme, charset);
    draw(
        &mut page.within(Rect::new(0, 0, size.width, size.height)),
        view,
        &mut Camera::still(),
    );
    for (y, line) in (size.height..).zip(&readings) {
        page.put(
            0,
            y,
            &line.trim_end_matches([' ', '·']).replace('\u{a0}', " "),
            Scope::Ui,
        );
    }
    paint::restrict(&mut frame, charset);
    let rows = frame
        .content
        .chunks(frame.area.width.into())
        .map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
    rows.map(|row| row.trim_end().to_owned())
        .filter(|row| !row.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}
