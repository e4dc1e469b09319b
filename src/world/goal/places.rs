//! Compares two lists of places, in any order.

use super::{EXACT, Miss};
use crate::wording::all_of;
use crate::world::Point;

/// `key` is the plural of what is at the places.
pub fn compare(key: &str, wanted: Vec<Point>, got: Vec<Point>, tolerance: f64) -> Option<Miss> {
    let (absent, extra) = unmatched(wanted, got, tolerance);
    let one = key.trim_end_matches('s');
    let article = if one.starts_with(['a', 'e', 'i', 'o', 'u']) {
        "an"
    } else {
        "a"
    };
    let missing = match absent.len() {
        0 => None,
        1 => Some(format!("{article} {one} is missing at {}", list(&absent))),
        number => Some(format!("{number} {key} are missing at {}", list(&absent))),
    };
    let too_many = match extra.len() {
        0 => None,
        1 => Some(format!("there is an extra {one} at {}", list(&extra))),
        number => Some(format!(
            "there are {number} extra {key} at {}",
            list(&extra)
        )),
    };
    let parts: Vec<_> = missing.into_iter().chain(too_many).collect();
    (!parts.is_empty()).then(|| Miss {
        message: parts.join(", and "),
        key: key.to_owned(),
        absent,
        extra,
    })
}

/// The first few, which are in order, each named once.
fn list(places: &[Point]) -> String {
    const MOST: usize = 3;
    let distinct = places.chunk_by(|a, b| a == b);
    let mut names: Vec<_> = distinct
        .map(|same| same[0].to_string())
        .take(MOST + 1)
        .collect();
    if let Some(rest) = names.get_mut(MOST) {
        *rest = "elsewhere".to_owned();
    }
    all_of(&names)
}

/// Pairs the places off, and returns those left over on each side.
fn unmatched(
    mut wanted: Vec<Point>,
    mut got: Vec<Point>,
    tolerance: f64,
) -> (Vec<Point>, Vec<Point>) {
    let order = |a: &Point, b: &Point| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
    wanted.sort_by(order);
    got.sort_by(order);
    if tolerance <= EXACT {
        // Thousands of balloons may share a cell, so exact places are paired by one merge.
        let (mut got, mut extra) = (got.into_iter().peekable(), Vec::new());
        wanted.retain(|place| {
            extra.extend(std::iter::from_fn(|| {
                got.next_if(|other| order(other, place).is_lt())
            }));
            got.next_if_eq(place).is_none()
        });
        extra.extend(got);
        return (wanted, extra);
    }
    let mut matching = Matching {
        wanted: &wanted,
        got: &got,
        tolerance,
        owner: vec![None; got.len()],
    };
    let absent =
        (0..wanted.len()).filter(|&index| !matching.claim(index, &mut vec![false; got.len()]));
    let absent = absent.map(|index| wanted[index]).collect();
    (
        absent,
        got.iter()
            .zip(&matching.owner)
            .filter(|(_, owner)| owner.is_none())
            .map(|(&place, _)| place)
            .collect(),
    )
}

/// One place may be near two of the goal's, so a first choice must be able to give way.
struct Matching<'a> {
    wanted: &'a [Point],
    got: &'a [Point],
    tolerance: f64,
    owner: Vec<Option<usize>>,
}

impl Matching<'_> {
    fn claim(&mut self, index: usize, tried: &mut [bool]) -> bool {
        let is_near = |&other: &usize| {
            !tried[other] && self.wanted[index].distance(self.got[other]) <= self.tolerance
        };
        let near: Vec<_> = (0..self.got.len()).filter(is_near).collect();
        for &other in &near {
            tried[other] = true;
        }
        let free = near
            .iter()
            .copied()
            .find(|&other| self.owner[other].is_none());
        let found = free.or_else(|| {
            near.into_iter()
                .find(|&other| self.owner[other].is_some_and(|rival| self.claim(rival, tried)))
        });
        found
            .inspect(|&other| self.owner[other] = Some(index))
            .is_some()
    }
}
