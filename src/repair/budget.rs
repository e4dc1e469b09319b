//! A limit on the search for repairs.

/// What the search may still do, in bytes compiled. It grows with the text, so that the whole
/// check stays linear. It is counted and not timed, so the messages are the same everywhere.
pub struct Budget(usize);

impl Budget {
    pub fn for_text(text: &str) -> Budget {
        Budget(1_500_000 + 4 * text.len())
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// False if there was nothing left.
    pub fn spend(&mut self, bytes: usize) -> bool {
        // However short a text is, a trial has a price.
        let left = self.0.saturating_sub(bytes + 20);
        std::mem::replace(&mut self.0, left) > 0
    }
}
