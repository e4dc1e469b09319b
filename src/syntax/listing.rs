//! Finds the line numbers in a program that was pasted from a numbered listing.

use std::ops::Range;

/// The bytes of each line's number, if most lines that hold code start with a rising one.
pub fn line_numbers(text: &str) -> Vec<Range<usize>> {
    let mut numbers = Vec::new();
    let (mut start, mut last, mut with_code, mut numbered) = (0, None, 0, 0);
    for line in text.split_inclusive('\n') {
        let body = line.trim_start();
        let number = leading_number(body).filter(|&(number, _)| Some(number) > last);
        let length = number.map_or(0, |(_, length)| length);
        let has_code = !body[length..].trim().is_empty();
        with_code += usize::from(has_code);
        if let Some((number, _)) = number {
            let at = start + line.len() - body.len();
            numbers.push(at..at + length);
            numbered += usize::from(has_code);
            last = Some(number);
        }
        start += line.len();
    }
    if numbered * 2 > with_code {
        numbers
    } else {
        Vec::new()
    }
}

/// `12`, `12.`, `12:` or `12|`, and its length.
fn leading_number(line: &str) -> Option<(u32, usize)> {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let length = digits + usize::from(line[digits..].starts_with(['.', ':', '|']));
    let number = line[..digits].parse().ok()?;
    (!line[length..].starts_with(|next: char| next.is_ascii_digit())).then_some((number, length))
}
