//! Works out from all of a column's dates whether `3/1/2024` is in January or in March.

use strum::VariantArray;

use super::clock::{ClockTime, DAY, DateOrder};
use crate::source::Line;

/// What a column's times come to, in each order that their dates could have.
pub struct DateSurvey {
    trials: Vec<Trial>,
    rows: usize,
    /// The first row whose distance from the row before it depends on the order.
    disagreement: Option<Line>,
}

/// The column as it reads in one order.
struct Trial {
    order: DateOrder,
    latest: Option<f64>,
    /// Whether some row is a day or more after the one before it.
    has_long_gap: bool,
    /// How many rows it read before one that it could not, and what was wrong with that one.
    failure: Option<(usize, Failure)>,
}

/// From the surest sign of a wrong order to the least sure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Failure {
    NoSuchDate,
    TimeFalls,
}

#[derive(Clone, Copy)]
pub enum Finding {
    /// No other order fits the dates, or all that fit give the same flight.
    Certain(DateOrder),
    /// Another order fits the dates too, but gives a flight that goes back in time or waits for days.
    Inferred(DateOrder),
    /// The time between this line and the row before it depends on the order.
    Unclear(Line),
}

impl DateSurvey {
    pub fn new() -> DateSurvey {
        let trial = |&order| Trial {
            order,
            latest: None,
            has_long_gap: false,
            failure: None,
        };
        DateSurvey {
            trials: DateOrder::VARIANTS.iter().map(trial).collect(),
            rows: 0,
            disagreement: None,
        }
    }

    pub fn learn_from(&mut self, time: ClockTime, line: Line) {
        let mut first_gap = None;
        for trial in self.trials.iter_mut().filter(|it| it.failure.is_none()) {
            match trial.advance(time) {
                // Orders differ by whole days. A smaller difference comes from rounding.
                Ok(gap) if (gap - *first_gap.get_or_insert(gap)).abs() > DAY / 2.0 => {
                    self.disagreement.get_or_insert(line);
                }
                Ok(_) => {}
                Err(failure) => trial.failure = Some((self.rows, failure)),
            }
        }
        self.rows += 1;
    }

    pub fn finding(&self) -> Finding {
        let fitting: Vec<_> = self
            .trials
            .iter()
            .filter(|it| it.failure.is_none())
            .collect();
        let falls = |trial: &Trial| matches!(trial.failure, Some((_, Failure::TimeFalls)));
        match (&fitting[..], self.disagreement) {
            // The second pass reports the mistake, in the order that read the most.
            ([], _) => {
                let furthest = self.trials.iter().max_by_key(|it| it.failure);
                Finding::Certain(furthest.unwrap_or(&self.trials[0]).order)
            }
            // All orders that have no long gap give the same flight.
            ([_, _, ..], Some(line)) => match fitting.iter().find(|it| !it.has_long_gap) {
                Some(steady) => Finding::Inferred(steady.order),
                None => Finding::Unclear(line),
            },
            ([first, ..], _) if self.trials.iter().any(falls) => Finding::Inferred(first.order),
            ([first, ..], _) => Finding::Certain(first.order),
        }
    }
}

impl Trial {
    /// Returns the seconds since the row before.
    fn advance(&mut self, time: ClockTime) -> Result<f64, Failure> {
        let seconds = time.seconds(self.order).ok_or(Failure::NoSuchDate)?;
        let gap = seconds - self.latest.replace(seconds).unwrap_or(seconds);
        if gap < 0.0 {
            return Err(Failure::TimeFalls);
        }
        self.has_long_gap |= gap >= DAY;
        Ok(gap)
    }
}
