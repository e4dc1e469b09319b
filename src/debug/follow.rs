//! Finds each statement of a program again after an edit.
//!
//! Statements are compared by their tokens, so layout and comments do not count. The diff is over
//! whole statements: one over single tokens would pair the start of a statement with that of a
//! similar new one.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag};

use super::team::{Member, Team};
use crate::compile::Program;
use crate::source::Line;
use crate::syntax::{Kind, ast};
use crate::vm::SiteId;
use crate::world::Peer;

/// An edited block with more pairs of statements than this is matched by position alone.
const MOST_PAIRS: usize = 40_000;

pub struct Follow {
    /// By the old site's index: the same statement, perhaps edited.
    same: Vec<Option<SiteId>>,
    /// By the old site's index: itself, or the first old site after it that is still there.
    survivor: Vec<Option<SiteId>>,
}

/// One for each robot that is in both an old team and a new one.
pub struct Follows(Vec<(Peer, Follow)>);

/// A statement's function, and its tokens.
type Words = (String, Vec<String>);

/// Pairs positions in the old text's list of statements with positions in the new one's.
struct Pairing {
    partner: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Follows {
    pub fn new(old: &Team, new: &Team) -> Follows {
        let follow = |then: &Member| {
            Some((
                then.id,
                Follow::new(&then.program, &new.get(then.id)?.program),
            ))
        };
        Follows(old.members().iter().filter_map(follow).collect())
    }

    pub fn get(&self, robot: Peer) -> Option<&Follow> {
        self.0.iter().find(|it| it.0 == robot).map(|it| &it.1)
    }
}

impl Follow {
    pub fn new(old: &Program, new: &Program) -> Follow {
        let partners = pair(&words(old), &words(new));
        let mut follow = Follow {
            same: vec![None; old.sites.len()],
            survivor: vec![None; old.sites.len()],
        };
        let mut survivor = None;
        for (&site, partner) in old.sites_in_text_order().iter().zip(partners).rev() {
            follow.same[site.index()] = partner.map(|position| beginning(old, site, new, position));
            survivor = partner.map(|_| site).or(survivor);
            follow.survivor[site.index()] = survivor;
        }
        follow
    }

    /// What `site` has become, unless it is gone.
    pub fn same(&self, site: SiteId) -> Option<SiteId> {
        self.same[site.index()]
    }

    /// The old site that stands in for `site`, and what it has become.
    pub fn survivor(&self, site: SiteId) -> Option<(SiteId, SiteId)> {
        let survivor = self.survivor[site.index()]?;
        Some((survivor, self.same[survivor.index()]?))
    }

    pub fn stand_in(&self, site: SiteId) -> Option<SiteId> {
        self.survivor(site).map(|(_, new)| new)
    }

    /// A line with no statement keeps its distance from the next that has one.
    pub fn line(&self, line: Line, old: &Program, new: &Program) -> Line {
        let moved = old.sites_on_or_after(line).first().and_then(|&site| {
            let distance = old.site(site).line.index() - line.index();
            Some(
                new.site(self.stand_in(site)?)
                    .line
                    .index()
                    .saturating_sub(distance),
            )
        });
        Line::from_index(
            moved
                .unwrap_or(line.index())
                .min(new.source.line_count() - 1),
        )
    }
}

/// The new site at `position`.
/// But a broken `for` header is one step, and mended it is three: then the first of them.
fn beginning(old: &Program, site: SiteId, new: &Program, position: usize) -> SiteId {
    let sites = &new.sites_in_text_order()[..=position];
    let parent = |site: SiteId| new.site(site).node.parent();
    let header = parent(sites[position])
        .filter(|it| it.kind() == Kind::For && old.site(site).node.kind() == Kind::For);
    let parts = sites
        .iter()
        .rev()
        .take_while(|&&part| header.is_some() && parent(part) == header);
    *parts.last().unwrap_or(&sites[position])
}

fn words(program: &Program) -> Vec<Words> {
    let lexicon = &program.language.grammar.lexicon;
    let mut tokens = ast::code_tokens(&program.root).peekable();
    let statement = |&site: &SiteId| {
        let site = program.site(site);
        while tokens
            .next_if(|token| token.text_range().start() < site.range.start())
            .is_some()
        {}
        let inside = std::iter::from_fn(|| {
            tokens.next_if(|token| token.text_range().end() <= site.range.end())
        });
        (
            program.function(site.function).name.clone(),
            inside
                .map(|token| lexicon.canonical(token.text()))
                .collect(),
        )
    };
    program
        .sites_in_text_order()
        .iter()
        .map(statement)
        .collect()
}

fn pair(old: &[Words], new: &[Words]) -> Vec<Option<usize>> {
    let mut pairing = Pairing {
        partner: vec![None; old.len()],
        is_taken: vec![false; new.len()],
    };
    let deadline = Instant::now() + Duration::from_millis(200);
    let diff = similar::capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(deadline));
    let hunks = || diff.iter().map(|op| op.as_tag_tuple());
    for (_, before, after) in hunks().filter(|hunk| hunk.0 == DiffTag::Equal) {
        for (before, after) in before.zip(after) {
            pairing.join(before, after);
        }
    }
    pairing.join_moved(old, new);
    for (_, before, after) in hunks().filter(|hunk| hunk.0 == DiffTag::Replace) {
        pairing.join_similar(old, new, before, after);
    }
    // What is left was rewritten, if something new stands in its position.
    let mut next = 0;
    for before in 0..old.len() {
        if next < new.len() {
            pairing.join(before, next);
        }
        next = pairing.partner[before].map_or(next, |after| after + 1);
    }
    pairing.partner
}

