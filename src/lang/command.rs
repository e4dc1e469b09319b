//! What a call of a built-in means, apart from how its language writes it.
//! This is how one edition's command is put into the words of another.

use super::{Builtin, Effect, Language, Param, Standing, Words};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, unspaced};
use crate::world::Primitive;

pub struct Command {
    pub gist: Gist,
    pub values: Vec<Expr>,
    /// What the words of a route chose.
    route: Vec<Primitive>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Gist {
    World(Primitive),
    IsZero,
    Nothing,
}

impl Gist {
    fn of(effect: Effect) -> Option<Gist> {
        match effect {
            Effect::World { primitive, .. } => Some(Gist::World(primitive)),
            Effect::IsZero => Some(Gist::IsZero),
            Effect::Nothing => Some(Gist::Nothing),
            _ => None,
        }
    }
}

impl Language {
    /// Those that its definition has, without the spellings that it only tolerates or refuses.
    pub fn own_builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        let all = self.builtins.iter();
        all.filter(|builtin| builtin.standing == Standing::Own)
    }

    pub fn builtins_named(&self, name: &str) -> impl Iterator<Item = &'static Builtin> {
        let all = self.builtins.iter();
        all.filter(move |builtin| self.grammar.lexicon.same_word(builtin.name, name))
    }

    /// Of the built-ins with a call's name, the one that takes so many arguments, or else the first.
    pub fn builtin_for(&self, call: &ast::Call) -> Option<&'static Builtin> {
        let (name, given) = (self.full_name(&call.callee()?), call.arguments().len());
        self.builtins_named(&name)
            .min_by_key(|builtin| !builtin.takes(given))
    }

    /// Finds a fixed word, whether or not it is written with its sigil.
    pub fn word<'a>(
        &self,
        all: impl IntoIterator<Item = &'a Words>,
        written: &str,
    ) -> Option<(&'a Words, Primitive)> {
        let (lexicon, written) = (&self.grammar.lexicon, unspaced(written));
        let bare = lexicon.without_sigil(&written).unwrap_or(&written);
        all.into_iter().find_map(|words| {
            let found = words.list.iter().find(|it| lexicon.same_word(it.0, bare))?;
            Some((words, found.1))
        })
    }

    /// `None` if `expr` is not a sound call of a built-in, or `can` of one.
    pub fn command(&self, expr: &Expr) -> Option<Command> {
        let call = match expr {
            Expr::Call(call) => call,
            Expr::Attempt(attempt) => {
                let command = self.command(&attempt.command()?)?;
                let Gist::World(primitive) = command.gist else {
                    return None;
                };
                let gist = Gist::World(primitive.attempt()?);
                return Some(Command { gist, ..command });
            }
            _ => return None,
        };
        let arguments = call.arguments();
        let builtin = self
            .builtin_for(call)
            .filter(|it| it.takes(arguments.len()) && it.standing != Standing::Refused)?;
        let mut command = Command {
            gist: Gist::of(builtin.effect)?,
            values: Vec::new(),
            route: Vec::new(),
        };
        for (index, argument) in arguments.into_iter().enumerate() {
            let param = builtin.param(index)?;
            let word = || Some(self.word(param.words(), &argument.syntax().to_string())?.1);
            match param {
                Param::Choice(_) => command.gist = Gist::World(word()?),
                Param::Route(_) => command.route.push(word()?),
                _ if argument.token(|kind| kind == Kind::Word).is_some() => return None,
                _ => command.values.push(argument),
            }
        }
        Some(command)
    }

    /// This language's words for a command, an assignment or a reading of `other`'s.
    pub fn translate(&self, expr: &Expr, other: &Language) -> Option<String> {
        match expr {
            // No edition has `+=`, which would come out as `=`.
            Expr::Assign(_)
                if expr
                    .operator()
                    .is_some_and(|it| it.kind().arithmetic().is_some()) =>
            {
                None
            }
            Expr::Assign(_) => {
                let (name, value) = expr.operands();
                let [name, value] = [name?, value?].map(|it| self.translate(&it, other));
                Some(self.notation.assign(&name?, &value?))
            }
            Expr::NameRef(_) | Expr::Literal(_) => {
                let written = expr.syntax().to_string();
                let Some(reading) = other.field(&written) else {
                    return Some(written);
                };
                let own = self
                    .rules
                    .readings
                    .iter()
                    .find(|it| it.read == reading.read)?;
                Some(own.name.to_owned())
            }
            _ => {
                let command = other.command(expr)?;
                let values = command
                    .values
                    .iter()
                    .map(|value| self.translate(value, other));
                self.write_command(
                    command.gist,
                    &values.collect::<Option<Vec<_>>>()?,
                    &command.route,
                )
            }
        }
    }

    fn write_command(&self, gist: Gist, values: &[String], route: &[Primitive]) -> Option<String> {
        let own = self.own_builtins();
        let forms = own
            .filter_map(|builtin| Some((builtin, self.arguments(builtin, gist, values, route)?)));
        if let Some((builtin, arguments)) = forms.min_by_key(|(_, arguments)| arguments.len()) {
            return Some(self.write_builtin(builtin, &arguments));
        }
        let (Gist::World(question), Some(can)) = (gist, self.grammar.lexicon.spelling(Kind::CanKw))
        else {
            return None;
        };
        let action = self.write_command(Gist::World(question.attempted()?), values, route)?;
        Some(self.write_call(can, &[action]))
    }

    /// The arguments with which `builtin` means `gist`, if any do.
    fn arguments(
        &self,
        builtin: &Builtin,
        gist: Gist,
        values: &[String],
        route: &[Primitive],
    ) -> Option<Vec<String>> {
        let spell = |words, gist| {
            let (word, _) = Words::own(words).find(|it| Gist::World(it.1) == gist)?;
            Some(self.grammar.lexicon.with_sigil(word))
        };
        let (mut values, mut arguments) = (values.iter().cloned(), Vec::new());
        let mut is_meant = Gist::of(builtin.effect) == Some(gist);
        for (index, &param) in builtin.params.iter().enumerate() {
            match param {
                Param::Choice(_) if is_meant && index >= builtin.required => {}
                Param::Choice(words) => {
                    arguments.push(spell(words, gist)?);
                    is_meant = true;
                }
                Param::Route(words) => {
                    for &step in route {
                        arguments.push(spell(words, Gist::World(step))?);
                    }
                }
                _ => arguments.push(values.next()?),
            }
        }
        is_meant.then_some(arguments)
    }
}
