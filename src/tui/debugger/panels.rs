//! What the panels that are lists hold.

use super::DebugScreen;
use super::layout::Panel;
use crate::debug::{Breakpoint, BreakpointId, Debugger, show};
use crate::paint::{Phrase, Scope, phrase, wrap};
use crate::source::{Line, Severity, first_diagnostics};
use crate::value::Step;
use crate::wording::{count, shorten};
use crate::world::{AnyWorld, SensorId, SensorMode};

/// The most rows of a log that can be scrolled through, and that are made ready while it cannot be.
const LONG: usize = 2_000;
const SHORT: usize = 30;
/// Of a longer line, nobody will scroll to the end.
const WIDEST: usize = 1_000;

pub struct Row {
    pub phrase: Phrase,
    /// Set against the right edge.
    pub tail: Phrase,
    pub item: Option<Item>,
    /// A panel without the focus scrolls to show the last such row.
    pub draws_the_eye: bool,
}

/// What a row stands for, which is what keys act on.
#[derive(Clone)]
pub enum Item {
    Variable(String),
    Display(String),
    Frame(usize),
    Sensor(SensorId),
    Step(Step),
    Breakpoint(BreakpointId),
    Problem(Line),
}

impl Row {
    fn new(phrase: Phrase, item: Option<Item>) -> Row {
        Row { phrase, tail: Vec::new(), item, draws_the_eye: false }
    }
}

impl Panel {
    pub(super) fn if_empty(self) -> &'static str {
        match self {
            Panel::Output => "nothing printed yet",
            Panel::Events => "nothing has happened yet",
            Panel::Messages => "none sent, and none waiting",
            _ => "none",
        }
    }
}

impl DebugScreen {
    pub(super) fn rows(&self, panel: Panel) -> Vec<Row> {
        let debugger = self.debugger();
        let most = if self.panels.focus == panel { LONG } else { SHORT };
        match panel {
            Panel::Source | Panel::World => Vec::new(),
            Panel::Variables => self.variables(),
            Panel::Stack => stack(debugger, most),
            Panel::Sensors => sensors(debugger),
            Panel::Output => output(debugger, most),
            Panel::Events => events(debugger, most),
            Panel::Breakpoints => debugger.breakpoints.list.iter().map(breakpoint).collect(),
            Panel::Problems => {
                let area = self.layout.contents.iter().find(|(shown, _)| *shown == panel);
                problems(debugger, area.map_or(80, |(_, area)| area.width))
            }
            Panel::Messages => messages(debugger, most),
            Panel::Files => files(debugger, most),
        }
    }

    pub(super) fn selected_item(&self) -> Option<Item> {
        let mut rows = self.rows(self.panels.focus);
        rows.swap_remove(self.selections[self.panels.focus as usize].selected(rows.len())?).item
    }

    pub(super) fn panel_title(&self, panel: Panel) -> String {
        let debugger = self.debugger();
        let number = match (panel, &debugger.timeline.run.world) {
            (Panel::Breakpoints, _) => debugger.breakpoints.list.len(),
            (Panel::Problems, _) => {
                debugger.rejected.as_deref().unwrap_or(debugger.program()).diagnostics.len()
            }
            (Panel::Stack, _) if debugger.timeline.depth() > 2 => debugger.timeline.depth() + 1,
            (Panel::Messages, AnyWorld::Arena(arena)) => arena.inbox.len(),
            (Panel::World, _) => {
                let file = debugger
                    .setup
                    .path()
                    .and_then(|path| path.file_name())
                    .map(|name| name.to_string_lossy());
                let name = file
                    .as_deref()
                    .map(|name| shorten(name.trim_end_matches(".toml").trim_end_matches(".world"), 16));
                return name
                    .filter(|name| name != "world")
                    .map_or_else(|| "World".to_owned(), |name| format!("World: {name}"));
            }
            _ => 0,
        };
        if number > 0 { format!("{panel} {number}") } else { panel.to_string() }
    }

