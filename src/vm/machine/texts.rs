//! The string registers, and the limits on what they hold.

use std::rc::Rc;

use crate::limits;
use crate::value::Text;
use crate::world::Fault;

/// They are numbered from the main program's base, and go up to the highest that has been used.
#[derive(Default)]
pub(super) struct Texts {
    all: Vec<Option<Text>>,
    bytes: usize,
}

/// One side of a join.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Constant(&'a str),
    Register(usize),
}

impl Texts {
    pub fn get(&self, index: usize) -> Option<&Text> {
        self.all.get(index)?.as_ref()
    }

    pub fn shared(&self, index: usize) -> Text {
        self.get(index).cloned().unwrap_or_default()
    }

    pub fn read<'a>(&'a self, part: Part<'a>) -> &'a str {
        match part {
            Part::Constant(text) => text,
            Part::Register(index) => self.get(index).map_or("", |text| text),
        }
    }

    pub fn set(&mut self, index: usize, text: Text) -> Result<(), Fault> {
        self.reserve(index, text.len())?;
        self.all[index] = Some(text);
        Ok(())
    }

    /// Reuses the destination's buffer where it can, so `s += x` costs only the length of `x`.
    pub fn join(&mut self, dst: usize, a: Part<'_>, b: Part<'_>) -> Result<(), Fault> {
        let length = self.read(a).len() + self.read(b).len();
        self.reserve(dst, length)?;
        let is_dst = |part| matches!(part, Part::Register(index) if index == dst);
        let is_doubling = is_dst(a) && is_dst(b);
        let mut own = self.all[dst].take_if(|old| Rc::strong_count(old) == 1 && !is_doubling);
        match own.as_mut().and_then(Rc::get_mut) {
            Some(buffer) if is_dst(a) => buffer.push_str(self.read(b)),
            Some(buffer) if is_dst(b) => buffer.insert_str(0, self.read(a)),
            Some(buffer) => {
                buffer.clear();
                buffer.shrink_to(2 * length + 64);
                buffer.extend([self.read(a), self.read(b)]);
            }
            None => {
                // A string that is joined once usually grows further.
                let mut buffer = String::with_capacity(length.max(56));
                buffer.extend([self.read(a), self.read(b)]);
                own = Some(Text::new(buffer));
            }
        }
        self.all[dst] = own;
        Ok(())
    }

    /// Whether the registers below `top` hold the same.
    pub fn agree(&self, other: &Texts, top: usize) -> bool {
        let used = self.all.len().max(other.all.len());
        (0..top.min(used)).all(|index| self.get(index) == other.get(index))
    }

    /// Roughly the bytes that a clone keeps alive.
    pub fn weight(&self) -> usize {
        8 * self.all.len() + self.bytes
    }

    /// As `clone_from` would, with the buffer that it has.
    pub fn copy(&mut self, other: &Texts) {
        self.all.clone_from(&other.all);
        self.bytes = other.bytes;
    }

    /// Accounts for the register at `index` holding `length` bytes from now on.
    fn reserve(&mut self, index: usize, length: usize) -> Result<(), Fault> {
        if self.all.len() <= index {
            self.all.resize(index + 1, None);
        }
        let total = self.bytes - self.get(index).map_or(0, |old| old.len()) + length;
        if length > limits::STRING_BYTES {
            return Err(too_long());
        }
        if total > limits::ALL_STRING_BYTES {
            return Err(too_many());
        }
        self.bytes = total;
        Ok(())
    }
}

#[cold]
pub(super) fn too_long() -> Fault {
    Fault::new(format!(
        "this string would be longer than {} MiB",
        limits::STRING_BYTES >> 20
    ))
}

#[cold]
fn too_many() -> Fault {
    Fault::new(format!(
        "the program's strings take more than {} MiB together",
        limits::ALL_STRING_BYTES >> 20
    ))
}
