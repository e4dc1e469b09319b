//! What the screen asks of a panel, and what a panel may ask in return.

use crossterm::event::{KeyCode, MouseButton, MouseEventKind};
use ratatui::layout::{Position, Size};

use crate::commands::ScreenAction;
use crate::debug::{Command, Recent, Session, Traced, View};
use crate::paint::Page;
use crate::source::{Diagnostic, Line};
use crate::tui::hint::Hint;
use crate::tui::prompt::Question;

pub trait Panel {
    fn title(&self, cx: Context<'_>) -> String;

    fn placement(&self, cx: Context<'_>) -> Placement;

    /// The rows that it could fill at a given width, if that depends on the width.
    fn height_at(&self, _width: u16, cx: Context<'_>) -> u16 {
        self.placement(cx).size.height
    }

    fn draw(&mut self, page: &mut Page<'_>, cx: Context<'_>);

    /// Takes a key that is no command's, while the panel has the focus.
    fn on_key(&mut self, code: KeyCode, cx: Context<'_>) -> Option<Effect>;

    fn on_mouse(&mut self, mouse: Mouse, cx: Context<'_>) -> Option<Effect>;

    /// The panel's own keys, the most useful first.
    fn hints(&self, _cx: Context<'_>) -> Vec<Hint> {
        Vec::new()
    }

    /// Takes a command that acts on whatever is selected, such as `ask-why`.
    /// If the panel with the focus has no answer, the source panel is asked.
    fn on_action(&self, _action: &ScreenAction, _cx: Context<'_>) -> Option<Effect> {
        None
    }

    /// Takes a key that another panel had no use for.
    fn on_shortcut(&self, _code: KeyCode) -> Option<Effect> {
        None
    }

    /// Brings what is shown to where the run now stands.
    fn follow_run(&mut self, _cx: Context<'_>) {}
}

/// All that a panel can see.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub session: &'a Session,
    pub view: View<'a>,
    /// What the last few steps did. `None` while the run moves too fast to watch.
    pub recent: Option<&'a Recent>,
    pub has_focus: bool,
}

/// What a panel wants the screen to do.
pub enum Effect {
    Run(Command),
    RunEach(Vec<Command>),
    Ask(Question),
    /// Gives the source the focus, with the cursor on this line.
    ShowLine(Line),
    ShowHistory(Traced),
    /// Previews this problem's fix.
    ShowFix(Diagnostic),
}

#[derive(Clone, Copy)]
pub struct Mouse {
    pub kind: MouseEventKind,
    /// The position, from the panel's top left corner.
    pub at: Position,
    /// Whether the panel had the focus before this event.
    pub had_focus: bool,
}

/// Where a panel would like to be, and how large.
#[derive(Clone, Copy, Default)]
pub struct Placement {
    pub region: Region,
    /// The room that it could fill at any step of the run, so that the layout stands still.
    /// Zero leaves it to the layout.
    pub size: Size,
    pub demand: Demand,
}

/// A part of the screen. Panels in the same region are tabs.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Region {
    Source,
    World,
    Variables,
    Stack,
    Sensors,
    /// A pane of its own on a wide screen, and else the same as `Tabs`.
    Output,
    #[default]
    Tabs,
}

/// How much a tab of the bottom row wants to be on top.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Demand {
    /// After a reload, it comes to the top.
    Urgent,
    #[default]
    Normal,
    /// The panel has nothing to show yet, so the next tab is shown meanwhile.
    Waiting,
    /// After a reload, it leaves the top.
    Idle,
}

impl Mouse {
    pub fn is_click(self) -> bool {
        self.kind == MouseEventKind::Down(MouseButton::Left)
    }
}

impl Placement {
    pub fn of(region: Region) -> Placement {
        Placement {
            region,
            ..Placement::default()
        }
    }
}
