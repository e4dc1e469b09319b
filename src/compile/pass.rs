//! Finds the built-in that a call means, and compiles the arguments that its table describes.

use super::expr::{has_effects, sensor_number};
use super::{Checked, Compiler, Reported, advice};
use crate::lang::{Builtin, Param, Standing, Words};
use crate::source::{Diagnostic, TextEdit};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxToken, unspaced};
use crate::value::{Type, Value};
use crate::vm::Operand;
use crate::wording::{count, did_you_mean, one_of, shorten};
use crate::world::Primitive;

pub(super) struct Passed {
    pub values: Vec<Operand>,
    /// The primitive that a word among them chose.
    pub chosen: Option<Primitive>,
    /// The arguments that the built-in's effect deals with itself.
    pub rest: Vec<Expr>,
}

impl Compiler<'_> {
    pub(super) fn pass(&mut self, call: &ast::Call) -> Checked<(&'static Builtin, Passed)> {
        let (builtin, arguments) = (self.find_builtin(call)?, call.arguments());
        if let Some(error) = advice::word_before_count(builtin, &arguments, self.language) {
            return Err(self.fail(error));
        }
        let mut passed = Passed {
            values: Vec::new(),
            chosen: None,
            rest: Vec::new(),
        };
        let last_effect = arguments.iter().rposition(has_effects);
        let mut result = Ok(());
        for (index, argument) in arguments.iter().enumerate() {
            let mark = self.out.mark();
            let value = match builtin.param(index).ok_or(Reported)? {
                Param::Rest | Param::Any => {
                    passed.rest.push(argument.clone());
                    continue;
                }
                Param::Choice(words) => {
                    let chosen = self.choice(builtin, argument, words);
                    result = result.and(chosen.map(|it| passed.chosen = Some(it)));
                    continue;
                }
                Param::Route(words) => self
                    .choice(builtin, argument, words)
                    .and_then(|step| step.in_route().map(Operand::Constant).ok_or(Reported)),
                param => self.argument(builtin, index, argument, param),
            };
            match value {
                Ok(value) if Some(index) < last_effect => {
                    passed.values.push(self.snapshot(value, mark))
                }
                Ok(value) => passed.values.push(value),
                Err(reported) => result = Err(reported),
            }
        }
        result.map(|()| (builtin, passed))
    }

    fn find_builtin(&mut self, call: &ast::Call) -> Checked<&'static Builtin> {
        let (name, given) = (call.callee().ok_or(Reported)?, call.arguments().len());
        let Some(builtin) = self.language.builtin_for(call) else {
            let message = format!(
                "`{}` is written {}",
                name.text(),
                one_of(self.usages(&name).iter().map(String::as_str))
            );
            return Err(self.error(name.text_range(), message));
        };
        if !builtin.takes(given) {
            return Err(self.fail(self.wrong_builtin_count(&name, builtin, given)));
        }
        let (range, instead) = (name.text_range(), builtin.instead);
        let fix = || [TextEdit::replace(range, instead)];
        match builtin.standing {
            Standing::Own | Standing::Silent => {}
            Standing::Warned => {
                let message = format!(
                    "`{}` works here, but this edition writes it `{instead}`",
                    builtin.name
                );
                self.report(Diagnostic::warning(range, message).with_fix(fix()));
            }
            Standing::Refused => {
                let message = format!("this edition has no `{}`; write `{instead}`", builtin.name);
                return Err(self.fail(Diagnostic::error(range, message).with_fix(fix())));
            }
        }
        Ok(builtin)
    }

    /// The built-ins that start with a word. If any is the language's own, only those.
    fn overloads(&self, first: &SyntaxToken) -> Vec<&'static Builtin> {
        let (lexicon, word) = (&self.language.grammar.lexicon, unspaced(first.text()));
        let all = self
            .language
            .builtins
            .iter()
            .filter(|it| lexicon.same_word(it.first_word(), &word));
        all.filter(|it| it.standing == Standing::Own || first.kind() == Kind::Name)
            .collect()
    }

    fn usages(&self, first: &SyntaxToken) -> Vec<String> {
        let shown = self
            .overloads(first)
            .into_iter()
            .filter(|it| !it.form.is_empty() || it.is_bare);
        shown.map(|builtin| self.language.usage(builtin)).collect()
    }

    fn wrong_builtin_count(
        &self,
        name: &SyntaxToken,
        builtin: &Builtin,
        given: usize,
    ) -> Diagnostic {
        let overloads = self.overloads(name);
        let least = overloads
            .iter()
            .map(|it| it.required)
            .min()
            .unwrap_or(builtin.required);
        let takes = match overloads.last().unwrap_or(&builtin).most() {
            Some(most) if most == least => count(most, "argument"),
            Some(most) => format!("{least} or {most} arguments"),
            None => format!("at least {}", count(least, "argument")),
        };
        self.wrong_count(name, &takes, given, &self.usages(name))
    }

    fn argument(
        &mut self,
        builtin: &Builtin,
        index: usize,
        argument: &Expr,
        param: Param,
    ) -> Checked<Operand> {
        let name = ast::NameRef::cast(argument.syntax().clone()).and_then(|it| it.token(|_| true));
        let subject = match builtin.params.len() {
            1 => format!("`{}` takes", builtin.name),
            _ => format!("argument {} of `{}` is", index + 1, builtin.name),
        };
        match (param, name) {
            (Param::Value(ty), _) => self.value_as(argument, ty, &subject),
            (Param::Sensor, Some(name)) if name.kind() == Kind::Sensor => Ok(sensor_number(&name)),
            (Param::Sensor, _) => Err(self.error(
                argument.range(),
                format!("{subject} a sensor, `sensor0` to `sensor9`"),
            )),
            (_, Some(name)) if self.scopes.variables.get(&self.key(&name)).is_none() => {
                let tool = name.text();
                Err(self.error(
                    argument.range(),
                    format!(
                        "unknown variable `{tool}`; write `\"{tool}\"`, or declare `ptr {tool}`"
                    ),
                ))
            }
            (_, Some(name)) => match self.resolve(&name)? {
                id if self.variables[id.index()].ty == Some(Type::Ptr) => {
                    self.note_read(id);
                    Ok(Operand::Constant(Value::text(
                        &self.variables[id.index()].name,
                    )))
                }
                _ => self.value_as(argument, Type::Str, &subject),
            },
            (_, None) => self.value_as(argument, Type::Str, &subject),
        }
    }

    fn choice(&mut self, builtin: &Builtin, argument: &Expr, all: &[Words]) -> Checked<Primitive> {
        let (range, lexicon) = (argument.range(), &self.language.grammar.lexicon);
        let text = argument.syntax().to_string();
        let (written, shown) = (unspaced(&text), shorten(&text, 30));
        let own: Vec<_> = Words::own(all)
            .map(|(word, it)| (lexicon.with_sigil(word), it))
            .collect();
        let names = || own.iter().map(|(word, _)| word.as_str());
        let takes = || format!("`{}` takes {} here", builtin.name, one_of(names()));
        let Some((words, primitive)) = self.language.word(all, &written) else {
            let message = format!(
                "{}, not `{shown}`{}",
                takes(),
                did_you_mean(&written, names())
            );
            return Err(self.error(range, message));
        };
        if let Some(sigil) = lexicon.sigil
            && !written.starts_with(sigil)
            && !builtin.takes_bare_words
        {
            let message = format!(
                "{} starts with `{sigil}`; write `{sigil}{written}`",
                words.noun
            );
            let error = Diagnostic::error(range, message)
                .with_fix([TextEdit::insert(range.start(), sigil.to_string())]);
            return Err(self.fail(error));
        }
        if words.standing == Standing::Warned {
            self.report(match own.iter().find(|it| it.1 == primitive) {
                Some((proper, _)) => {
                    let message =
                        format!("`{shown}` works here, but this edition writes it `{proper}`");
                    Diagnostic::warning(range, message).with_fix([TextEdit::replace(range, proper)])
                }
                None => Diagnostic::warning(
                    range,
                    format!(
                        "`{shown}` works, and the robot does not turn; but {}",
                        takes()
                    ),
                ),
            });
        }
        Ok(primitive)
    }
}
