//! A list that only grows, and that costs nothing to clone.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

/// Clones share one buffer and each sees its own prefix. A replay appends what is there already,
/// and so only lengthens its prefix; a run that goes another way takes a copy.
#[derive(Debug)]
pub struct Record<T> {
    shared: Rc<RefCell<Vec<T>>>,
    len: usize,
}

impl<T: Clone + PartialEq> Record<T> {
    pub fn append(&mut self, items: &[T]) {
        let mut shared = self.shared.borrow_mut();
        let known = &shared[self.len..];
        let overlap = known.len().min(items.len());
        if known[..overlap] == items[..overlap] {
            shared.extend_from_slice(&items[overlap..]);
        } else {
            let own = [&shared[..self.len], items].concat();
            drop(shared);
            self.shared = Rc::new(RefCell::new(own));
        }
        self.len += items.len();
    }

    pub fn items(&self) -> Ref<'_, [T]> {
        Ref::map(self.shared.borrow(), |shared| &shared[..self.len])
    }

    pub fn len(&self) -> usize {
        self.len
    }
}

impl<T> Clone for Record<T> {
    fn clone(&self) -> Self {
        Record {
            shared: self.shared.clone(),
            len: self.len,
        }
    }
}

impl<T> Default for Record<T> {
    fn default() -> Self {
        Record {
            shared: Rc::default(),
            len: 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clone_that_goes_another_way_leaves_the_first_alone() {
        let mut first = Record::default();
        first.append(b"ab");
        let (mut replay, mut other) = (first.clone(), first.clone());
        first.append(b"cd");
        replay.append(b"cde");
        other.append(b"cx");
        assert_eq!(&*first.items(), b"abcd");
        assert_eq!(&*replay.items(), b"abcde");
        assert_eq!(&*other.items(), b"abcx");
        assert!(Rc::ptr_eq(&first.shared, &replay.shared));
    }
}
