//! Disjoint sets.

use crate::import::ranking::ranked;

pub struct Groups {
    parent: Vec<usize>,
    size: Vec<usize>,
}

impl Groups {
    pub fn new(members: usize) -> Self {
        Self { parent: (0..members).collect(), size: vec![1; members] }
    }

    /// The member that stands for the group of `member`.
    pub fn of(&self, mut member: usize) -> usize {
        while self.parent[member] != member {
            member = self.parent[member];
        }
        member
    }

    /// Whether the two were apart.
    pub fn unite(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.of(a), self.of(b));
        if a != b {
            let (large, small) = if self.size[a] >= self.size[b] { (a, b) } else { (b, a) };
            self.parent[small] = large;
            self.size[large] += self.size[small];
        }
        a != b
    }

    /// The members of each group, in order of their first.
    pub fn all(&self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.parent.len()];
        (0..self.parent.len()).for_each(|member| groups[self.of(member)].push(member));
        groups.retain(|group| !group.is_empty());
        ranked(groups, |group| group[0] as f64)
    }
}
