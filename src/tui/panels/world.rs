//! The picture of the world, and the keys that move it.

use crossterm::event::{KeyCode, MouseEventKind};

use super::panel::{Context, Effect, Mouse, Panel, Placement, Region};
use crate::commands::ScreenAction;
use crate::debug::{Command, Topic};
use crate::paint::Page;
use crate::picture::{self, Camera, Controls};
use crate::tui::hint::Hint;
use crate::wording::shorten;
use crate::world::Cell;

#[derive(Default)]
pub struct WorldPanel {
    camera: Camera,
}

impl Panel for WorldPanel {
    fn title(&self, cx: Context<'_>) -> String {
        let file = cx
            .view
            .setup()
            .path()
            .and_then(|path| path.file_name())
            .unwrap_or_default()
            .to_string_lossy();
        let mut title = match file.trim_end_matches(".toml").trim_end_matches(".world") {
            "" | "world" => "World".to_owned(),
            name => format!("World: {}", shorten(name, 16)),
        };
        if let Some(seed) = cx.view.setup().seed() {
            title += &format!(", seed {seed}");
        }
        if cx.view.is_estimated() {
            title + " (estimated)"
        } else {
            title
        }
    }

    fn placement(&self, _cx: Context<'_>) -> Placement {
        Placement::of(Region::World)
    }

    fn draw(&mut self, page: &mut Page<'_>, cx: Context<'_>) {
        self.camera.has_focus = cx.has_focus;
        picture::draw(page, cx.view, &mut self.camera);
    }

    fn on_key(&mut self, code: KeyCode, cx: Context<'_>) -> Option<Effect> {
        let world = &**cx.view.world();
        match code {
            KeyCode::Enter => return Some(self.why(cx)),
            KeyCode::Left | KeyCode::Char('h') => self.camera.shift(-1, 0, world),
            KeyCode::Right | KeyCode::Char('l') => self.camera.shift(1, 0, world),
            KeyCode::Up | KeyCode::Char('k') => self.camera.shift(0, -1, world),
            KeyCode::Down | KeyCode::Char('j') => self.camera.shift(0, 1, world),
            KeyCode::Char('i') => self.camera.zoom_by(1),
            KeyCode::Char('o') => self.camera.zoom_by(-1),
            KeyCode::Char('0') | KeyCode::Home => self.camera.reset(),
            _ => {}
        }
        None
    }

    fn on_mouse(&mut self, mouse: Mouse, cx: Context<'_>) -> Option<Effect> {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.camera.zoom_by(1),
            MouseEventKind::ScrollDown => self.camera.zoom_by(-1),
            _ if mouse.is_click() => self.camera.click(mouse.at, &**cx.view.world()),
            _ => {}
        }
        None
    }

    fn hints(&self, cx: Context<'_>) -> Vec<Hint> {
        let why = Hint::bound(ScreenAction::AskWhy, "why");
        let zoom = Hint::key("i/o", "zoom");
        let full_screen = Hint::bound(ScreenAction::Zoom, "full screen");
        match picture::controls(cx.view.world()) {
            Controls::PickCell => vec![Hint::key("↑↓←→", "cell"), why, zoom, full_screen],
            Controls::Pan => vec![
                Hint::key("↑↓←→", "pan"),
                zoom,
                Hint::key("0", "fit"),
                why,
                full_screen,
            ],
            Controls::None => Vec::new(),
        }
    }

    fn on_action(&self, action: &ScreenAction, cx: Context<'_>) -> Option<Effect> {
        (*action == ScreenAction::AskWhy).then(|| self.why(cx))
    }
}

impl WorldPanel {
    /// Asks of the picked cell, unless the robot stands on it.
    fn why(&self, cx: Context<'_>) -> Effect {
        let robot = cx.view.world().pose().map(|pose| Cell::from(pose.at));
        let cell = self.camera.cell.filter(|&cell| Some(cell) != robot);
        Effect::Run(Command::Why(cell.map_or(Topic::Actor, Topic::Cell)))
    }
}
