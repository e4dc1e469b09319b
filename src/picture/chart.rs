//! Numbers over time: as a few characters, or as a chart.

use super::pixels::Pixels;
use crate::paint::{Page, Scope};
use crate::value::Step;

const LEVELS: [char; 6] = ['▁', '▂', '▃', '▅', '▆', '▇'];

/// At most `width` bars, from the first number to the last.
pub fn sparkline(numbers: &[f64], width: usize) -> String {
    let (scale, bars) = (Scale::of(numbers.iter().copied()), numbers.len().min(width));
    let number = |bar: usize| numbers[bar * (numbers.len() - 1) / (bars - 1).max(1)];
    (0..bars)
        .map(|bar| LEVELS[scale.level(number(bar), LEVELS.len() as i64) as usize])
        .collect()
}

/// Draws a value that holds from each step until the next, up to `end`, with a line at `marked`.
pub fn chart(page: &mut Page<'_>, points: &[(Step, f64)], end: Step, marked: Step) {
    let Some(&(start, _)) = points.first() else {
        return;
    };
    let scale = Scale::of(points.iter().map(|&(_, number)| number));
    let [high, low] = [scale.high, scale.low].map(label);
    let (margin, height) = (
        high.len().max(low.len()) as u16 + 2,
        page.height().saturating_sub(1),
    );
    page.put(
        i64::from(margin) - 1 - high.len() as i64,
        0,
        &high,
        Scope::UiFaint,
    );
    page.put(
        i64::from(margin) - 1 - low.len() as i64,
        i64::from(height) - 1,
        &low,
        Scope::UiFaint,
    );
    page.put(margin, height, &format!("step {start}"), Scope::UiFaint);
    page.put_right(height, &[(format!("step {end} "), Scope::UiFaint)]);

    let plot = &mut page.part(margin, 0, page.width().saturating_sub(margin + 1), height);
    let (last_column, rows) = (i64::from(plot.width()) - 1, 2 * i64::from(plot.height()));
    let column = |step: Step| {
        (step.0.saturating_sub(start.0) as f64 / (end.0 - start.0).max(1) as f64
            * last_column as f64) as i64
    };
    let row = |number| rows - 1 - scale.level(number, rows);
    for y in 0..plot.height() {
        plot.put_char(column(marked), y.into(), '╎', Scope::UiKey);
    }
    let mut pixels = Pixels::new(plot);
    for (index, &(step, number)) in points.iter().enumerate() {
        let (until, next) = points.get(index + 1).copied().unwrap_or((end, number));
        let (from, to, y) = (column(step), column(until), row(number));
        pixels.fill((from, y), (to - from + 1, 1), |_, _| true);
        pixels.fill(
            (to, y.min(row(next))),
            (1, (y - row(next)).abs() + 1),
            |_, _| true,
        );
    }
    pixels.draw(plot, Scope::WorldTrail, '*');
}

#[derive(Clone, Copy)]
struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    fn of(numbers: impl Iterator<Item = f64> + Clone) -> Scale {
        Scale {
            low: numbers.clone().fold(f64::INFINITY, f64::min),
            high: numbers.fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// Which of `levels` a number is at, from 0. Halves are subtracted, so that nothing overflows.
    fn level(self, number: f64, levels: i64) -> i64 {
        let share = (number / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        (share * (levels - 1) as f64).round() as i64
    }
}

fn label(number: f64) -> String {
    let plain = number.to_string();
    if plain.len() <= 10 {
        plain
    } else {
        format!("{number:.3e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sparkline_keeps_both_ends_and_takes_any_numbers() {
        let rising: Vec<_> = (0..=100).map(f64::from).collect();
        assert_eq!(sparkline(&rising, 6), "▁▂▃▅▆▇");
        assert_eq!(sparkline(&[f64::MAX, f64::MIN], 6), "▇▁");
        assert_eq!(sparkline(&[7.0], 6), "▁");
        assert_eq!(sparkline(&[], 6), "");
    }
}
