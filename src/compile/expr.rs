//! Expressions: their values, their types, and the variables that they read and assign.

use rowan::TextRange;

use super::constant::as_int;
use super::scope::Namespace;
use super::{Checked, Compiler, FunctionId, Purpose, Reported, VariableId};
use crate::lang::{Builtin, Tolerance, Truth};
use crate::source::{Diagnostic, Relation, TextEdit};
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxToken};
use crate::value::{Type, Value};
use crate::vm::{Op, Operand, Reg, Service, Storage};
use crate::wording::{one_of, shorten};

/// What can be assigned to.
#[derive(Clone)]
pub(super) struct Assignee {
    pub name: SyntaxToken,
    pub ty: Type,
    /// `None` for a sensor.
    variable: Option<VariableId>,
}

impl Compiler<'_> {
    /// `wanted` is a hint for the few built-ins whose type depends on where they are used.
    pub(super) fn value(&mut self, expr: &Expr, wanted: Option<Type>) -> Checked<Operand> {
        let operator = expr.operator().map(|operator| operator.kind());
        let value = match expr {
            Expr::Paren(paren) => return self.value(&paren.inner().ok_or(Reported)?, wanted),
            _ if expr.is_signed_literal() && self.is_plain_literal(expr) => {
                return self.literal(expr).map(Operand::Constant);
            }
            Expr::NameRef(_) => self.name(&expr.token(|_| true).ok_or(Reported)?)?,
            Expr::Field(field) => self.field(field)?,
            Expr::Assign(_) => self.assign(expr)?,
            Expr::Increment(increment) => self.increment_value(increment)?,
            Expr::Attempt(attempt) => self.attempt(attempt)?,
            Expr::Try(guarded) => {
                self.forbid_in_question(guarded.range(), "this command")?;
                return Err(self.error(
                    guarded.range(),
                    "this is a command, but a condition belongs here",
                ));
            }
            Expr::Call(call) => {
                let name = call.callee().ok_or(Reported)?;
                let value = self.call(call, wanted)?;
                self.require_value(value, &name)?
            }
            _ if operator.is_some_and(super::condition::is_logical) => self.truth_value(expr)?,
            _ => self.arithmetic_value(expr)?,
        };
        self.trace(expr, &value);
        Ok(value)
    }

    /// `subject` begins the message for a mismatch: "`x` is" an int, but this is a string.
    pub(super) fn value_as(&mut self, expr: &Expr, ty: Type, subject: &str) -> Checked<Operand> {
        let value = self.value(expr, Some(ty))?;
        self.convert(value, ty, expr.range(), subject)
    }

    pub(super) fn convert(
        &mut self,
        value: Operand,
        ty: Type,
        range: TextRange,
        subject: &str,
    ) -> Checked<Operand> {
        let is_loose = self.language.rules.truth == Truth::Loose;
        Ok(match (value.ty(), ty) {
            (from, to) if from == to => value,
            (Type::Int, Type::Float) => self.widen(value),
            (Type::Bool, Type::Int) if is_loose => as_int(value),
            (Type::Bool, Type::Float) if is_loose => self.widen(as_int(value)),
            (Type::Int | Type::Float, Type::Bool) if is_loose => self
                .materialise(Type::Bool, |c, if_false| {
                    c.branch_on(value, range, false, if_false)
                })?,
            (Type::Float, Type::Int) => {
                if self.language.rules.truncation == Tolerance::Warn {
                    self.report(Diagnostic::warning(
                        range,
                        format!("{subject} an int, so this float loses its fraction"),
                    ));
                }
                let src = self.out.in_register(value);
                self.out
                    .compute(self.out.mark(), Type::Int, |_, dst| Op::Truncate {
                        dst,
                        src,
                    })
            }
            (from, to) => {
                return Err(self.error(
                    range,
                    format!("{subject} {}, but this is {}", self.a(to), self.a(from)),
                ));
            }
        })
    }

    pub(super) fn widen(&mut self, value: Operand) -> Operand {
        match value {
            Operand::Constant(Value::Int(number)) => Operand::Constant(Value::Float(number as f64)),
            Operand::Register(src, Type::Int) => {
                self.out
                    .compute(self.out.mark(), Type::Float, |_, dst| Op::Widen {
                        dst,
                        src,
                    })
            }
            _ => value,
        }
    }

    /// A copy, if `value` is a variable's own register, which later operands could change.
    pub(super) fn snapshot(&mut self, value: Operand, mark: Reg) -> Operand {
        match value {
            Operand::Register(reg, ty) if reg < mark => {
                let copy = self.out.allocate();
                self.out.store(copy, value);
                Operand::Register(copy, ty)
            }
            _ => value,
        }
    }

    /// Left to right. Both are checked, so that one mistake does not hide another.
    pub(super) fn operands(&mut self, expr: &Expr) -> Checked<(Operand, Operand)> {
        let (Some(left), Some(right)) = expr.operands() else {
            return Err(Reported);
        };
        let mark = self.out.mark();
        let wanted =
            reads_input(&left, self).then(|| self.evident_type(&right).unwrap_or(Type::Int));
        let a = self.value(&left, wanted).map(|a| {
            if has_effects(&right) {
                self.snapshot(a, mark)
            } else {
                a
            }
        });
        let b = self.value(
            &right,
            a.as_ref()
                .ok()
                .map(Operand::ty)
                .filter(|_| reads_input(&right, self)),
        );
        Ok((a?, b?))
    }

    /// The type of a literal or a variable, without compiling it.
    fn evident_type(&self, expr: &Expr) -> Option<Type> {
        let token = expr.token(|_| true)?;
        match (expr, token.kind()) {
            (Expr::NameRef(_), _) => {
                self.variables[self.scopes.variables.get(&self.key(&token))?.index()].ty
            }
            (Expr::Literal(_), Kind::Str) => Some(Type::Str),
            (Expr::Literal(_), Kind::Char) => Some(Type::Char),
            (Expr::Literal(_), Kind::Float) => Some(Type::Float),
            (Expr::Literal(_), Kind::TrueKw | Kind::FalseKw) => Some(Type::Bool),
            _ => None,
        }
    }

    fn name(&mut self, name: &SyntaxToken) -> Checked<Operand> {
        let key = self.key(name);
        match (name.kind(), self.language.rules.sensors) {
            (Kind::Word | Kind::Builtin, _) => Err(self.word_as_value(name)),
            (Kind::Sensor, None) => {
                let reading = self.language.field(&key).ok_or(Reported)?;
                Ok(self.world(reading.read, Vec::new(), self.out.mark(), Type::Int))
            }
            (Kind::Sensor, Some(sensors)) => Ok(self.world(
                sensors.read,
                vec![sensor_number(name)],
                self.out.mark(),
                Type::Float,
            )),
            _ if self.language.rules.bare_calls && self.scopes.variables.get(&key).is_none() => {
                let function = self
                    .scopes
                    .functions
                    .get(&key)
                    .ok_or_else(|| self.unknown(name, Namespace::Variables))?;
                let value = self.call_function(function, name, &[])?;
                self.require_value(value, name)
            }
            _ => {
                let id = self.resolve(name)?;
                self.read(id)
            }
        }
    }

    fn word_as_value(&mut self, word: &SyntaxToken) -> Reported {
        let all = self.language.builtins.iter().flat_map(Builtin::words);
        let noun = match self.language.word(all, word.text()) {
            Some((words, _)) => words.noun,
            None if word.kind() == Kind::Builtin => "a command",
            None => "not a word of this language",
        };
        let message = format!(
            "`{}` is {noun}, but a value belongs here",
            shorten(word.text(), 60)
        );
        self.error(word.text_range(), message)
    }

    fn field(&mut self, field: &ast::Field) -> Checked<Operand> {
        let name: String = ast::code_tokens(field.syntax())
            .map(|token| token.text().to_owned())
            .collect();
        let Some(known) = self.language.field(&name) else {
            let names = one_of(self.language.rules.fields.iter().map(|field| field.name));
            return Err(self.error(
                field.range(),
                format!("there is no `{name}`; write {names}"),
            ));
        };
        Ok(self.world(known.read, Vec::new(), self.out.mark(), Type::Int))
    }

    fn require_value(&mut self, value: Option<Operand>, name: &SyntaxToken) -> Checked<Operand> {
        value.ok_or_else(|| {
            let word = self.language.full_name(name);
            let message = if self.language.rules.procedures && self.purpose != Purpose::Question {
                format!("`{word}` is a command, but a condition belongs here")
            } else {
                format!("`{word}` gives no value, so it cannot be used as one")
            };
            self.error(name.text_range(), message)
        })
    }

    pub(super) fn read(&mut self, id: VariableId) -> Checked<Operand> {
        self.note_read(id);
        let variable = self.variables[id.index()].clone();
        let ty = variable.ty.ok_or(Reported)?;
        if let Some(flag) = variable.is_set.filter(|_| self.purpose == Purpose::Program) {
            let (mark, is_set) = (self.out.mark(), self.out.label());
            let flag = self.load(self.place_of(id, flag), Type::Bool);
            let a = self.out.in_register(flag);
            self.out.op(Op::IfNeK {
                a,
                k: 0,
                to: is_set.0,
            });
            let stand_in = ty.zero().literal(self.language.booleans());
            self.out.service(Service::ReadUnset {
                name: variable.name,
                stand_in,
            });
            self.out.place(is_set);
            self.out.release(mark);
        }
        Ok(self.load(self.place_of(id, variable.reg), ty))
    }

    pub(super) fn note_read(&mut self, id: VariableId) {
        self.scopes.read.insert(id);
        if !self.reads.contains(&id) {
            self.reads.push(id);
        }
    }

    /// Returns where the value now is.
    pub(super) fn write(&mut self, id: VariableId, value: Operand) -> Operand {
        self.writes.push(id);
        let (reg, is_set) = (
            self.variables[id.index()].reg,
            self.variables[id.index()].is_set,
        );
        let stored = self.store(self.place_of(id, reg), value);
        if let Some(flag) = is_set {
            self.store(
                self.place_of(id, flag),
                Operand::Constant(Value::Bool(true)),
            );
        }
        stored
    }

    fn place_of(&self, id: VariableId, reg: Reg) -> Storage {
        let is_remote = self.variables[id.index()].is_global && self.function != FunctionId::MAIN;
        if is_remote {
            Storage::Global(reg)
        } else {
            Storage::Local(reg)
        }
    }

    fn load(&mut self, place: Storage, ty: Type) -> Operand {
        let mark = self.out.mark();
        match place {
            Storage::Local(reg) => Operand::Register(reg, ty),
            Storage::Global(global) if ty == Type::Str => self
                .out
                .compute_by(mark, ty, |dst| Service::GetGlobalText { dst, global }),
            Storage::Global(global) => self
                .out
                .compute(mark, ty, |_, dst| Op::GetGlobal { dst, global }),
        }
    }

    fn store(&mut self, place: Storage, value: Operand) -> Operand {
        let ty = value.ty();
        match place {
            Storage::Local(reg) => {
                self.out.store(reg, value);
                Operand::Register(reg, ty)
            }
            Storage::Global(_) if ty == Type::Str => {
                self.out.service(Service::CopyText {
                    dst: place,
                    src: value.clone(),
                });
                value
            }
            Storage::Global(global) => {
                let src = self.out.in_register(value);
                self.out.op(Op::SetGlobal { global, src });
                Operand::Register(src, ty)
            }
        }
    }

    pub(super) fn target(&mut self, expr: &Expr) -> Checked<Assignee> {
        let name = ast::NameRef::cast(expr.clone().without_brackets().syntax().clone())
            .and_then(|it| it.token(|kind| kind != Kind::Word));
        let name = name.ok_or_else(|| {
            self.error(
                expr.range(),
                "a variable belongs here, to store the value in",
            )
        })?;
        if name.kind() == Kind::Sensor && self.language.rules.sensors.is_none() {
            let message = format!(
                "`{}` is read from the robot, so it cannot be assigned",
                name.text()
            );
            return Err(self.error(name.text_range(), message));
        }
        if name.kind() == Kind::Sensor {
            return Ok(Assignee {
                name,
                ty: Type::Float,
                variable: None,
            });
        }
        let id = self.resolve(&name)?;
        let variable = &self.variables[id.index()];
        if variable.is_constant {
            let error = Diagnostic::error(
                name.text_range(),
                format!("`{}` is a constant, so it cannot change", variable.name),
            );
            return Err(
                self.fail(error.with_related(variable.declared_at, Relation::DeclaredConstant))
            );
        }
        Ok(Assignee {
            name,
            ty: variable.ty.ok_or(Reported)?,
            variable: Some(id),
        })
    }

    pub(super) fn assign_to(
        &mut self,
        target: &Assignee,
        value: Operand,
        range: TextRange,
    ) -> Checked<Operand> {
        self.forbid_in_question(target.name.text_range(), "assigning")?;
        let value = self.convert(
            value,
            target.ty,
            range,
            &format!("`{}` is", target.name.text()),
        )?;
        if let Some(id) = target.variable {
            return Ok(self.write(id, value));
        }
        let primitive = self.language.rules.sensors.ok_or(Reported)?.hold;
        self.out.service(Service::World {
            dst: None,
            primitive,
            args: vec![sensor_number(&target.name), value.clone()],
        });
        Ok(value)
    }

    pub(super) fn assign(&mut self, expr: &Expr) -> Checked<Operand> {
        let (Some(left), Some(right)) = expr.operands() else {
            return Err(Reported);
        };
        let (target, mark) = (self.target(&left), self.out.mark());
        let compound = expr
            .operator()
            .and_then(|it| Some((it.kind().arithmetic()?, it)));
        let value = match (compound, &target) {
            (Some((arithmetic, operator)), Ok(target)) => {
                if !self.language.rules.adds_in_place && target.ty != Type::Str {
                    let name = target.name.text();
                    let message =
                        format!("this language has no `+=`; write `{name} = {name} + ...`");
                    // A longer right side might need brackets.
                    let long = TextEdit::replace(operator.text_range(), format!("= {name} +"));
                    let fix = (!matches!(right, Expr::Binary(_))).then_some(long);
                    return Err(
                        self.fail(Diagnostic::error(operator.text_range(), message).with_fix(fix))
                    );
                }
                let (a, b) = self.operands(expr)?;
                self.arithmetic(arithmetic, operator.text_range(), a, b, mark)
            }
            _ => self.value(&right, target.as_ref().ok().map(|target| target.ty)),
        };
        self.assign_to(&target?, value?, right.range())
    }

    /// Returns the new value.
    pub(super) fn increment(&mut self, expr: &ast::Increment) -> Checked<Operand> {
        let (name, operator) = (
            expr.target().ok_or(Reported)?,
            expr.operator().ok_or(Reported)?,
        );
        let (target, mark) = (self.target(&name)?, self.out.mark());
        let old = self.name(&target.name)?;
        let one = Operand::Constant(Value::Int(1));
        let new = self.arithmetic(
            operator.kind().arithmetic().ok_or(Reported)?,
            operator.text_range(),
            old,
            one,
            mark,
        )?;
        self.assign_to(&target, new, expr.range())
    }

    fn increment_value(&mut self, expr: &ast::Increment) -> Checked<Operand> {
        if expr
            .operator()
            .is_some_and(|operator| operator.text_range().start() == expr.range().start())
        {
            return self.increment(expr);
        }
        let (target, mark) = (
            self.target(&expr.target().ok_or(Reported)?)?,
            self.out.mark(),
        );
        let old = self.name(&target.name)?;
        let old = self.snapshot(old, mark);
        self.increment(expr)?;
        Ok(old)
    }

    pub(super) fn forbid_in_question(&mut self, range: TextRange, what: &str) -> Checked<()> {
        if self.purpose == Purpose::Question {
            return Err(self.error(
                range,
                format!("{what} would change the run, and an expression here may only look"),
            ));
        }
        Ok(())
    }

    fn trace(&mut self, expr: &Expr, value: &Operand) {
        // In `a += b`, `a` is read, but it must still be seen to be assigned.
        let is_target = || {
            expr.syntax().prev_sibling().is_none()
                && expr
                    .syntax()
                    .parent()
                    .is_some_and(|it| it.kind() == Kind::Assign)
        };
        if self.purpose == Purpose::Trace && !is_target() {
            let brackets = expr
                .syntax()
                .ancestors()
                .skip(1)
                .take_while(|outer| outer.kind() == Kind::Paren);
            let range = brackets
                .last()
                .map_or(expr.range(), |outermost| outermost.text_range());
            self.out.service(Service::Trace {
                range,
                value: value.clone(),
            });
        }
    }
}

/// Whether evaluating it could change a variable.
pub(super) fn has_effects(expr: &Expr) -> bool {
    expr.syntax()
        .descendants()
        .any(|node| matches!(node.kind(), Kind::Call | Kind::Assign | Kind::Increment))
}

/// Whether it is a call that reads a value of whatever type is wanted.
fn reads_input(expr: &Expr, compiler: &Compiler<'_>) -> bool {
    use crate::lang::Effect::{Read, ReadFrom};
    let builtin = ast::Call::cast(expr.syntax().clone())
        .and_then(|call| compiler.language.builtin(call.callee()?.text()));
    builtin.is_some_and(|builtin| matches!(builtin.effect, Read | ReadFrom(_)))
}

pub(super) fn sensor_number(name: &SyntaxToken) -> Operand {
    let digits: String = name.text().chars().filter(char::is_ascii_digit).collect();
    Operand::Constant(Value::Int(digits.parse().unwrap_or_default()))
}
