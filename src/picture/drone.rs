//! The flight, plotted over time: the readings, and under them the camera and the link.

use strum::VariantArray;

use super::camera::Camera;
use super::dots::Dots;
use super::scene::Scene;
use super::{Controls, Picture};
use crate::paint::{Page, Scope, phrase};
use crate::world::drone::{Drone, Flight, Gauge, Switch};
use crate::world::{Point, tidy};
use ratatui::layout::Size;

/// The width of the labels on the left.
const MARGIN: u16 = 7;
/// The camera, the link and the times.
const FOOT_ROWS: u16 = 3;
/// A title and a plot, for each reading but the altitude.
const MINOR_ROWS: u16 = 4;
/// A plot with this many rows has room for a thick line.
const THICK_FROM: u16 = 12;

/// The scale from seconds to characters across.
#[derive(Clone, Copy)]
struct Axis {
    seconds: f64,
    width: f64,
}

/// What the plots of all the readings share.
struct Plot<'a> {
    drone: &'a Drone,
    flight: &'a Flight,
    axis: Axis,
    /// The flight is a real one, and is known only where the program has read it.
    is_live: bool,
}

impl Picture for Drone {
    fn draw(&self, page: &mut Page<'_>, scene: &Scene<'_>, _camera: &mut Camera) {
        // Past the end of the flight, it grows in jumps, so that the plot mostly stands still.
        let (flight, is_live) = (self.plotted(), scene.view.has_real_robot());
        let planned = if is_live {
            10.0
        } else {
            flight.duration().max(10.0)
        };
        let seconds = planned * 1.5_f64.powf((self.time() / planned).max(1.0).log(1.5).ceil());
        let axis = Axis {
            seconds,
            width: page.width().saturating_sub(MARGIN + 2).into(),
        };
        let height = page.height().saturating_sub(FOOT_ROWS);
        let minor = (height.saturating_sub(8) / MINOR_ROWS).min(3);
        let main = height - minor * MINOR_ROWS;
        let plot = Plot {
            drone: self,
            flight: &flight,
            axis,
            is_live,
        };
        plot.draw(&mut page.part(0, 0, u16::MAX, main), Gauge::Altitude);
        for (index, &gauge) in (0..minor).zip(&Gauge::VARIANTS[1..]) {
            plot.draw(
                &mut page.part(0, main + index * MINOR_ROWS, u16::MAX, MINOR_ROWS),
                gauge,
            );
        }
        foot(&mut page.part(0, height, u16::MAX, FOOT_ROWS), self, axis);
    }

    fn natural_size(&self) -> Size {
        Size::new(72, 12)
    }

    fn controls(&self) -> Controls {
        Controls::None
    }
}

impl Axis {
    fn x(self, t: f64) -> f64 {
        t / self.seconds * self.width + 0.25
    }
}

impl Plot<'_> {
    fn draw(&self, page: &mut Page<'_>, gauge: Gauge) {
        let &Plot {
            drone,
            flight,
            axis,
            is_live,
        } = self;
        let (low, high) = flight.range(gauge);
        let (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
        let title: &str = gauge.into();
        page.put_phrase(
            MARGIN,
            0,
            &phrase([
                (title, Scope::UiTitle),
                (" in ", Scope::UiFaint),
                (gauge.unit().to_string().trim(), Scope::UiFaint),
            ]),
        );
        let known = if is_live {
            flight.span(gauge)
        } else {
            Some((0.0, f64::INFINITY))
        };
        let Some((first, last)) = known else {
            page.put(MARGIN, 1, "not read", Scope::UiFaint);
            return;
        };
        for (y, value) in [(page.height().saturating_sub(1), low), (1, high)] {
            page.part(0, y, MARGIN - 1, 1)
                .put_right(0, &phrase([(&value.to_string(), Scope::UiFaint)]));
        }
        let page = &mut page.part(MARGIN, 1, u16::MAX, u16::MAX);
        let rows = f64::from(page.height());
        let place = |t: f64, value: f64| Point {
            x: axis.x(t),
            y: ((high - value) / (high - low)).clamp(0.0, 1.0) * (rows - 0.25),
        };
        let on_curve = |t: f64| place(t, flight.at(t, gauge));

        let now = drone.time();
        let column = axis.x(now) as i64;
        for y in 0..page.height() {
            page.put_char(column, y.into(), '╎', Scope::UiFaint);
        }
        let (mut flown, mut to_come) = (Dots::new(page), Dots::new(page));
        let pace = axis.seconds / (2.0 * axis.width).max(1.0);
        for t in (0..2 * axis.width as u32).map(|dot| f64::from(dot) * pace) {
            if t + pace < first || t > last {
                continue;
            }
            if t < now {
                flown.line(on_curve(t), on_curve(t + pace), 1)
            } else {
                to_come.dot(on_curve(t))
            }
        }
        to_come.draw(page, Scope::WorldRay);
        if page.height() >= THICK_FROM {
            flown.draw_thick(page, Scope::WorldTrail);
        } else {
            flown.draw(page, Scope::WorldTrail);
        }
        let mut mark =
            |at: Point, symbol, scope| page.put_char(at.x as i64, at.y as i64, symbol, scope);
        if gauge == Gauge::Altitude {
            for it in drone.pictures.items().iter() {
                mark(place(it.t, it.altitude as f64), '■', Scope::WorldThing);
            }
        }
        mark(
            place(now.min(last), drone.reading(gauge) as f64),
            if gauge == Gauge::Altitude {
                '▶'
            } else {
                '●'
            },
            Scope::WorldRobot,
        );
    }
}

fn foot(page: &mut Page<'_>, drone: &Drone, axis: Axis) {
    let column = |t: f64| i64::from(MARGIN) + axis.x(t) as i64;
    let switches = drone.switches.items();
    let lanes = |switch: &Switch| [switch.camera, switch.connected];
    for (y, name) in (0..).zip(["camera", "link"]) {
        page.part(0, y as u16, MARGIN - 1, 1)
            .put_right(0, &phrase([(name, Scope::UiFaint)]));
        for x in column(0.0)..=column(drone.time()) {
            page.put_char(x, y, '·', Scope::WorldFloor);
        }
        let ends = switches
            .iter()
            .skip(1)
            .map(|next| next.t)
            .chain([drone.time()]);
        for (switch, end) in switches
            .iter()
            .zip(ends)
            .filter(|(switch, _)| lanes(switch)[y as usize])
        {
            for x in column(switch.t)..=column(end) {
                page.put_char(x, y, '━', Scope::WorldTrail);
            }
        }
    }
    for picture in drone.pictures.items().iter() {
        page.put_char(column(picture.t), 0, '■', Scope::WorldThing);
    }

    let (now, end) = (
        format!("{} s", tidy(drone.time())),
        format!("{} s ", axis.seconds.round()),
    );
    let x = column(drone.time()).min(i64::from(page.width()) - now.len() as i64 - 1);
    if x > column(0.0) + 1 {
        page.put(column(0.0), 2, "0", Scope::UiFaint);
    }
    if x + ((now.len() + end.len()) as i64) < page.width().into() {
        page.put_right(2, &phrase([(&end, Scope::UiFaint)]));
    }
    page.put(x, 2, &now, Scope::WorldRobot);
}
