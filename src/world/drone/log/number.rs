//! The numbers in a log's cells, as spreadsheets in any locale write them.

/// What loggers and spreadsheets write where they have no value.
const BLANKS: [&str; 9] = ["", "-", "--", "nan", "-nan", "na", "n/a", "#n/a", "null"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Point,
    Comma,
}

/// A number as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Written {
    /// One value, with the decimal mark that its form implies, if any.
    Clear {
        value: f64,
        decimal: Option<Mark>,
        is_grouped: bool,
    },
    /// Two possible values, as in `1,250`, where the mark may begin decimals or a group of digits.
    Either {
        mark: Mark,
        as_decimal: f64,
        as_group: f64,
    },
}

/// What some cells have shown of how numbers are written.
#[derive(Clone, Copy)]
pub struct Notation {
    delimiter: u8,
    has_decimal_point: bool,
    has_decimal_comma: bool,
    has_groups: bool,
    /// Some cell leaves no doubt of its decimal mark.
    is_proved: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadNumber {
    Ambiguous,
    Malformed,
}

impl Notation {
    pub fn new(delimiter: u8) -> Notation {
        Notation {
            delimiter,
            has_decimal_point: false,
            has_decimal_comma: false,
            has_groups: false,
            is_proved: false,
        }
    }

    pub fn learn_from(&mut self, cell: &str) {
        let decimal = match written(cell) {
            Some(Written::Clear {
                decimal,
                is_grouped,
                ..
            }) => {
                self.has_groups |= is_grouped;
                self.is_proved |= decimal.is_some();
                decimal
            }
            // Semicolons separate cells where commas mark decimals.
            Some(Written::Either {
                mark: Mark::Comma, ..
            }) if self.delimiter == b';' => Some(Mark::Comma),
            _ => None,
        };
        self.has_decimal_point |= decimal == Some(Mark::Point);
        self.has_decimal_comma |= decimal == Some(Mark::Comma);
    }

    /// A column that groups its digits shows by itself which mark does that.
    /// Any other goes by the whole log.
    pub fn or(self, log: Notation) -> Notation {
        if self.has_groups { self } else { log }
    }

    /// Adds what `other` has shown.
    pub fn merge(self, other: Notation) -> Notation {
        Notation {
            delimiter: self.delimiter,
            has_decimal_point: self.has_decimal_point || other.has_decimal_point,
            has_decimal_comma: self.has_decimal_comma || other.has_decimal_comma,
            has_groups: self.has_groups || other.has_groups,
            is_proved: self.is_proved || other.is_proved,
        }
    }

    /// Whether only the semicolons between its cells suggest that `cell` has a decimal comma.
    pub fn is_guess(&self, cell: &str) -> bool {
        !self.is_proved
            && matches!(
                written(cell),
                Some(Written::Either {
                    mark: Mark::Comma,
                    ..
                })
            )
    }

    pub fn number(&self, cell: &str) -> Result<f64, BadNumber> {
        let (mark, as_decimal, as_group) = match written(cell).ok_or(BadNumber::Malformed)? {
            Written::Clear { value, .. } => return Ok(value),
            Written::Either {
                mark,
                as_decimal,
                as_group,
            } => (mark, as_decimal, as_group),
        };
        match (mark, self.has_decimal_point, self.has_decimal_comma) {
            (Mark::Point, false, true) | (Mark::Comma, true, false) if self.has_groups => {
                Ok(as_group)
            }
            (Mark::Point, _, false) | (Mark::Comma, false, true) => Ok(as_decimal),
            (Mark::Point, ..) if self.delimiter == b',' => Ok(as_decimal),
            _ => Err(BadNumber::Ambiguous),
        }
    }
}

pub fn is_blank(cell: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(cell))
}

pub fn is_number(cell: &str) -> bool {
    written(cell).is_some()
}