impl Pairing {
    /// Does nothing if either has a partner already.
    fn join(&mut self, before: usize, after: usize) {
        if self.partner[before].is_none() && !self.is_taken[after] {
            self.partner[before] = Some(after);
            self.is_taken[after] = true;
        }
    }

    fn join_moved(&mut self, old: &[Words], new: &[Words]) {
        let mut free: FxHashMap<_, VecDeque<_>> = FxHashMap::default();
        for (after, (_, tokens)) in new
            .iter()
            .enumerate()
            .filter(|&(after, _)| !self.is_taken[after])
        {
            free.entry(tokens).or_default().push_back(after);
        }
        for (before, (_, tokens)) in old.iter().enumerate() {
            if self.partner[before].is_none()
                && let Some(after) = free.get_mut(tokens).and_then(VecDeque::pop_front)
            {
                self.join(before, after);
            }
        }
    }

    fn join_similar(
        &mut self,
        old: &[Words],
        new: &[Words],
        before: Range<usize>,
        after: Range<usize>,
    ) {
        if before.len() * after.len() > MOST_PAIRS {
            return;
        }
        let pairs = before.flat_map(|before| after.clone().map(move |after| (before, after)));
        let mut scored: Vec<_> = pairs
            .map(|(before, after)| (likeness(&old[before].1, &new[after].1), before, after))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, before, after) in scored.into_iter().filter(|&(likeness, ..)| likeness >= 0.5) {
            self.join(before, after);
        }
    }
}

/// How alike two statements are, from 0 to 1. The first word counts most.
/// Numbers are what people edit most, so they say little, and brackets say nothing.
fn likeness(old: &[String], new: &[String]) -> f64 {
    const COMPARED: usize = 48;
    let (old, new) = (
        &old[..old.len().min(COMPARED)],
        &new[..new.len().min(COMPARED)],
    );
    let weight = |token: &String| match token.chars().next() {
        Some('(' | ')' | ',') => 0.0,
        Some('0'..='9') => 0.5,
        _ => 1.0,
    };
    let shared: f64 = old
        .iter()
        .filter(|token| new.contains(token))
        .map(weight)
        .sum();
    2.0 * (shared + f64::from(old.first() == new.first()))
        / (old.iter().chain(new).map(weight).sum::<f64>() + 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For each old statement, the position of the new one that it has become.
    fn partners(old: &str, new: &str) -> Vec<Option<usize>> {
        let statements = |text: &str| -> Vec<Words> {
            let words = |statement: &str| statement.split_whitespace().map(str::to_owned).collect();
            text.split(';')
                .map(|statement| ("main".to_owned(), words(statement)))
                .collect()
        };
        pair(&statements(old), &statements(new))
    }

    #[test]
    fn an_insertion_shifts_what_follows() {
        assert_eq!(
            partners("move 1; turn 90", "grab; move 1; drop; turn 90"),
            [Some(1), Some(3)]
        );
    }

    #[test]
    fn a_deleted_statement_has_no_partner() {
        assert_eq!(
            partners("move 1; grab; turn 90", "move 1; turn 90"),
            [Some(0), None, Some(1)]
        );
    }

    #[test]
    fn a_moved_statement_is_found_again() {
        assert_eq!(
            partners("grab; move 1; turn 90", "move 1; turn 90; grab"),
            [Some(2), Some(0), Some(1)]
        );
    }

    #[test]
    fn an_edited_statement_is_not_taken_for_a_new_one_before_it() {
        let partners = partners(
            "grab; move ( 100 ); drop",
            "grab; turn ( 100 ); move ( 250 ); drop",
        );
        assert_eq!(partners, [Some(0), Some(2), Some(3)]);
    }

    #[test]
    fn a_rewritten_statement_keeps_its_position() {
        assert_eq!(
            partners("grab; move 1; drop", "grab; print x; drop"),
            [Some(0), Some(1), Some(2)]
        );
    }

    #[test]
    fn equal_statements_keep_their_order() {
        assert_eq!(
            partners("move; turn; move", "move; turn; grab; move"),
            [Some(0), Some(1), Some(3)]
        );
    }
}
