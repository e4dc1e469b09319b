//! The arena: walls in half blocks, the trail and the sensors' rays in braille.

use super::Picture;
use super::camera::{Camera, Mapping};
use super::dots::Dots;
use super::legend::Legend;
use super::pixels::Pixels;
use super::scene::Scene;
use super::strokes::Strokes;
use super::team::robot_scope;
use crate::paint::{Page, Scope, phrase};
use crate::world::arena::{Arena, Body, Heading};
use crate::world::{Peer, Point, Segment};
use ratatui::layout::Size;

const ARROWS: [char; 8] = ['▲', '↗', '▶', '↘', '▼', '↙', '◀', '↖'];
/// Each distance sensor's angle from the heading, by its id.
const RAYS: [i64; 4] = [0, -90, 90, 180];

impl Picture for Arena {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, camera: &mut Camera) {
        let size = Size::new(page.width(), page.height().saturating_sub(2).max(1));
        let mapping = camera.frame(
            (Point::default(), self.floor.size),
            shown(self).robot.at,
            size,
        );
        let floor = &mut page.part(0, 0, size.width, size.height);
        let mut edge = Strokes::new(floor);
        edge.rectangle(
            mapping.character(Point::default()),
            mapping.character(self.floor.size),
        );
        rays(floor, self, scene, mapping);
        edge.draw(floor, Scope::WorldWall);
        walls(floor, self, mapping);
        trail(
            floor,
            scene.view.history().old_trail(),
            mapping,
            2,
            Scope::WorldTrailOld,
        );
        let commanded = scene.view.commanded_path();
        trail(
            floor,
            commanded.into_iter(),
            mapping,
            2,
            Scope::WorldTrailFaded,
        );
        // The selected robot is drawn last, on top.
        let mut robots = self.robots();
        robots.sort_by_key(|body| body.id == self.body.id);
        for body in &robots {
            let scope = trail_scope(self, body.id, scene);
            trail(
                floor,
                scene.view.history().trail(body.id),
                mapping,
                1,
                scope,
            );
        }

        for &place in self.objects.iter() {
            object(floor, mapping.character(place), Scope::WorldThing);
        }
        for place in scene.extra() {
            object(floor, mapping.character(place), Scope::WorldBlocked);
        }
        let is_off = scene.absent("robot.at").next().is_some();
        let wanted = scene.absent("objects").map(|place| (place, '□'));
        for (place, sign) in wanted.chain(
            scene
                .destination()
                .filter(|_| is_off)
                .map(|place| (place, '◎')),
        ) {
            let (x, y) = mapping.character(place);
            floor.put_char(x, y, sign, scene.goal_scope());
        }
        for body in robots {
            for place in scene.absent(&format!("{}.at", body.id)) {
                let (x, y) = mapping.character(place);
                floor.put_char(x, y, '◎', robot_scope(body.id, scene.view));
            }
            robot(floor, body, scene, mapping);
        }
        if let Some((x, y)) = scene
            .fault
            .map(|place| mapping.character(place))
            .filter(|&at| at != mapping.character(shown(self).robot.at))
        {
            floor.put_char(x, y, '✗', Scope::WorldFault);
        }

        let last_move = scene
            .view
            .history()
            .events()
            .rev()
            .take(64)
            .filter(|logged| logged.robot == self.body.id)
            .find_map(|logged| logged.event.segment());
        let is_too_fine =
            last_move.is_some_and(|it| it.from.distance(it.to) * mapping.scale.x * 2.0 < 0.25);
        if let Some(last) = last_move.filter(|_| is_too_fine && !camera.is_still && size.height > 4)
        {
            lens(floor, self, last, mapping);
        }
        legend(self, scene).draw(&mut page.part(0, size.height, u16::MAX, 1));
        scale_bar(page, self, camera, mapping);
    }
}

fn walls(page: &mut Page<'_>, arena: &Arena, mapping: Mapping) {
    let mut pixels = Pixels::new(page);
    for wall in &arena.floor.walls {
        let inside = |corner: Point| Point {
            x: corner.x.clamp(0.0, arena.floor.size.x),
            y: corner.y.clamp(0.0, arena.floor.size.y),
        };
        let (low, high) = (
            mapping.exact(inside(wall.north_west)),
            mapping.exact(inside(wall.south_east)),
        );
        // However thin, a wall takes one pixel.
        let span = |low: f64, high: f64| {
            let [low, high] = [low, high].map(|at| at.clamp(-1e9, 1e9).round() as i64);
            (low, (high - low).max(1))
        };
        let (across, down) = (span(low.x, high.x), span(2.0 * low.y, 2.0 * high.y));
        pixels.fill((across.0, down.0), (across.1, down.1), |_, _| true);
    }
    pixels.draw(page, Scope::WorldWall, '#');
}

