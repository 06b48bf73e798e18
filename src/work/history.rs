//! Undo and redo.

/// The states before and after the present one, which its owner holds.
#[derive(Clone, Debug)]
pub struct History<T> {
    past: Vec<T>,
    undone: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: Vec::new(), undone: Vec::new() }
    }
}

impl<T> History<T> {
    /// Takes the state that a change is about to replace.
    pub fn record(&mut self, before: T) {
        self.past.push(before);
        self.undone.clear();
    }

    pub fn states(&self) -> impl Iterator<Item = &T> {
        self.past.iter().chain(&self.undone)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// Returns the state to go back to.
    pub fn undo(&mut self, present: T) -> Option<T> {
        let earlier = self.past.pop()?;
        self.undone.push(present);
        Some(earlier)
    }

    pub fn redo(&mut self, present: T) -> Option<T> {
        let later = self.undone.pop()?;
        self.past.push(present);
        Some(later)
    }
}
