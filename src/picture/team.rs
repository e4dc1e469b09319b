//! The colours that tell robots apart, in the picture and in the panels.

use crate::debug::View;
use crate::paint::Scope;
use crate::world::Peer;

/// They come round again after the fifth robot, so the number is always shown too.
const PARTNERS: [Scope; 4] = [
    Scope::WorldRobotSecond,
    Scope::WorldRobotThird,
    Scope::WorldRobotFourth,
    Scope::WorldRobotFifth,
];

pub fn robot_scope(robot: Peer, view: View<'_>) -> Scope {
    let mut partners = view
        .world()
        .partners()
        .iter()
        .filter(|it| it.id != Peer::MASTER);
    match partners.position(|partner| partner.id == robot) {
        Some(index) => PARTNERS[index % PARTNERS.len()],
        None if robot == Peer::MASTER => Scope::UiTitle,
        None => Scope::WorldRobot,
    }
}
