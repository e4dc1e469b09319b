//! The arena robot's sensors: measured, scripted by the world file, or held at a value.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Arena;
use crate::value::Step;
use crate::world::{Measure, Reading, Report, SensorId, SensorMode, Unit, tidy};

/// Each sensor's label and unit, by its id.
pub const BUILT_IN: [(&str, Unit); 10] = [
    ("front", Unit::Millimetres),
    ("left", Unit::Millimetres),
    ("right", Unit::Millimetres),
    ("rear", Unit::Millimetres),
    ("object", Unit::None),
    ("heading", Unit::Degrees),
    ("x", Unit::Millimetres),
    ("y", Unit::Millimetres),
    ("holding", Unit::None),
    ("messages", Unit::None),
];

pub const MESSAGES_WAITING: SensorId = SensorId(9);

#[derive(Clone, Default)]
pub struct Sensors {
    /// The values that the program holds sensors at.
    held: BTreeMap<SensorId, f64>,
    /// The values that the user holds sensors at.
    /// The program's own hold overrules one only while it lasts.
    pinned: BTreeMap<SensorId, f64>,
    scripts: BTreeMap<SensorId, Script>,
    last_read: [Option<Step>; BUILT_IN.len()],
}

#[derive(Clone)]
struct Script {
    values: Rc<[f64]>,
    next: usize,
}

impl Sensors {
    /// `values` must not be empty.
    pub fn script(&mut self, id: SensorId, values: Vec<f64>) {
        self.scripts.insert(
            id,
            Script {
                values: values.into(),
                next: 0,
            },
        );
    }

    pub fn hold(&mut self, id: SensorId, value: Option<f64>) {
        match value {
            Some(value) => self.held.insert(id, value),
            None => self.held.remove(&id),
        };
    }

    pub fn pin(&mut self, id: SensorId, value: Option<f64>) {
        self.held.remove(&id);
        match value {
            Some(value) => self.pinned.insert(id, value),
            None => self.pinned.remove(&id),
        };
    }

    /// The value that stands in for a measurement, leaving out the program's own if it is about to
    /// let go.
    pub fn fixed(&self, id: SensorId, releasing: bool) -> Option<f64> {
        self.held
            .get(&id)
            .filter(|_| !releasing)
            .or_else(|| self.pinned.get(&id))
            .copied()
    }

    pub fn mark_read(&mut self, id: SensorId, step: Step) {
        if let Some(last) = usize::try_from(id.0)
            .ok()
            .and_then(|index| self.last_read.get_mut(index))
        {
            *last = Some(step);
        }
    }

    pub fn differ(&self, earlier: &Sensors) -> bool {
        let advanced = self
            .scripts
            .values()
            .zip(earlier.scripts.values())
            .any(|(now, then)| now.next != then.next);
        advanced || self.held != earlier.held || self.pinned != earlier.pinned
    }

    pub fn weight(&self) -> usize {
        [self.held.len(), self.pinned.len(), self.scripts.len()]
            .iter()
            .map(|count| 400 * count.div_ceil(6))
            .sum()
    }
}

impl Arena {
    pub(super) fn read(&mut self, id: SensorId, log: &mut Report) -> f64 {
        self.body.sensors.mark_read(id, log.step);
        if id == MESSAGES_WAITING {
            self.body.note_look(None);
        }
        let Some((value, origin)) = self.look_at(id) else {
            let who = if self.body.is_master() {
                "the master has"
            } else {
                "there is"
            };
            log.note(format!("{who} no sensor {id}, so it reads 0.0"));
            return 0.0;
        };
        if origin == SensorMode::Scripted
            && let Some(script) = self.body.sensors.scripts.get_mut(&id)
        {
            script.next = (script.next + 1).min(script.values.len() - 1);
        }
        value
    }

    pub(super) fn look_at(&self, id: SensorId) -> Option<(f64, SensorMode)> {
        if let Some(value) = self.body.sensors.fixed(id, false) {
            return Some((value, SensorMode::Held));
        }
        if let Some(script) = self.body.sensors.scripts.get(&id) {
            return Some((script.values[script.next], SensorMode::Scripted));
        }
        let robot = self.body.robot;
        let distance = |degrees| {
            self.floor
                .free_distance(robot.at, robot.heading.turned(degrees))
        };
        let value = match id.0 {
            0..=8 if self.body.is_master() => return None,
            0 => distance(0),
            1 => distance(-90),
            2 => distance(90),
            3 => distance(180),
            4 => self.within_reach().is_some().into(),
            5 => robot.heading.degrees().into(),
            6 => robot.at.x,
            7 => robot.at.y,
            8 => robot.holding.into(),
            9 => self.body.inbox.len() as f64,
            _ => return None,
        };
        Some((tidy(value), SensorMode::Measured))
    }

    pub(super) fn readings(&self) -> Vec<Reading> {
        let mut ids: Vec<_> = (0..BUILT_IN.len() as i64).map(SensorId).collect();
        ids.extend(
            self.body
                .sensors
                .scripts
                .keys()
                .chain(self.body.sensors.pinned.keys()),
        );
        ids.sort();
        ids.dedup();
        let reading = |id: SensorId| {
            let (value, mode) = self.look_at(id)?;
            let index = usize::try_from(id.0).unwrap_or(usize::MAX);
            let (label, unit) = BUILT_IN
                .get(index)
                .copied()
                .unwrap_or(("extra", Unit::None));
            let last_read = self.body.sensors.last_read.get(index).copied().flatten();
            Some(Reading {
                id: Some(id),
                label,
                value: Measure::Decimal(value, unit),
                mode,
                last_read,
            })
        };
        ids.into_iter().filter_map(reading).collect()
    }
}
