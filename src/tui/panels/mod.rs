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
mod sensors;
mod signs;
mod source;
mod stack;
mod variables;
mod world;

use self::list::ListPanel;
pub use self::panel::{Context, Demand, Effect, Mouse, Panel, Placement, Region};
pub use self::sensors::COLUMN_WIDTH;
pub use self::source::SourcePanel;
use crate::world::World;

/// Every panel but the source, in the order in which Tab visits them.
pub fn all(world: &dyn World) -> Vec<Box<dyn Panel>> {
    let mut panels: Vec<Box<dyn Panel>> = vec![
        Box::new(world::WorldPanel::default()),
        ListPanel::boxed(variables::Variables),
        ListPanel::boxed(stack::Stack),
        ListPanel::boxed(sensors::Sensors),
        ListPanel::boxed(output::Output),
        ListPanel::boxed(events::Events),
        ListPanel::boxed(breakpoints::Breakpoints),
        ListPanel::boxed(problems::Problems),
    ];
    if world.mail().is_some() {
        panels.push(ListPanel::boxed(messages::Messages));
    }
    if world.files().is_some() {
        panels.push(ListPanel::boxed(files::Files));
    }
    panels
}
