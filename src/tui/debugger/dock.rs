//! The panels of one screen: which has the focus, and which tab is on top.

use super::splits::Splits;
use crate::debug::{Direction, Recent, Session};
use crate::tui::panels::{self, Context, Demand, Panel, Placement, Region, SourcePanel};

/// A panel's place in the order in which Tab visits them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PanelId(usize);

pub struct Dock {
    /// The one panel that the screen knows by name, since it has the cursor.
    pub source: SourcePanel,
    others: Vec<Box<dyn Panel>>,
    /// Whether those were chosen for a run of one robot.
    is_for_one: bool,
    pub focus: PanelId,
    /// The tab that is on top in the bottom row. `None` means the first.
    pub top_tab: Option<PanelId>,
    pub is_zoomed: bool,
    pub splits: Splits,
}

/// What each panel's [`Context`] is made from.
#[derive(Clone, Copy)]
pub struct RunState<'a> {
    pub session: &'a Session,
    pub recent: Option<&'a Recent>,
}

impl PanelId {
    pub const SOURCE: PanelId = PanelId(0);
}

impl Dock {
    pub fn new(session: &Session, splits: Splits) -> Dock {
        let mut dock = Dock {
            source: SourcePanel::default(),
            others: panels::all(session.view()),
            is_for_one: session.view().team().is_alone(),
            focus: PanelId::SOURCE,
            top_tab: None,
            is_zoomed: false,
            splits,
        };
        dock.choose_tab(RunState {
            session,
            recent: None,
        });
        dock
    }

    pub fn ids(&self) -> impl Iterator<Item = PanelId> + use<> {
        (0..=self.others.len()).map(PanelId)
    }

    /// A panel, and what it can see.
    pub fn get<'a>(&self, id: PanelId, run_state: RunState<'a>) -> (&dyn Panel, Context<'a>) {
        let panel: &dyn Panel = if id == PanelId::SOURCE {
            &self.source
        } else {
            &*self.others[id.0 - 1]
        };
        (panel, self.context(id, run_state))
    }

    pub fn get_mut<'a>(
        &mut self,
        id: PanelId,
        run_state: RunState<'a>,
    ) -> (&mut dyn Panel, Context<'a>) {
        let cx = self.context(id, run_state);
        let panel: &mut dyn Panel = if id == PanelId::SOURCE {
            &mut self.source
        } else {
            &mut *self.others[id.0 - 1]
        };
        (panel, cx)
    }

    pub fn placement(&self, id: PanelId, run_state: RunState<'_>) -> Placement {
        let (panel, cx) = self.get(id, run_state);
        panel.placement(cx)
    }

    pub fn focus(&mut self, id: PanelId, run_state: RunState<'_>) {
        self.focus = id;
        if matches!(
            self.placement(id, run_state).region,
            Region::Output | Region::Tabs
        ) {
            self.top_tab = Some(id);
        }
    }

    pub fn cycle(&mut self, direction: Direction, run_state: RunState<'_>) {
        let count = self.others.len() + 1;
        let by = if direction == Direction::Forwards {
            1
        } else {
            count - 1
        };
        self.focus(PanelId((self.focus.0 + by) % count), run_state);
    }

    pub fn follow_run(&mut self, run_state: RunState<'_>) {
        let view = run_state.session.view();
        if self.is_for_one != view.team().is_alone() {
            (self.others, self.is_for_one) = (panels::all(view), !self.is_for_one);
            (self.focus, self.top_tab) = (PanelId::SOURCE, None);
        }
        for id in self.ids() {
            let (panel, cx) = self.get_mut(id, run_state);
            panel.follow_run(cx);
        }
    }

    /// Brings an urgent tab to the top, or sends an idle one away, unless the user is in the top
    /// one.
    pub fn choose_tab(&mut self, run_state: RunState<'_>) {
        if self.top_tab == Some(self.focus) {
            return;
        }
        let demand = |id| self.placement(id, run_state).demand;
        let urgent = self.ids().find(|&id| demand(id) == Demand::Urgent);
        self.top_tab = urgent.or(self.top_tab.filter(|&id| demand(id) != Demand::Idle));
    }

    fn context<'a>(&self, id: PanelId, RunState { session, recent }: RunState<'a>) -> Context<'a> {
        Context {
            session,
            view: session.view(),
            recent,
            has_focus: id == self.focus,
        }
    }
}
