//! Finds the places where an expression could mean something, without compiling it at each.

use rustc_hash::FxHashSet;

use super::{Program, Vantage, VariableId};
use crate::syntax::{Kind, ast};

impl Program {
    /// Places where every variable that `text` names is in scope: those in the function of `here`
    /// first, and of those the ones after it. Each gives the variables other types than the places
    /// before it do.
    pub fn vantages_for(&self, text: &str, here: Vantage) -> impl Iterator<Item = Vantage> {
        let namesakes = self.namesakes(text);
        let mut vantages: Vec<_> = namesakes
            .iter()
            .flatten()
            .map(|&id| self.first_vantage_of(id))
            .collect();
        let start = |vantage: Vantage| vantage.site().map(|site| self.site(site).range.start());
        vantages.sort_by_key(|&vantage| {
            let is_elsewhere = self.function_at(vantage) != self.function_at(here);
            let is_earlier = start(vantage).is_some() && start(vantage) < start(here);
            (
                is_elsewhere,
                is_earlier,
                start(vantage).is_none(),
                start(vantage),
            )
        });
        let mut tried = FxHashSet::default();
        vantages.into_iter().filter(move |&vantage| {
            let type_here = |ids: &Vec<VariableId>| {
                let id = ids.iter().rfind(|&&id| self.is_in_scope(id, vantage))?;
                self.variable(*id).ty
            };
            let types: Option<Vec<_>> = namesakes.iter().map(type_here).collect();
            types.is_some_and(|types| tried.insert(types))
        })
    }

    /// Whether another variable has this one's name.
    pub fn has_namesake(&self, id: VariableId) -> bool {
        let (lexicon, name) = (&self.language.grammar.lexicon, &self.variable(id).name);
        self.variables
            .iter()
            .filter(|other| lexicon.same_word(&other.name, name))
            .count()
            > 1
    }

    /// For each name in `text` that any variable has, all those variables.
    /// The rarest name comes first.
    fn namesakes(&self, text: &str) -> Vec<Vec<VariableId>> {
        let lexicon = &self.language.grammar.lexicon;
        let root = self.language.parse_expression(text).root;
        let names: FxHashSet<_> = ast::code_tokens(&root)
            .filter(|token| token.kind() == Kind::Name)
            .filter(|name| {
                name.parent()
                    .is_some_and(|parent| parent.kind() == Kind::NameRef)
            })
            .map(|name| lexicon.canonical(name.text()))
            .collect();
        let variables: Vec<_> = self
            .variables
            .iter()
            .map(|variable| lexicon.canonical(&variable.name))
            .collect();
        let with_name = |name: &String| -> Vec<_> {
            (0..)
                .map(VariableId)
                .zip(&variables)
                .filter(|(_, other)| *other == name)
                .map(|(id, _)| id)
                .collect()
        };
        let mut namesakes: Vec<_> = names
            .iter()
            .map(with_name)
            .filter(|ids| !ids.is_empty())
            .collect();
        namesakes.sort_by_key(Vec::len);
        namesakes
    }

    fn first_vantage_of(&self, id: VariableId) -> Vantage {
        let (extent, sites) = (self.variable(id).extent, self.sites_in_text_order());
        let first = sites.partition_point(|&site| self.site(site).range.start() < extent.start());
        let within = sites[first..]
            .iter()
            .take_while(|&&site| extent.contains(self.site(site).range.start()));
        let is_own = |site: &&_| self.site(**site).function == self.variable(id).owner;
        within
            .into_iter()
            .find(is_own)
            .map_or(Vantage::End(None), |&site| Vantage::Site(site))
    }
}
