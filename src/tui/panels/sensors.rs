//! The sensors, in as many columns as it takes.

use crossterm::event::KeyCode;
use ratatui::layout::Size;

use super::list::{List, Row, Space};
use super::panel::{Context, Effect, Placement, Region};
use crate::commands::{self, Completer, ScreenAction};
use crate::debug::{Command, SensorName, Topic, Traced, View};
use crate::messages;
use crate::paint::{Scope, phrase, phrase_width};
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;
use crate::world::{Measure, Reading, SensorId, SensorMode, Unit};

/// The narrowest that a column should be.
pub const COLUMN_WIDTH: u16 = 16;

pub struct Sensors;

#[derive(Clone, Copy)]
pub struct Item {
    label: &'static str,
    id: Option<SensorId>,
}

impl List for Sensors {
    type Item = Item;

    fn title(&self, _cx: Context<'_>) -> String {
        "Sensors".to_owned()
    }

    fn placement(&self, cx: Context<'_>) -> Placement {
        let readings = cx.view.world().sensors();
        let rows = readings.len().clamp(8, 100) as u16;
        // Those with an id have room for it, and for a unit.
        let width = COLUMN_WIDTH
            + if readings.iter().any(|it| it.id.is_some()) {
                6
            } else {
                1
            };
        Placement {
            size: Size::new(width, rows),
            ..Placement::of(Region::Sensors)
        }
    }

    fn rows(&self, space: Space, cx: Context<'_>) -> Vec<Row<Item>> {
        let rows = |shorten: fn(Measure) -> Measure| -> Vec<_> {
            let readings = cx.view.world().sensors().into_iter();
            readings
                .map(|reading| {
                    row(
                        &Reading {
                            value: shorten(reading.value),
                            ..reading
                        },
                        cx.view,
                    )
                })
                .collect()
        };
        // Better no unit, and then fewer decimals, than numbers that are cut short or run together.
        let forms: [fn(Measure) -> Measure; 3] = [
            |value| value,
            |value| value.without(Unit::Millimetres),
            |value| value.without(Unit::Millimetres).in_tenths(),
        ];
        forms
            .into_iter()
            .map(rows)
            .find(|rows| fits(rows, space.size))
            .unwrap_or_else(|| rows(forms[0]))
    }

    /// The columns are equal unless some need more, so that they seldom move.
    fn columns(&self, rows: &[Row<Item>], size: Size) -> Vec<u16> {
        let count = column_count(rows, size);
        if count <= 1 || !fits(rows, size) {
            return vec![size.width];
        }
        let wanted: Vec<_> = wanted_widths(rows, size).collect();
        let (even, mut left) = (size.width / count as u16, size.width);
        let mut widths = Vec::new();
        for (index, &own) in wanted.iter().enumerate() {
            let later: u16 = wanted[index + 1..].iter().sum();
            let width = if later == 0 {
                left
            } else {
                own.max(even).min(left + 1 - later)
            };
            widths.push(width);
            left -= width;
        }
        widths
    }

    fn on_key(&self, code: KeyCode, selected: Option<Item>, _cx: Context<'_>) -> Option<Effect> {
        let id = selected?.id?;
        let hold = move |value| Command::HoldSensor(SensorName::Id(id), value);
        match code {
            KeyCode::Enter => Some(Effect::Ask(Question::new(
                format!("hold sensor {id} at (a number, or auto): "),
                Completer::Words(&["auto"]),
                move |text| commands::sensor_value(text).map(hold),
            ))),
            KeyCode::Delete => Some(Effect::Run(hold(None))),
            _ => None,
        }
    }

    fn on_action(
        &self,
        action: &ScreenAction,
        selected: Option<Item>,
        _cx: Context<'_>,
    ) -> Option<Effect> {
        match action {
            ScreenAction::AskWhy => Some(Effect::Run(Command::Why(Topic::Actor))),
            ScreenAction::History(None) => {
                Some(Effect::ShowHistory(Traced::Sensor(selected?.label)))
            }
            _ => None,
        }
    }

    fn hints(&self, cx: Context<'_>) -> Vec<Hint> {
        let world = cx.view.world();
        if cx.view.link().is_some() {
            return vec![
                Hint::bound(Command::Refresh, "refresh"),
                Hint::key("enter", "hold"),
            ];
        }
        let history = Hint::bound(ScreenAction::History(None), "history");
        if world.sensors().iter().all(|reading| reading.id.is_none()) {
            return vec![Hint::bound(ScreenAction::AskWhy, "why"), history];
        }
        let mut hints = vec![
            Hint::key("enter", "hold"),
            Hint::key("del", "auto"),
            history,
        ];
        if world.mail().is_some() {
            hints.push(Hint::key("m", "message"));
        }
        hints
    }
}

/// A sign after the id marks a sensor that was just read.
fn row(reading: &Reading, view: View<'_>) -> Row<Item> {
    let (sign, id_scope, value_scope) = if reading.was_just_read(view.after_own_step()) {
        ('›', Scope::SourceChanged, Scope::SourceChanged)
    } else {
        (' ', Scope::UiFaint, Scope::Ui)
    };
    let id = reading
        .id
        .map(|id| format!("{id}{sign}"))
        .unwrap_or_default();
    let value = messages::reading(reading, view);
    let mode = match reading.mode {
        SensorMode::Held => " held",
        SensorMode::Scripted if !view.has_real_robot() => " script",
        SensorMode::Scripted | SensorMode::Measured => "",
    };
    let label = format!("{} ", reading.label);
    let pieces = [
        (&*id, id_scope),
        (&label, Scope::UiFaint),
        (&value, value_scope),
        (mode, Scope::ProblemWarning),
    ];
    Row::new(
        phrase(pieces),
        Some(Item {
            label: reading.label,
            id: reading.id,
        }),
    )
}

/// Whether every row can be seen at once. The last column needs no gap after it.
fn fits(rows: &[Row<Item>], size: Size) -> bool {
    wanted_widths(rows, size).fold(0, u16::saturating_add) <= size.width + 1
}

/// How many columns it takes to show every row.
fn column_count(rows: &[Row<Item>], size: Size) -> usize {
    rows.len().div_ceil(size.height.max(1).into()).max(1)
}

/// The width that each of those columns would like, with a space on each side.
fn wanted_widths(rows: &[Row<Item>], size: Size) -> impl Iterator<Item = u16> {
    let width = |row: &Row<Item>| phrase_width(&row.phrase).min(200) as u16 + 2;
    let per_column = rows.len().div_ceil(column_count(rows, size)).max(1);
    rows.chunks(per_column)
        .map(move |column| column.iter().map(width).max().unwrap_or(0))
}