    /// The latest change shows the value before it.
    fn variables(&self) -> Vec<Row> {
        let (debugger, depth) = (self.debugger(), self.debugger().selected_depth());
        let bindings = debugger.variables(depth);
        let width = bindings.iter().map(|binding| binding.name.chars().count()).max().unwrap_or(0).min(12);
        let mut changes = self.recent.iter().flat_map(|recent| &recent.changes);
        let latest = changes.rfind(|(slot, _)| bindings.iter().any(|binding| binding.slot == *slot));
        let variables = bindings.iter().map(|binding| {
            let change = latest.filter(|change| change.0 == binding.slot);
            let before = change.map(|(.., old)| {
                old.as_ref()
                    .map_or("  new".to_owned(), |old| format!("  ← {}", show(Some(old), debugger.program())))
            });
            let scope = if change.is_some() {
                Scope::SourceChanged
            } else if binding.value.is_none() {
                Scope::UiFaint
            } else {
                Scope::Ui
            };
            let (name, value) =
                (format!("{:width$} ", binding.name), debugger.describe(binding.value.as_ref()));
            let phrase =
                phrase([(&name, Scope::Ui), (&value, scope), (&before.unwrap_or_default(), Scope::UiFaint)]);
            Row {
                draws_the_eye: change.is_some(),
                ..Row::new(phrase, Some(Item::Variable(binding.name.to_owned())))
            }
        });
        let displays = debugger.displayed().map(|(text, value)| {
            let (value, scope) = value.map_or(("?".to_owned(), Scope::UiFaint), |value| {
                (debugger.describe(value.as_ref()), Scope::Ui)
            });
            let row = Row::new(
                phrase([(text, Scope::SourceInline), (" = ", Scope::UiFaint), (&value, scope)]),
                Some(Item::Display(text.to_owned())),
            );
            Row { draws_the_eye: true, ..row }
        });
        variables.chain(displays).collect()
    }
}

/// Innermost first. Of a deep stack, the middle is left out.
fn stack(debugger: &Debugger, most: usize) -> Vec<Row> {
    let (innermost, selected) = (debugger.timeline.depth(), debugger.selected_depth());
    let is_shown = |depth: usize| innermost - depth < most || depth < 3 || depth == selected;
    let row = |depth: usize| {
        if !is_shown(depth) {
            return is_shown(depth + 1).then(|| Row::new(phrase([("…", Scope::UiFaint)]), None));
        }
        let is_marked = depth == selected && innermost > 0;
        let call = phrase([
            (if is_marked { "› " } else { "  " }, Scope::UiKey),
            (&debugger.call_text(depth), Scope::Ui),
        ]);
        let tail = debugger
            .frame(depth)
            .line
            .map(|line| phrase([(&format!(" :{line} "), Scope::UiFaint)]))
            .unwrap_or_default();
        Some(Row {
            tail,
            draws_the_eye: depth == selected,
            ..Row::new(call[usize::from(innermost == 0)..].to_vec(), Some(Item::Frame(depth)))
        })
    };
    (0..=innermost).rev().filter_map(row).collect()
}

/// A sign after the value marks one that was just read, is held, or comes from a script.
fn sensors(debugger: &Debugger) -> Vec<Row> {
    let row = |reading: crate::world::Reading| {
        let was_read = reading.was_just_read(debugger.timeline.step());
        let id = reading.id.map(|id| format!("{id}{}", if was_read { '›' } else { ' ' })).unwrap_or_default();
        let origin = match reading.mode {
            SensorMode::Measured => "",
            SensorMode::Held => " held",
            SensorMode::Scripted if debugger.robot.is_some() => "",
            SensorMode::Scripted => " script",
        };
        let (value, scope) = (
            debugger.true_reading(&reading).unwrap_or(reading.value.to_string()),
            if was_read { Scope::SourceChanged } else { Scope::Ui },
        );
        let label = format!("{} ", reading.label);
        let phrase = phrase([
            (&id, if was_read { scope } else { Scope::UiFaint }),
            (&label, Scope::UiFaint),
            (&value, scope),
        ]);
        Row::new(
            [phrase, self::phrase([(origin, Scope::ProblemWarning)])].concat(),
            reading.id.map(Item::Sensor),
        )
    };
    debugger.timeline.run.world.sensors().into_iter().map(row).collect()
}

fn output(debugger: &Debugger, most: usize) -> Vec<Row> {
    let row = |(text, step): (String, Option<Step>)| {
        Row::new(phrase([(&shorten(&text, WIDEST).replace('\t', "    "), Scope::Ui)]), step.map(Item::Step))
    };
    debugger
        .timeline
        .logs
        .last_lines(0..debugger.timeline.run.cursor.logs.output, most)
        .into_iter()
        .map(row)
        .collect()
}

