//! Calls of built-ins, by their entries in the language's table.

use super::expr::has_effects;
use super::pass::Passed;
use super::{Checked, Compiler, Reported, advice, literal};
use crate::lang::{Builtin, Effect, Param};
use crate::syntax::Kind;
use crate::syntax::ast::{self, Expr, Node};
use crate::value::{LineEnd, Type, Value};
use crate::vm::{Operand, Reg, Service};
use crate::wording::one_of;
use crate::world::Primitive;

impl Compiler<'_> {
    pub(super) fn builtin(
        &mut self,
        call: &ast::Call,
        wanted: Option<Type>,
    ) -> Checked<Option<Operand>> {
        let mark = self.out.mark();
        let (
            builtin,
            Passed {
                mut values,
                chosen,
                rest,
            },
        ) = self.pass(call)?;
        let is_question = match builtin.effect {
            Effect::World { primitive, .. } => primitive.is_question(),
            effect => matches!(effect, Effect::Clock { .. } | Effect::IsZero),
        };
        if !is_question {
            self.forbid_in_question(call.range(), &format!("`{}`", builtin.name))?;
        }
        match builtin.effect {
            Effect::World {
                primitive,
                result: Some(ty),
            } => {
                return Ok(Some(self.world(
                    chosen.unwrap_or(primitive),
                    values,
                    mark,
                    ty,
                )));
            }
            Effect::World {
                primitive,
                result: None,
            } => {
                self.out.service(Service::World {
                    dst: None,
                    primitive: chosen.unwrap_or(primitive),
                    args: values,
                });
            }
            Effect::Clock { date, .. } if wanted == Some(Type::Str) => {
                let message = format!(
                    "`{}` gives an int; as a string, it is the date and time",
                    builtin.name
                );
                self.report(crate::source::Diagnostic::warning(call.range(), message));
                return Ok(Some(self.world(date, values, mark, Type::Str)));
            }
            Effect::Clock { seconds, .. } => {
                return Ok(Some(self.world(seconds, values, mark, Type::Int)));
            }
            Effect::Print(end) => {
                let parts = self.printed_parts(builtin, &rest)?;
                self.out.service(Service::Print {
                    dst: None,
                    parts,
                    end,
                });
            }
            Effect::PrintTo(primitive) => {
                let (parts, end) = (self.printed_parts(builtin, &rest)?, LineEnd::Ensure);
                values.push(self.out.compute_by(self.out.mark(), Type::Str, |dst| {
                    Service::Print {
                        dst: Some(dst),
                        parts,
                        end,
                    }
                }));
                self.out.service(Service::World {
                    dst: None,
                    primitive,
                    args: values,
                });
            }
            Effect::Read => {
                return self.input(call, &rest, wanted, |dst, name, ty| Service::Read {
                    dst,
                    name,
                    ty,
                });
            }
            Effect::ReadFrom(read) => {
                let service = |dst, _, ty| Service::World {
                    dst: Some(dst),
                    primitive: read(ty),
                    args: values.clone(),
                };
                return self.input(call, &rest, wanted, service);
            }
            Effect::IsZero => return self.is_zero(values).map(Some),
            Effect::Nothing => {}
        }
        Ok(None)
    }

    /// `can(command)`.
    pub(super) fn attempt(&mut self, attempt: &ast::Attempt) -> Checked<Operand> {
        let mark = self.out.mark();
        let always = Operand::Constant(Value::Bool(true));
        match attempt.command().ok_or(Reported)? {
            Expr::Call(call) => {
                let (builtin, Passed { values, chosen, .. }) = self.pass(&call)?;
                let Effect::World { primitive, .. } = builtin.effect else {
                    return Ok(always);
                };
                Ok(self.world(
                    chosen.unwrap_or(primitive).attempt().ok_or(Reported)?,
                    values,
                    mark,
                    Type::Bool,
                ))
            }
            assignment => {
                let (Some(left), Some(right)) = assignment.operands() else {
                    return Err(Reported);
                };
                let target = self.target(&left);
                self.value(&right, None).and(target).map(|_| always)
            }
        }
    }

    /// `safeExe(command)`: asks whether it can be done, and then does it, in one step.
    pub(super) fn guarded_command(&mut self, guarded: &ast::Try) -> Checked<()> {
        let call = guarded.command().ok_or(Reported)?;
        let is_own = call
            .callee()
            .is_some_and(|name| self.callee(&name).is_some());
        let counted = |builtin: &Builtin| match (builtin.effect, builtin.params) {
            (Effect::World { primitive, .. }, [Param::Value(_)]) => {
                Some((primitive, primitive.attempt()?))
            }
            _ => None,
        };
        let Some((action, question)) = self
            .language
            .builtin_for(&call)
            .and_then(counted)
            .filter(|_| !is_own)
        else {
            let own = self.language.own_builtins();
            let names = one_of(own.filter(|it| counted(it).is_some()).map(|it| it.name));
            return Err(self.error(call.range(), format!("only {names} can stand here")));
        };
        let (_, Passed { values, .. }) = self.pass(&call)?;
        let past = self.out.label();
        let is_possible = self.world(question, values.clone(), self.out.mark(), Type::Bool);
        self.branch_on(is_possible, call.range(), false, past)?;
        self.out.service(Service::World {
            dst: None,
            primitive: action,
            args: values,
        });
        self.out.place(past);
        Ok(())
    }

    pub(super) fn world(
        &mut self,
        primitive: Primitive,
        args: Vec<Operand>,
        mark: Reg,
        ty: Type,
    ) -> Operand {
        self.out.compute_by(mark, ty, |dst| Service::World {
            dst: Some(dst),
            primitive,
            args,
        })
    }

    /// The values to print.
    /// If the first of several is a string literal with slots, the others fill them.
    fn printed_parts(&mut self, builtin: &Builtin, arguments: &[Expr]) -> Checked<Vec<Operand>> {
        let last_effect = arguments.iter().rposition(has_effects);
        let values: Vec<_> = (arguments.iter().enumerate())
            .map(|(index, argument)| {
                let mark = self.out.mark();
                let value = self.value(argument, None)?;
                Ok(if Some(index) < last_effect {
                    self.snapshot(value, mark)
                } else {
                    value
                })
            })
            .collect();
        let values: Vec<_> = values.into_iter().collect::<Checked<_>>()?;
        let is_slot = |rest: &str| {
            matches!(
                rest.as_bytes(),
                [b'%', b'd' | b's' | b'c' | b'b' | b'f', ..]
            )
        };
        let slots = |text: &str| {
            let text = text.replace("%%", "");
            text.match_indices('%')
                .filter(|&(at, _)| is_slot(&text[at..]))
                .count()
        };
        let template = arguments.first().and_then(literal::string);
        if let (Some(text), Some(first)) = (&template, arguments.first())
            && builtin.most().is_none()
            && let Some(hint) = advice::unfilled_slots(first, slots(text), values.len() - 1)
        {
            self.report(hint);
        }
        let template = template.filter(|text| {
            values.len() > 1 && text.match_indices('%').any(|(at, _)| is_slot(&text[at..]))
        });
        let Some(template) = template else {
            return Ok(values);
        };

        let (mut parts, mut fillers, mut rest) =
            (Vec::new(), values.into_iter().skip(1), template.as_str());
        while let Some(at) = rest.find('%') {
            let filler = if is_slot(&rest[at..]) {
                fillers.next()
            } else {
                None
            };
            let (kept, skipped) = if filler.is_some() {
                (at, 2)
            } else {
                (at + 1, usize::from(rest[at..].starts_with("%%")))
            };
            parts.push(Operand::Constant(Value::text(&rest[..kept])));
            parts.extend(filler.map(|value| {
                if rest[at..].starts_with("%f") {
                    self.widen(value)
                } else {
                    value
                }
            }));
            rest = &rest[kept + skipped..];
        }
        parts.push(Operand::Constant(Value::text(rest)));
        parts.extend(fillers);
        Ok(parts)
    }

    /// Reads into each of `targets`.
    /// With none, or with a type's name, the line read is the call's value.
    fn input(
        &mut self,
        call: &ast::Call,
        targets: &[Expr],
        wanted: Option<Type>,
        service: impl Fn(Reg, String, Type) -> Service,
    ) -> Checked<Option<Operand>> {
        let may_be_value = call.callee().is_some_and(|name| {
            self.language
                .builtin(name.text())
                .is_some_and(|it| it.most().is_none())
        });
        let named_type = match targets {
            [only] if may_be_value => literal::string(only)
                .map(|name| self.type_named(&name, only))
                .transpose()?,
            _ => None,
        };
        if targets.is_empty() || named_type.is_some() {
            let ty = named_type.or(wanted).unwrap_or(Type::Str);
            return Ok(Some(self.out.compute_by(self.out.mark(), ty, |dst| {
                service(dst, receiver_of(call), ty)
            })));
        }
        for expr in targets {
            let (target, mark) = (self.target(expr)?, self.out.mark());
            if target.ty == Type::Ptr {
                return Err(self.error(expr.range(), "a pointer cannot be read from input"));
            }
            let value = self.out.compute_by(mark, target.ty, |dst| {
                service(dst, target.name.text().to_owned(), target.ty)
            });
            self.assign_to(&target, value, expr.range())?;
            self.out.release(mark);
        }
        Ok(None)
    }

    fn type_named(&mut self, name: &str, written: &Expr) -> Checked<Type> {
        let language = self.language;
        let types = || {
            ast::TYPE_KEYWORDS
                .into_iter()
                .filter_map(|(ty, _)| Some((language.type_keyword(ty)?, ty)))
        };
        types()
            .find(|&(keyword, _)| keyword == name)
            .map(|(_, ty)| ty)
            .ok_or_else(|| {
                let message = format!(
                    "a variable belongs here, or the name of a type: {}",
                    one_of(types().map(|it| it.0))
                );
                self.error(written.range(), message)
            })
    }
}

/// The name of the variable that a call's value goes to, for asking the user.
fn receiver_of(call: &ast::Call) -> String {
    let store = call
        .syntax()
        .parent()
        .filter(|parent| matches!(parent.kind(), Kind::Assign | Kind::Declarator));
    store
        .and_then(|store| ast::code_tokens(&store).next())
        .map(|name| name.text().to_owned())
        .unwrap_or_default()
}
