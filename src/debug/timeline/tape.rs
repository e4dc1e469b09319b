//! A list that knows what has changed in it, so that only that need be written down.

use std::cell::Cell;
use std::ops::Deref;

#[derive(Clone)]
pub struct Tape<T> {
    items: Vec<T>,
    /// The first index that may differ since [`Tape::take_news`] was last called.
    first_new: Cell<Option<usize>>,
}

impl<T> Tape<T> {
    pub fn push(&mut self, item: T) {
        self.edit_from(self.len()).push(item);
    }

    /// The items before `index` must stay as they are.
    pub fn edit_from(&mut self, index: usize) -> &mut Vec<T> {
        let first = self.first_new.get().unwrap_or(self.len());
        self.first_new.set(Some(first.min(index)));
        &mut self.items
    }

    /// Removes the items from `index` on, if there are any.
    pub fn cut(&mut self, index: usize) -> Vec<T> {
        let index = index.min(self.len());
        self.edit_from(index).split_off(index)
    }

    /// The index from which the list has changed, if it has.
    pub fn take_news(&self) -> Option<usize> {
        self.first_new.take()
    }
}

impl<T> Deref for Tape<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> From<Vec<T>> for Tape<T> {
    fn from(items: Vec<T>) -> Tape<T> {
        Tape {
            items,
            first_new: Cell::new(Some(0)),
        }
    }
}
