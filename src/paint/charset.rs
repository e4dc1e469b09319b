//! Gives a finished frame stand-ins for the characters that a terminal lacks.
//! So no view needs a second look.

use ratatui::buffer::Buffer;

use crate::capabilities::Charset;

#[rustfmt::skip]
const STAND_INS: &[(&str, char)] = &[
    ("─╶╴╌", '-'), ("━", '='), ("│╵╷┃╎", '|'), ("┌┐└┘├┤┬┴┼╭╮╰╯", '+'), ("┏┓┗┛┣┫┳┻╋", '*'),
    ("▁▂", '_'), ("▃▅", '-'), ("▆▇", '"'), ("█▀▄", '#'),
    ("▲↑", '^'), ("▶→▷›", '>'), ("▼↓", 'v'), ("◀←", '<'), ("↗↙", '/'), ("↖↘", '\\'),
    ("●", '*'), ("○", 'o'), ("°", ' '), ("◌", '0'), ("◆", 'C'), ("◇", 'c'), ("◉", '@'), ("◎", 'G'), ("■▪", '%'), ("□", '_'),
    ("✗", 'X'), ("✓", '+'), ("·", '.'), ("∙", ':'), ("…", '~'), ("²", '2'), ("×", 'x'), ("␛", '^'),
];

/// Our symbols that are in code page 437, which every console font has, and the nearest for some
/// that are not.
const IN_CONSOLE: &str = "─│┌┐└┘├┤┬┴┼█▀▄▲▼↑↓→←○°■·∙²";
#[rustfmt::skip]
const CONSOLE_STAND_INS: &[(&str, char)] = &[
    ("╶╴╌", '─'), ("━", '═'), ("╵╷╎", '│'), ("┃", '║'), ("╭", '┌'), ("╮", '┐'), ("╰", '└'), ("╯", '┘'), ("▶", '►'), ("◀", '◄'),
    ("┏", '╔'), ("┓", '╗'), ("┗", '╚'), ("┛", '╝'), ("┣", '╠'), ("┫", '╣'), ("┳", '╦'), ("┻", '╩'),
    ("╋", '╬'),
];

pub fn restrict(frame: &mut Buffer, charset: Charset) {
    if charset == Charset::Unicode {
        return;
    }
    for cell in frame
        .content
        .iter_mut()
        .filter(|cell| !cell.symbol().is_ascii())
    {
        let first = cell.symbol().chars().next().unwrap_or(' ');
        let stand_in = match charset {
            Charset::Console if IN_CONSOLE.contains(first) => None,
            // The letters of users' text are left to the console, whose font is usually for their
            // language.
            Charset::Console => listed(CONSOLE_STAND_INS, first).or_else(|| in_ascii(first)),
            _ => in_ascii(first).or(Some(if first.is_ascii() { first } else { '?' })),
        };
        if let Some(stand_in) = stand_in {
            cell.set_char(stand_in);
        }
    }
}

fn in_ascii(symbol: char) -> Option<char> {
    match symbol {
        // Braille, by how many dots it has.
        '\u{2800}'..='\u{28ff}' => {
            Some([' ', '.', '*', '*', '*', '#'][(symbol as u8).count_ones().min(5) as usize])
        }
        _ => listed(STAND_INS, symbol),
    }
}

fn listed(stand_ins: &[(&str, char)], symbol: char) -> Option<char> {
    stand_ins
        .iter()
        .find(|(symbols, _)| symbols.contains(symbol))
        .map(|&(_, stand_in)| stand_in)
}
