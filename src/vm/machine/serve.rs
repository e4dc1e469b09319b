//! Carries out a [`Service`].

use std::rc::Rc;

use super::Machine;
use crate::limits;
use crate::value::{Booleans, LineEnd, Text, Type, Value};
use crate::vm::{Host, Interrupt, Operand, Reg, Service, Storage, Work};
use crate::world::{Args, Fault};

/// Buffers that spare an allocation per service. They hold nothing between two.
#[derive(Default)]
pub(super) struct Scratch {
    line: String,
    args: Vec<Value>,
    /// What the present service has cost.
    pub work: Work,
}

impl Machine {
    pub(super) fn serve(
        &mut self,
        service: &Service,
        booleans: Booleans,
        host: &mut dyn Host,
    ) -> Result<(), Interrupt> {
        let step = self.steps - 1;
        let (dst, value) = match service {
            Service::CopyText {
                dst: Storage::Local(dst),
                src,
            } => (*dst, self.operand(src)),
            Service::CopyText {
                dst: Storage::Global(dst),
                src,
            } => {
                return Ok(self.store(dst.index(), self.operand(src))?);
            }
            Service::GetGlobalText { dst, global } => {
                (*dst, self.value_at(global.index(), Type::Str))
            }
            Service::Join { dst, a, b } => return Ok(self.join(*dst, a, b)?),
            Service::TextsEqual { dst, a, b } => {
                self.scratch.work += Work::copying(self.text(a).len());
                (*dst, Value::Bool(self.text(a) == self.text(b)))
            }
            Service::Print { dst, parts, end } => {
                self.compose(parts, *end, booleans)?;
                let Some(dst) = dst else {
                    host.print(step, &self.scratch.line);
                    return Ok(());
                };
                (*dst, Value::text(&self.scratch.line))
            }
            Service::Read { dst, name, ty } => (*dst, host.read(step, name, *ty)?),
            Service::World {
                dst,
                primitive,
                args,
            } => {
                self.scratch.work += Work::PRIMITIVE;
                self.scratch.args.clear();
                for arg in args {
                    let value = self.operand(arg);
                    self.scratch.args.push(value);
                }
                let result = host.perform(step, *primitive, Args(&self.scratch.args))?;
                self.scratch.work += host.take_work();
                let Some(stored) = dst.zip(result) else {
                    return Ok(());
                };
                stored
            }
            Service::ReadUnset { name, stand_in } => {
                host.read_unset(step, name, stand_in);
                self.scratch.work += Work::WORDING;
                return Ok(());
            }
            Service::Trace { range, value } => {
                host.trace(*range, self.operand(value));
                return Ok(());
            }
            Service::Fail(message) => return Err(Fault::new(message).into()),
        };
        Ok(self.store(self.base + dst.index(), value)?)
    }

    pub(super) fn store(&mut self, index: usize, value: Value) -> Result<(), Fault> {
        let Value::Str(text) = value else {
            self.words[index] = value.to_word();
            return Ok(());
        };
        self.reserve_text(index, text.len())?;
        // Sharing is free, but makes the next `+=` copy.
        self.scratch.work += Work::copying(text.len());
        self.texts[index] = Some(text);
        Ok(())
    }

    /// Accounts for the string register at `index` holding `length` bytes from now on.
    fn reserve_text(&mut self, index: usize, length: usize) -> Result<(), Fault> {
        if self.texts.len() <= index {
            self.texts.resize(index + 1, None);
        }
        let total =
            self.text_bytes - self.texts[index].as_ref().map_or(0, |old| old.len()) + length;
        if length > limits::STRING_BYTES {
            return Err(too_long());
        }
        if total > limits::ALL_STRING_BYTES {
            return Err(Fault::new(format!(
                "the program's strings take more than {} MiB together",
                limits::ALL_STRING_BYTES >> 20
            )));
        }
        self.text_bytes = total;
        Ok(())
    }

    fn join(&mut self, dst: Reg, a: &Operand, b: &Operand) -> Result<(), Fault> {
        let index = self.base + dst.index();
        self.reserve_text(index, self.text(a).len() + self.text(b).len())?;
        let is_dst =
            |operand: &Operand| matches!(operand, Operand::Register(reg, _) if *reg == dst);
        let kept = if is_dst(a) && !is_dst(b) {
            0
        } else {
            self.text(a).len()
        };
        self.scratch.work += Work::copying(kept + self.text(b).len());
        // Reusing the destination's buffer makes `s += x` cost only the length of `x`.
        let mut own = if is_dst(b) {
            None
        } else {
            self.texts[index].take_if(|old| Rc::strong_count(old) == 1)
        };
        match own.as_mut().and_then(Rc::get_mut) {
            Some(buffer) => {
                if !is_dst(a) {
                    buffer.clear();
                    buffer.shrink_to(2 * (self.text(a).len() + self.text(b).len()) + 64);
                    buffer.push_str(self.text(a));
                }
                buffer.push_str(self.text(b));
            }
            None => own = Some(Text::new([self.text(a), self.text(b)].concat())),
        }
        self.texts[index] = own;
        Ok(())
    }

    fn compose(
        &mut self,
        parts: &[Operand],
        end: LineEnd,
        booleans: Booleans,
    ) -> Result<(), Fault> {
        self.scratch.line.clear();
        for part in parts {
            self.operand(part).print(booleans, &mut self.scratch.line);
            if self.scratch.line.len() > limits::STRING_BYTES {
                return Err(too_long());
            }
        }
        self.scratch.work += Work::printing(self.scratch.line.len() + parts.len());
        let line = &mut self.scratch.line;
        match end {
            LineEnd::Ensure if !line.ends_with('\n') => line.push('\n'),
            LineEnd::UnlessSpace if !line.ends_with(['\n', ' ']) => line.push('\n'),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn operand(&self, operand: &Operand) -> Value {
        match *operand {
            Operand::Constant(ref value) => value.clone(),
            Operand::Register(reg, ty) => self.value_at(self.base + reg.index(), ty),
        }
    }

    fn text<'a>(&'a self, operand: &'a Operand) -> &'a str {
        let text = match operand {
            Operand::Constant(Value::Str(text)) => Some(text),
            Operand::Constant(_) => None,
            Operand::Register(reg, _) => self
                .texts
                .get(self.base + reg.index())
                .and_then(Option::as_ref),
        };
        text.map_or("", |text| text)
    }
}

fn too_long() -> Fault {
    Fault::new(format!(
        "this string would be longer than {} MiB",
        limits::STRING_BYTES >> 20
    ))
}