/// A ray that the last step read is solid.
fn rays(page: &mut Page<'_>, arena: &Arena, scene: &Scene<'_>, mapping: Mapping) {
    if arena.body.is_master() {
        return;
    }
    let (robot, now) = (arena.body.robot, scene.view.after_own_step());
    let readings = crate::world::World::sensors(arena);
    for (id, degrees) in (0..).zip(RAYS) {
        let heading = robot.heading.turned(degrees);
        let end = robot.at.along(
            heading.direction(),
            arena.floor.free_distance(robot.at, heading),
        );
        let was_read = readings
            .iter()
            .any(|it| it.id.is_some_and(|it| it.0 == id) && it.was_just_read(now));
        let mut dots = Dots::new(page);
        dots.line(
            mapping.exact(robot.at),
            mapping.exact(end),
            if was_read { 1 } else { 4 },
        );
        dots.draw(
            page,
            if was_read {
                Scope::WorldRayRead
            } else {
                Scope::WorldRay
            },
        );
    }
}

fn trail(
    page: &mut Page<'_>,
    segments: impl Iterator<Item = Segment>,
    mapping: Mapping,
    spacing: usize,
    scope: Scope,
) {
    let mut dots = Dots::new(page);
    for segment in segments {
        dots.line(
            mapping.exact(segment.from),
            mapping.exact(segment.to),
            spacing,
        );
    }
    if is_large(page) && spacing == 1 {
        dots.draw_thick(page, scope)
    } else {
        dots.draw(page, scope)
    }
}

/// Whether the picture has room for thick lines.
fn is_large(page: &Page<'_>) -> bool {
    body_radius(page) >= 2.5
}

/// The radius of the robot's body in pixels, which grows with the picture.
fn body_radius(page: &Page<'_>) -> f64 {
    (f64::from(page.width().min(2 * page.height())) / 20.0).clamp(1.2, 3.5)
}

/// A round body with a point. The arrow on it has only eight directions, and the point the exact one.
fn robot(page: &mut Page<'_>, Body { id, robot, .. }: &Body, scene: &Scene<'_>, mapping: Mapping) {
    let radius = body_radius(page);
    let ((x, y), ahead) = (mapping.character(robot.at), robot.heading.direction());
    let is_at_fault = scene
        .fault
        .is_some_and(|place| mapping.character(place) == (x, y));
    let scope = if is_at_fault && scene.view.whose_turn() == *id {
        Scope::WorldBlocked
    } else {
        robot_scope(*id, scene.view)
    };
    let (length, reach) = (2.0 * radius + 0.5, 2 * radius.ceil() as i64 + 1);
    let mut body = Pixels::new(page);
    body.fill(
        (x - reach, 2 * y - reach),
        (2 * reach + 1, 2 * reach + 2),
        |across, down| {
            let (across, down) = ((across - reach) as f64, (down - reach) as f64 - 0.5);
            let (along, aside) = (
                across * ahead.x + down * ahead.y,
                (across * ahead.y - down * ahead.x).abs(),
            );
            across.hypot(down) <= radius
                || along > 0.0 && along <= length && aside <= radius * (1.0 - along / length) + 0.45
        },
    );
    body.draw(page, scope, 'O');
    if robot.holding {
        let (right, down) = (ahead.x * (length + 1.0), ahead.y * (length + 1.0) / 2.0);
        page.put_char(
            x + right.round() as i64,
            y + down.round() as i64,
            '■',
            Scope::WorldThing,
        );
    }
    let number = if scene.view.world().partners().is_empty() {
        String::new()
    } else {
        id.0.to_string()
    };
    let label = format!("{number}{}", arrow(robot.heading));
    page.put_styled(
        (x - number.len() as i64).max(x.min(0)),
        y,
        &label,
        page.theme[scope].reversed(),
    );
}

/// Among several robots, a trail has its robot's colour.
fn trail_scope(arena: &Arena, robot: Peer, scene: &Scene<'_>) -> Scope {
    if arena.robots().len() > 1 {
        robot_scope(robot, scene.view)
    } else {
        Scope::WorldTrail
    }
}

/// The robot that the picture follows: the selected one, unless that is the master.
fn shown(arena: &Arena) -> &Body {
    if arena.body.is_master() {
        arena.first()
    } else {
        &arena.body
    }
}

/// Draws an object as a block that grows with the picture.
fn object(page: &mut Page<'_>, (x, y): (i64, i64), scope: Scope) {
    if !is_large(page) {
        return page.put_char(x, y, '■', scope);
    }
    let mut block = Pixels::new(page);
    block.fill((x - 1, 2 * y - 1), (3, 3), |_, _| true);
    block.draw(page, scope, '%');
}

