//! Carries out a [`Service`], and answers a guard's [`Probe`].

use super::frames::Registers;
use super::texts::{Part, Texts, too_long};
use crate::value::{LineEnd, Step, Type, Value};
use crate::vm::image::Answer;
use crate::vm::trap::{Probe, TextSource};
use crate::vm::{Code, Host, Image, Interrupt, Operand, Reg, Service, ServiceId, Storage, Work};
use crate::world::{Args, Fault};

/// Buffers that spare an allocation per service. They hold nothing between two.
#[derive(Default)]
pub(super) struct Scratch {
    line: String,
    args: Vec<Value>,
}

/// All that a run needs besides its numbers.
pub(super) struct Server<'a> {
    pub code: &'a Code,
    pub image: &'a Image,
    pub host: &'a mut dyn Host,
    pub texts: &'a mut Texts,
    pub scratch: &'a mut Scratch,
    pub work: &'a mut Work,
    /// The step that takes the work past this is the last.
    pub most_work: Work,
    /// Why the last service could not be done.
    pub interrupt: Option<Interrupt>,
}

/// The call that asks for a service.
#[derive(Clone, Copy)]
pub(super) struct Client<'a> {
    pub regs: Registers<'a>,
    pub base: usize,
}

impl Server<'_> {
    /// False if it was interrupted.
    #[inline(never)]
    pub fn serve(&mut self, id: ServiceId, client: Client<'_>, step: Step) -> bool {
        match self.carry_out(self.code.service(id), client, step) {
            Ok(work) => *self.work += Work::SERVICE + work,
            Err(interrupt) => self.interrupt = Some(interrupt),
        }
        self.interrupt.is_none()
    }

    /// `None` if only the debugger can tell.
    pub fn probe(&mut self, index: u32, client: Client<'_>) -> Option<u64> {
        let is_fresh = |it: &Answer| it.work == *self.work && it.base == client.base;
        match self.image.probes.get(index as usize)?.1.get() {
            Some(answer) if is_fresh(&answer) => Some(answer.word),
            _ => self.probe_again(index, client),
        }
    }

    #[inline(never)]
    fn probe_again(&mut self, index: u32, client: Client<'_>) -> Option<u64> {
        let (probe, known) = &self.image.probes[index as usize];
        let word = match probe {
            Probe::TextsEqual(a, b) => {
                let [a, b] = [a, b].map(|source| match source {
                    TextSource::Constant(text) => text,
                    TextSource::Register(place) => {
                        self.texts.read(Part::Register(client.index(*place)))
                    }
                });
                u64::from(a == b)
            }
            Probe::World(primitive, args) => {
                self.gather(args, client);
                let value = self.host.peek(*primitive, Args(&self.scratch.args));
                value.filter(|value| value.ty() != Type::Str)?.to_word()
            }
        };
        known.set(probe.is_steady().then_some(Answer {
            word,
            base: client.base,
            work: *self.work,
        }));
        Some(word)
    }

    /// Returns what it has cost, beyond what any service does.
    fn carry_out(
        &mut self,
        service: &Service,
        client: Client<'_>,
        step: Step,
    ) -> Result<Work, Interrupt> {
        Ok(match service {
            Service::CopyText { dst, src } => self.store(*dst, self.value(src, client), client)?,
            Service::GetGlobalText { dst, global } => {
                let text = Value::Str(self.texts.shared(global.index()));
                self.store(Storage::Local(*dst), text, client)?
            }
            Service::Join { dst, a, b } => self.join(*dst, a, b, client)?,
            Service::TextsEqual { dst, a, b } => {
                let [a, b] = [a, b].map(|it| self.texts.read(client.part(it)));
                client.regs.set(*dst, u64::from(a == b));
                Work::copying(a.len())
            }
            Service::Print { dst, parts, end } => {
                let work = self.compose(parts, *end, client)?;
                let Some(dst) = dst else {
                    self.host.print(step, &self.scratch.line);
                    return Ok(work);
                };
                let line = Value::text(&self.scratch.line);
                work + self.store(Storage::Local(*dst), line, client)?
            }
            Service::Read { dst, name, ty } => {
                let value = self.host.read(step, name, *ty)?;
                self.store(Storage::Local(*dst), value, client)?
            }
            Service::World {
                dst,
                primitive,
                args,
            } => {
                self.gather(args, client);
                let args = Args(&self.scratch.args);
                let result = self.host.perform(step, *primitive, args)?;
                let work = Work::PRIMITIVE + self.host.take_work();
                match dst.zip(result) {
                    Some((dst, value)) => work + self.store(Storage::Local(dst), value, client)?,
                    None => work,
                }
            }
            Service::ReadUnset { name, stand_in } => {
                self.host.read_unset(step, name, stand_in);
                Work::WORDING
            }
            Service::Trace { range, value } => {
                self.host.trace(*range, self.value(value, client));
                Work::default()
            }
            Service::Fail(message) => return Err(Fault::new(message).into()),
        })
    }

    /// Only a string can go to a global.
    fn store(&mut self, dst: Storage, value: Value, client: Client<'_>) -> Result<Work, Fault> {
        let Value::Str(text) = value else {
            client.regs.set(dst.reg(), value.to_word());
            return Ok(Work::default());
        };
        // Sharing is free, but makes the next `+=` copy.
        let work = Work::copying(text.len());
        self.texts.set(client.index(dst), text).map(|()| work)
    }

    fn join(
        &mut self,
        dst: Reg,
        a: &Operand,
        b: &Operand,
        client: Client<'_>,
    ) -> Result<Work, Fault> {
        let is_dst = |it: &Operand| matches!(it, Operand::Register(reg, _) if *reg == dst);
        let is_appending = is_dst(a) && !is_dst(b);
        let (a, b) = (client.part(a), client.part(b));
        let moved = if is_appending { "" } else { self.texts.read(a) };
        let work = Work::copying(moved.len() + self.texts.read(b).len());
        let dst = client.index(Storage::Local(dst));
        self.texts.join(dst, a, b).map(|()| work)
    }

    fn compose(
        &mut self,
        parts: &[Operand],
        end: LineEnd,
        client: Client<'_>,
    ) -> Result<Work, Fault> {
        self.scratch.line.clear();
        for part in parts {
            self.value(part, client)
                .print(self.code.booleans, &mut self.scratch.line);
            if self.scratch.line.len() > crate::limits::STRING_BYTES {
                return Err(too_long());
            }
        }
        let line = &mut self.scratch.line;
        let work = Work::printing(line.len() + parts.len());
        match end {
            LineEnd::Ensure if !line.ends_with('\n') => line.push('\n'),
            LineEnd::UnlessSpace if !line.ends_with(['\n', ' ']) => line.push('\n'),
            _ => {}
        }
        Ok(work)
    }

    fn gather(&mut self, args: &[Operand], client: Client<'_>) {
        self.scratch.args.clear();
        for arg in args {
            let value = self.value(arg, client);
            self.scratch.args.push(value);
        }
    }

    fn value(&self, operand: &Operand, client: Client<'_>) -> Value {
        match *operand {
            Operand::Constant(ref value) => value.clone(),
            Operand::Register(reg, Type::Str) => {
                Value::Str(self.texts.shared(client.index(Storage::Local(reg))))
            }
            Operand::Register(reg, ty) => Value::from_word(client.regs.word(reg), ty),
        }
    }
}

impl Client<'_> {
    fn index(self, place: Storage) -> usize {
        match place {
            Storage::Local(reg) => self.base + reg.index(),
            Storage::Global(reg) => reg.index(),
        }
    }

    fn part(self, operand: &Operand) -> Part<'_> {
        match operand {
            Operand::Constant(Value::Str(text)) => Part::Constant(text),
            Operand::Constant(_) => Part::Constant(""),
            Operand::Register(reg, _) => Part::Register(self.index(Storage::Local(*reg))),
        }
    }
}