fn written(cell: &str) -> Option<Written> {
    // Accountants write a negative number as `(5)` or `5-`.
    let negative = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let (digits, sign) = match negative
        .or(cell.strip_suffix('-'))
        .or(cell.strip_prefix('-'))
    {
        Some(digits) => (digits, -1.0),
        None => (cell.strip_prefix('+').unwrap_or(cell), 1.0),
    };
    let parse = |text: &str| {
        let number = text
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite() && !text.starts_with(['-', '+']));
        number.map(|number| sign * number)
    };
    let Some(last) = digits.rfind(['.', ',']) else {
        let value = parse(digits).or_else(|| parse(&ungrouped(digits, ' ')?))?;
        return Some(Written::Clear {
            value,
            decimal: None,
            is_grouped: false,
        });
    };
    let (whole, fraction) = (&digits[..last], &digits[last + 1..]);
    let (mark, own, other) = if digits.as_bytes()[last] == b'.' {
        (Mark::Point, '.', ',')
    } else {
        (Mark::Comma, ',', '.')
    };
    if whole.contains(own) {
        let decimal = Some(if mark == Mark::Point {
            Mark::Comma
        } else {
            Mark::Point
        });
        return Some(Written::Clear {
            value: parse(&ungrouped(digits, own)?)?,
            decimal,
            is_grouped: true,
        });
    }
    if let Some(separator) = [other, ' ', '\'']
        .into_iter()
        .find(|&separator| whole.contains(separator))
    {
        let value = parse(&format!("{}.{fraction}", ungrouped(whole, separator)?))?;
        return Some(Written::Clear {
            value,
            decimal: Some(mark),
            is_grouped: separator == other,
        });
    }
    let as_decimal = if mark == Mark::Point {
        parse(digits)
    } else {
        parse(&digits.replace(',', "."))
    }?;
    Some(
        match ungrouped(digits, own).and_then(|digits| parse(&digits)) {
            Some(as_group) => Written::Either {
                mark,
                as_decimal,
                as_group,
            },
            None => Written::Clear {
                value: as_decimal,
                decimal: Some(mark),
                is_grouped: false,
            },
        },
    )
}

/// The digits of a whole number that `separator` parts into groups of three.
fn ungrouped(text: &str, separator: char) -> Option<String> {
    let (first, rest) = text.split_once(separator)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest
            .split(separator)
            .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    is_grouped.then(|| text.replace(separator, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The last of a log's cells.
    fn last(delimiter: u8, cells: &[&str]) -> Result<f64, BadNumber> {
        let mut notation = Notation::new(delimiter);
        for cell in cells.iter() {
            notation.learn_from(cell);
        }
        notation.number(cells[cells.len() - 1])
    }

    #[test]
    fn a_clear_number_needs_no_others() {
        let cases = [
            ("-1.5e2", -150.0),
            ("0,125", 0.125),
            ("1,250.75", 1250.75),
            ("1.250,75", 1250.75),
            ("1 250", 1250.0),
            ("1.184.600", 1_184_600.0),
            ("(6)", -6.0),
            ("6.5-", -6.5),
        ];
        for (cell, value) in cases {
            assert_eq!(last(b',', &[cell]), Ok(value), "{cell}");
        }
        for cell in ["inf", "12,34,56", "1 2", "--5", "(-5)", "5 m", "1,2.3"] {
            assert_eq!(last(b',', &[cell]), Err(BadNumber::Malformed), "{cell}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_are_read_by_the_other_cells() {
        assert_eq!(last(b',', &["1.250"]), Ok(1.25));
        assert_eq!(last(b';', &["1,250"]), Ok(1.25));
        assert_eq!(last(b'\t', &["0,5", "1,250"]), Ok(1.25));
        assert_eq!(last(b',', &["1,184,600", "48,300"]), Ok(48_300.0));
        assert_eq!(last(b';', &["2.500,5", "1.250"]), Ok(1250.0));
        assert_eq!(last(b',', &["1,250"]), Err(BadNumber::Ambiguous));
        assert_eq!(last(b'\t', &["0,5", "1.250"]), Err(BadNumber::Ambiguous));
    }
}