fn arrow(heading: Heading) -> char {
    ARROWS[usize::from((heading.degrees() + 22) / 45) % ARROWS.len()]
}

/// When a move is too small to see, a lens in the corner away from the robot shows each as one dot.
fn lens(page: &mut Page<'_>, arena: &Arena, last: Segment, outer: Mapping) {
    let size = if page.height() < 14 {
        Size::new(8, 2)
    } else {
        Size::new(12, 4)
    };
    let (x, y) = outer.character(shown(arena).robot.at);
    let is_in_the_way = x < i64::from(size.width) + 4 && y < i64::from(size.height) + 3;
    let left = if is_in_the_way {
        page.width().saturating_sub(size.width + 2)
    } else {
        0
    };
    let frame = &mut page.part(left, 0, size.width + 2, size.height + 2);
    frame.clear();
    let mut edge = Strokes::new(frame);
    edge.rectangle((0, 0), ((size.width + 1).into(), (size.height + 1).into()));
    edge.draw(frame, Scope::UiRule);
    let dot = 10_f64.powf(last.from.distance(last.to).max(0.001).log10().round());
    frame.put(1, 0, &format!("{dot} mm/dot"), Scope::UiFaint);

    // The lens stays put while the robot crosses it.
    let span = Point {
        x: 2.0 * dot * f64::from(size.width),
        y: 4.0 * dot * f64::from(size.height),
    };
    let middle = |at: f64, span: f64| ((at / span).floor() + 0.5) * span;
    let at = shown(arena).robot.at;
    let mapping = Mapping::around(
        Point {
            x: middle(at.x, span.x),
            y: middle(at.y, span.y),
        },
        0.5 / dot,
        size,
    );
    let glass = &mut frame.part(1, 1, size.width, size.height);
    let mut dots = Dots::new(glass);
    dots.line(
        mapping.exact(at),
        mapping.exact(at.along(shown(arena).robot.heading.direction(), -6.0 * dot)),
        1,
    );
    dots.draw(glass, Scope::WorldRobot);
}

fn legend(arena: &Arena, scene: &Scene<'_>) -> Legend {
    let mut legend = Legend::default();
    let Body { id, robot, .. } = shown(arena);
    let name = if scene.view.team().is_alone() {
        "robot".to_owned()
    } else {
        id.to_string()
    };
    legend.add(arrow(robot.heading), robot_scope(*id, scene.view), &name);
    if scene.view.has_strayed() {
        legend.add("⠂⠂", Scope::WorldTrailFaded, "commanded");
    }
    if !arena.objects.is_empty() || shown(arena).robot.holding {
        legend.add('■', Scope::WorldThing, "object");
    }
    if scene.absent("objects").next().is_some() {
        legend.add('□', scene.goal_scope(), "goal");
    }
    if scene.absent("robot.at").next().is_some() {
        legend.add('◎', scene.goal_scope(), "goal");
    }
    if !arena.floor.walls.is_empty() {
        legend.add('█', Scope::WorldWall, "wall");
    }
    legend.add("⠒⠒", trail_scope(arena, *id, scene), "trail");
    legend.add("⠂⠐", Scope::WorldRay, "sensor");
    legend
}

/// A bar of a round length, and where the robot is.
fn scale_bar(page: &mut Page<'_>, arena: &Arena, camera: &Camera, mapping: Mapping) {
    let longest = f64::from(page.width() / 5).max(3.0) / mapping.scale.x;
    let power = 10_f64.powf(longest.log10().floor());
    let length = [5.0, 2.0, 1.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&length| length <= longest)
        .unwrap_or(power);
    let bar = "─".repeat(((length * mapping.scale.x).round() as usize).saturating_sub(1));
    let y = i64::from(page.height()) - 1;
    let view = match (camera.zoom, camera.centre) {
        (0, None) => String::new(),
        (zoom, centre) => format!(
            " ×{}{}",
            1 << zoom,
            if centre.is_none() { " follow" } else { "" }
        ),
    };
    let end = page.put(
        1,
        y,
        &format!("├{bar}┤ {} mm{view}", crate::world::tidy(length)),
        Scope::UiFaint,
    );
    let at = Point {
        x: shown(arena).robot.at.x.round(),
        y: shown(arena).robot.at.y.round(),
    };
    let pose = format!("{at} {} ", shown(arena).robot.heading);
    if end + (pose.chars().count() as i64) < page.width().into() {
        page.put_right(y, &phrase([(&pose, Scope::Ui)]));
    }
}
