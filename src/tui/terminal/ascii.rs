//! `--ascii`: the finished frame, with a stand-in for every other character. So no view needs a second look.

use ratatui::buffer::Buffer;

#[rustfmt::skip]
const STAND_INS: &[(&str, char)] = &[
    ("─╶╴╌", '-'), ("━", '='), ("│╵╷┃╎", '|'), ("┌┐└┘├┤┬┴┼╭╮╰╯", '+'), ("█▀▄", '#'),
    ("▲↑", '^'), ("▶→▷›", '>'), ("▼↓", 'v'), ("◀←", '<'), ("↗↙", '/'), ("↖↘", '\\'),
    ("●", '*'), ("○", 'o'), ("°", ' '), ("◌", '0'), ("◆", 'C'), ("◇", 'c'), ("◉", '@'), ("◎", 'G'), ("■▪", '%'), ("□", '_'),
    ("✗", 'X'), ("✓", '+'), ("·", '.'), ("∙", ':'), ("…", '~'), ("²", '2'), ("×", 'x'), ("␛", '^'),
];

pub fn to_ascii(frame: &mut Buffer) {
    for cell in frame.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let first = cell.symbol().chars().next().unwrap_or(' ');
        let listed =
            STAND_INS.iter().find(|(symbols, _)| symbols.contains(first)).map(|&(_, stand_in)| stand_in);
        cell.set_char(listed.unwrap_or(match first {
            // Braille, by how many dots it has.
            '\u{2800}'..='\u{28ff}' => {
                [' ', '.', '*', '*', '*', '#'][(first as u8).count_ones().min(5) as usize]
            }
            _ if first.is_ascii() => first,
            _ => '?',
        }));
    }
}
