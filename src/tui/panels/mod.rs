//! The panels of the debugger's screen, one to a file.
//! A panel only looks: what it wants done, it returns.

mod breakpoints;
mod events;
mod files;
mod list;
mod messages;
mod output;
mod panel;
mod problems;
mod robots;
mod sensors;
mod signs;
mod source;
mod stack;
mod variables;
mod world;

pub use self::list::LONGEST_ROW;
use self::list::ListPanel;
pub use self::panel::{Context, Demand, Effect, Mouse, Panel, Placement, Region};
pub use self::sensors::COLUMN_WIDTH;
pub use self::source::{Preview, SourcePanel};
use crate::debug::View;

/// Every panel but the source, in the order in which Tab visits them.
pub fn all(view: View<'_>) -> Vec<Box<dyn Panel>> {
    let (language, world) = (view.program().language, view.world());
    let panels = [
        Some(Box::new(world::WorldPanel::default()) as Box<dyn Panel>),
        Some(ListPanel::boxed(variables::Variables)),
        Some(ListPanel::boxed(stack::Stack)),
        Some(ListPanel::boxed(sensors::Sensors)),
        (!view.team().is_alone()).then(|| ListPanel::boxed(robots::Robots)),
        language
            .can_print()
            .then(|| ListPanel::boxed(output::Output)),
        Some(ListPanel::boxed(events::Events)),
        Some(ListPanel::boxed(breakpoints::Breakpoints)),
        Some(ListPanel::boxed(problems::Problems)),
        world.mail().map(|_| ListPanel::boxed(messages::Messages)),
        world.files().map(|_| ListPanel::boxed(files::Files)),
    ];
    panels.into_iter().flatten().collect()
}
