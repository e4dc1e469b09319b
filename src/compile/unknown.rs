//! What to say of a name that means nothing here.

use rowan::TextRange;

use super::scope::Namespace;
use super::{Compiler, Purpose, Reported};
use crate::lang::{Calls, Scoping};
use crate::limits;
use crate::syntax::{Kind, SyntaxToken, ast};
use crate::wording::{did_you_mean, one_of, shorten};

impl Compiler<'_> {
    pub(super) fn unknown(&mut self, name: &SyntaxToken, namespace: Namespace) -> Reported {
        let key = self.key(name);
        // Looking for the nearest name is slow, and nobody reads this far.
        let is_worth_it = !self.muted && self.diagnostics.len() <= 10 * limits::DIAGNOSTICS;
        let advice = if is_worth_it {
            self.advice(name, namespace)
        } else {
            String::new()
        };
        let message = self.complaint(name, namespace, &advice);

        let is_forward = namespace == Namespace::Functions && self.language.rules.forward_calls;
        let is_echo = self
            .scopes
            .garbled
            .get(&key)
            .is_some_and(|&at| is_forward || at < name.text_range().start());
        // A forgotten declaration is one mistake however often the name is used.
        // A misspelling is one each time.
        let is_forgotten = advice.is_empty() || self.times_written(name) > 2;
        let is_repeat = self.reason.as_ref() == Some(&message)
            || is_forgotten && !self.muted && !self.scopes.unknown.insert(key);
        if is_echo || is_repeat {
            self.reason.get_or_insert(message);
            return Reported;
        }
        self.error(name.text_range(), message)
    }

    fn complaint(&self, name: &SyntaxToken, namespace: Namespace, advice: &str) -> String {
        let (key, full_name) = (self.key(name), self.language.full_name(name));
        let word = shorten(&full_name, 60);
        let declared = self.scopes.declared.get(&(namespace, key.clone())).copied();
        let line = |range: TextRange| self.source.line_of(range.start());
        let callable = self.language.notation.callable;
        let is_own_value = |at: TextRange| {
            let declarator = name
                .parent_ancestors()
                .find(|node| node.kind() == Kind::Declarator);
            declarator.is_some_and(|node| node.text_range().contains_range(at))
        };
        match (namespace, declared) {
            (Namespace::Variables, _) if self.scopes.functions.get(&key).is_some() => {
                format!("`{word}` is a {callable}, not a variable")
            }
            (Namespace::Functions, None) if self.scopes.variables.get(&key).is_some() => {
                format!("`{word}` is a variable, not a {callable}")
            }
            (Namespace::Variables, Some(at)) if is_own_value(at) => {
                format!("`{word}` has no value yet, so it cannot be used to give itself one")
            }
            (Namespace::Functions, Some(at)) if at.start() > name.text_range().start() => {
                format!(
                    "`{word}` is defined further down, on line {}; define it before it is used",
                    line(at)
                )
            }
            (Namespace::Variables, Some(at))
                if self.language.rules.scoping != Scoping::Block
                    && self.scopes.variables.get(&key).is_some() =>
            {
                format!(
                    "`{word}` is defined only later, on line {}; define it before it is used",
                    line(at)
                )
            }
            (_, Some(at)) if advice.is_empty() => {
                format!(
                    "`{word}` is not known here: the one declared on line {} cannot be seen from here",
                    line(at)
                )
            }
            (Namespace::Variables, _) if self.purpose == Purpose::Question => {
                format!("there is no variable `{word}` here{advice}")
            }
            (Namespace::Variables, _) if advice.is_empty() => {
                let example = self.language.notation.declare(&word);
                format!("unknown variable `{word}`; declare it first, as in `{example}`")
            }
            (Namespace::Variables, _) => format!("unknown variable `{word}`{advice}"),
            (Namespace::Functions, _) => format!("unknown {callable} `{word}`{advice}"),
        }
    }

    fn advice(&self, name: &SyntaxToken, namespace: Namespace) -> String {
        let both = self.language.rules.bare_calls;
        let mut candidates = Vec::new();
        if both || namespace == Namespace::Variables {
            candidates.extend(
                self.scopes
                    .variables
                    .ids()
                    .map(|id| self.variables[id.index()].name.as_str()),
            );
            let constants = self
                .language
                .grammar
                .lexicon
                .spellings
                .iter()
                .filter(|it| it.1.is_literal() || it.1 == Kind::Sensor);
            candidates.extend(constants.map(|it| it.0));
            candidates.extend(self.language.rules.readings.iter().map(|it| it.name));
        }
        if both || namespace == Namespace::Functions {
            candidates.extend(
                self.scopes
                    .functions
                    .ids()
                    .map(|id| self.functions[id.index()].name.as_str()),
            );
            let own = self.language.own_builtins();
            candidates.extend(own.map(|builtin| builtin.name));
        }
        // `carry:` may be meant as `carry:to:`.
        let lexicon = &self.language.grammar.lexicon;
        let has_first_word = |it: &&str| {
            it.split(':')
                .next()
                .is_some_and(|first| lexicon.same_word(first, name.text()))
        };
        let mut namesakes: Vec<_> = candidates.iter().copied().filter(has_first_word).collect();
        if namespace == Namespace::Functions
            && self.language.notation.calls == Calls::Keywords
            && !namesakes.is_empty()
        {
            namesakes.sort_unstable();
            namesakes.truncate(4);
            return format!("; did you mean {}?", one_of(namesakes));
        }
        // A family of built-ins may be known by the start that they share.
        let prefix = format!("{}_", name.text());
        let mut family: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|it| it.starts_with(&prefix))
            .collect();
        family.retain(|short| {
            !candidates
                .iter()
                .any(|long| long != short && long.starts_with(short))
        });
        match did_you_mean(&self.language.full_name(name), candidates) {
            _ if family.len() > 1 => format!("; write {}", one_of(family)),
            advice => advice,
        }
    }

    fn times_written(&mut self, name: &SyntaxToken) -> usize {
        if self.scopes.uses.is_empty() {
            let root = name.parent_ancestors().last();
            for other in root
                .iter()
                .flat_map(ast::code_tokens)
                .filter(|token| token.kind() == Kind::Name)
            {
                *self.scopes.uses.entry(self.key(&other)).or_default() += 1;
            }
        }
        self.scopes.uses.get(&self.key(name)).copied().unwrap_or(0)
    }
}
