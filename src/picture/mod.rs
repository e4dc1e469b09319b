//! Pictures of the four worlds, each scaled to whatever room it gets.

mod arena;
mod camera;
mod chart;
mod dots;
mod drone;
mod dungeon;
mod grid;
mod legend;
mod pixels;
mod scene;
mod strokes;
mod team;
mod text;

use ratatui::layout::Size;

pub use self::camera::Camera;
pub use self::chart::{chart, sparkline};
use self::scene::Scene;
pub use self::team::robot_scope;
pub use self::text::as_text;
use crate::debug::View;
use crate::paint::Page;
use crate::world::AnyWorld;

/// How one kind of world is drawn.
trait Picture {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, camera: &mut Camera);

    /// The room that it takes when nothing limits it.
    fn natural_size(&self) -> Size {
        Size::new(60, 20)
    }

    fn controls(&self) -> Controls {
        Controls::Pan
    }
}

/// What the arrow keys do in a picture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Controls {
    PickCell,
    Pan,
    None,
}

pub fn draw(page: &mut Page<'_>, view: View<'_>, camera: &mut Camera) {
    if !page.area.is_empty() {
        picture(view.world()).draw(page, &Scene::new(view), camera);
    }
}

pub fn controls(world: &AnyWorld) -> Controls {
    picture(world).controls()
}

fn picture(world: &AnyWorld) -> &dyn Picture {
    match world {
        AnyWorld::Grid(grid) => grid,
        AnyWorld::Arena(arena) => arena,
        AnyWorld::Drone(drone) => drone,
        AnyWorld::Dungeon(dungeon) => dungeon,
    }
}
