//! Disjoint sets of parts, each with a representative that does not depend on the union-find's internals.

use petgraph::unionfind::UnionFind;

/// Disjoint groups, each with a representative. The representatives set the order of stations, and so the direction of
/// services. They are therefore chosen here: a merged group keeps that of its larger half.
pub struct Groups {
    sets: UnionFind<usize>,
    /// The groups, indexed by the root of their set.
    by_root: Vec<Group>,
}

#[derive(Clone, Copy)]
struct Group {
    representative: usize,
    size: usize,
}

impl Groups {
    pub fn new(members: usize) -> Self {
        let by_root = (0..members).map(|member| Group { representative: member, size: 1 }).collect();
        Self { sets: UnionFind::new(members), by_root }
    }

    /// Returns the member that stands for the group of `member`.
    pub fn representative(&self, member: usize) -> usize {
        self.by_root[self.sets.find(member)].representative
    }

    /// Merges the groups of `a` and `b`, and returns whether they were different.
    pub fn merge(&mut self, a: usize, b: usize) -> bool {
        let group_a = self.by_root[self.sets.find(a)];
        let group_b = self.by_root[self.sets.find(b)];
        if !self.sets.union(a, b) {
            return false;
        }
        let larger = if group_a.size >= group_b.size { group_a } else { group_b };
        self.by_root[self.sets.find(a)] = Group { size: group_a.size + group_b.size, ..larger };
        true
    }

    /// Returns the members of each group, in order of their first.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.sets.len()];
        for member in 0..self.sets.len() {
            groups[self.sets.find(member)].push(member);
        }
        groups.retain(|group| !group.is_empty());
        groups.sort_by_key(|group| group[0]);
        groups
    }
}