fn events(debugger: &Debugger, most: usize) -> Vec<Row> {
    let width = debugger.timeline.horizon.0.to_string().len();
    let row = |line: crate::debug::EventLine| {
        let scope = if line.is_action { Scope::Ui } else { Scope::SourceInline };
        Row::new(
            phrase([(&format!("{:width$}  ", line.step), Scope::UiFaint), (&line.text, scope)]),
            Some(Item::Step(line.step)),
        )
    };
    debugger.latest_events(most).into_iter().map(row).collect()
}

fn breakpoint(breakpoint: &Breakpoint) -> Row {
    let (symbol, scope) = super::source::breakpoint_sign(breakpoint);
    let text = format!(" {}  {breakpoint}", breakpoint.id);
    Row::new(
        phrase([(&symbol.to_string(), scope), (&text, Scope::Ui)]),
        Some(Item::Breakpoint(breakpoint.id)),
    )
}

/// Errors first. Those of a text that was not loaded come with their line, which is nowhere else on the screen.
fn problems(debugger: &Debugger, width: u16) -> Vec<Row> {
    let program = debugger.rejected.as_deref().unwrap_or(debugger.program());
    let mut shown = first_diagnostics(&program.diagnostics);
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    let mut rows = Vec::new();
    for diagnostic in &shown {
        let line = program.line_of(diagnostic);
        let item = debugger.rejected.is_none().then_some(Item::Problem(line));
        let mut lead = format!("{} on line {line}: ", diagnostic.severity);
        let related = diagnostic.related.as_ref().map(|(range, relation)| {
            format!(" ({relation} on line {})", program.source.line_of(range.start()))
        });
        let text = format!("{lead}{}{}", diagnostic.message, related.unwrap_or_default());
        for part in wrap(&text, width.saturating_sub(2)) {
            let label = std::mem::take(&mut lead);
            let (label, rest) =
                part.strip_prefix(&label).map_or(("", part.as_str()), |rest| (label.as_str(), rest));
            rows.push(Row::new(
                phrase([(label, severity_scope(diagnostic.severity)), (rest, Scope::Ui)]),
                item.clone(),
            ));
        }
        if debugger.rejected.is_some() {
            let text = shorten(program.source.text()[program.source.line_range(line)].trim(), WIDEST);
            rows.push(Row::new(phrase([(&format!("  {line} │ {text}"), Scope::UiFaint)]), None));
        }
    }
    let more = program.diagnostics.len() - shown.len();
    rows.extend((more > 0).then(|| {
        Row::new(phrase([(&format!("and {}", count(more, "more problem")), Scope::UiFaint)]), None)
    }));
    rows
}

pub fn severity_scope(severity: Severity) -> Scope {
    match severity {
        Severity::Error => Scope::ProblemError,
        Severity::Warning => Scope::ProblemWarning,
        Severity::Hint => Scope::ProblemHint,
    }
}

fn messages(debugger: &Debugger, most: usize) -> Vec<Row> {
    let AnyWorld::Arena(arena) = &debugger.timeline.run.world else { return Vec::new() };
    let row = |way: &str, message: &crate::world::Message| {
        Row::new(
            phrase([
                (&format!("{way} {}: ", message.peer), Scope::UiFaint),
                (&shorten(&message.text, WIDEST), Scope::Ui),
            ]),
            None,
        )
    };
    let sent = arena.sent.items();
    let mut rows: Vec<_> =
        sent[sent.len().saturating_sub(most)..].iter().map(|message| row("sent to", message)).collect();
    let next = rows.len();
    rows.extend(arena.inbox.iter().take(most).map(|message| row("waiting, from", message)));
    rows.get_mut(next).into_iter().for_each(|row| row.draws_the_eye = true);
    rows
}

fn files(debugger: &Debugger, most: usize) -> Vec<Row> {
    let AnyWorld::Drone(drone) = &debugger.timeline.run.world else { return Vec::new() };
    let mut rows = Vec::new();
    for name in drone.files.names().take(most) {
        let text = drone.files.text(name);
        let lines = text.lines().count();
        rows.push(Row::new(
            phrase([(name, Scope::UiTitle), (&format!("  {}", count(lines, "line")), Scope::UiFaint)]),
            None,
        ));
        let row = |(number, line): (usize, &str)| {
            Row::new(
                phrase([(&format!("{number:4} "), Scope::UiFaint), (&shorten(line, WIDEST), Scope::Ui)]),
                None,
            )
        };
        rows.extend((1..).zip(text.lines()).skip(lines.saturating_sub(most)).map(row));
    }
    rows
}
