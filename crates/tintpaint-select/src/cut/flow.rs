//! The minimum cut of a grid, by Hochbaum's pseudoflow algorithm (2008), highest label first.
//!
//! ```text
//! each node starts as a tree of its own, with its bias: an excess of flow if it leans inside, and a
//! deficit if outside; a label is a lower bound on the distance to a deficit
//! take the root with an excess that has the highest label:
//!     if its tree has a link with room to a lower label: hang the tree from there, and push the
//!         excess to the new root; where a link fills up, the tree splits
//!     otherwise raise its labels
//! what can still reach a deficit in the end is outside
//! ```
//!
//! Biases are faint and spread wide, and a tree gathers many of them in one push. All numbers are
//! whole, and any maximum flow gives this cut, so every platform finds the same.

/// The label of a node that can reach no deficit.
const CUT_OFF: u32 = u32::MAX;
/// The side of a root's parent.
const NO_PARENT: u8 = 4;

/// A grid pixel. Its sides are the right, below, the left and above, so opposites are two apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// What it costs to leave it outside. If negative, the same for taking it inside.
    pub(super) bias: i32,
    /// What it costs to part it from the neighbour on each side. It is 0 where there is none.
    pub(super) links: [u16; 4],
}

struct Forest {
    nodes: Vec<Node>,
    columns: usize,
    labels: Vec<u32>,
    /// For each node, the side of its parent.
    parents: Vec<u8>,
    /// For each label, how many nodes have it, and the roots among them that have an excess.
    levels: Vec<(usize, Vec<usize>)>,
    /// No such root has a higher label.
    highest: usize,
}

/// Which `nodes` lie inside.
pub(super) fn min_cut(nodes: Vec<Node>, columns: usize) -> Vec<bool> {
    let (labels, parents) = (vec![0; nodes.len()], vec![NO_PARENT; nodes.len()]);
    let levels = vec![(0, Vec::new())];
    let mut forest = Forest { nodes, columns, labels, parents, levels, highest: 0 };
    for at in 0..forest.nodes.len() {
        // A node with no link takes no part, and must not hide a gap in the labels.
        if forest.nodes[at].links == [0; 4] {
            continue;
        }
        forest.levels[0].0 += 1;
        if forest.nodes[at].bias > 0 {
            forest.raise(at);
            forest.wake(at);
        }
    }
    let mut stack = Vec::new();
    while let Some(root) = forest.next_root() {
        // No path leads across a gap in the labels.
        if forest.highest > 0 && forest.levels[forest.highest - 1].0 == 0 {
            forest.cut_off(root, &mut stack);
        } else if let Some((at, side)) = forest.find_way_down(root, &mut stack) {
            forest.hang(at, side);
            forest.push(root);
        } else {
            forest.wake(root);
        }
    }
    forest.inside()
}

impl Forest {
    fn neighbor(&self, at: usize, side: u8) -> usize {
        let step = if side & 1 == 0 { 1 } else { self.columns };
        if side < 2 { at + step } else { at.wrapping_sub(step) }
    }

    fn child(&self, at: usize, side: u8) -> Option<usize> {
        let next = self.neighbor(at, side);
        (self.parents.get(next) == Some(&(side ^ 2))).then_some(next)
    }

    fn raise(&mut self, at: usize) {
        let label = self.labels[at] as usize;
        if label + 1 == self.levels.len() {
            self.levels.push((0, Vec::new()));
        }
        self.labels[at] += 1;
        self.levels[label].0 -= 1;
        self.levels[label + 1].0 += 1;
    }

    /// Hears of a `root` with an excess.
    fn wake(&mut self, root: usize) {
        let label = self.labels[root] as usize;
        self.levels[label].1.push(root);
        self.highest = self.highest.max(label);
    }

    fn next_root(&mut self) -> Option<usize> {
        while self.levels[self.highest].1.is_empty() {
            self.highest = self.highest.checked_sub(1)?;
        }
        self.levels[self.highest].1.pop()
    }

    /// Searches the nodes of a tree that have the label of its `root`, depth first, for a side with
    /// room to a lower one. Those that have none at or below them are raised. The `stack` holds the
    /// path, with the next side of each node.
    fn find_way_down(&mut self, root: usize, stack: &mut Vec<(usize, u8)>) -> Option<(usize, u8)> {
        let label = self.labels[root];
        stack.clear();
        stack.push((root, 0));
        while let Some((at, first)) = stack.pop() {
            let leads_down = |&side: &u8| {
                self.nodes[at].links[usize::from(side)] > 0
                    && self.labels[self.neighbor(at, side)] < label
            };
            if first == 0
                && let Some(side) = (0..4).find(leads_down)
            {
                return Some((at, side));
            }
            let level_child = |side: u8| {
                Some((side, self.child(at, side).filter(|&child| self.labels[child] == label)?))
            };
            match (first..4).find_map(level_child) {
                Some((side, child)) => stack.extend([(at, side + 1), (child, 0)]),
                None => self.raise(at),
            }
        }
        None
    }

    /// Gives a node the parent on this `side`, and turns the path to its old root around.
    fn hang(&mut self, mut at: usize, mut side: u8) {
        loop {
            let old = std::mem::replace(&mut self.parents[at], side);
            if old == NO_PARENT {
                return;
            }
            (at, side) = (self.neighbor(at, old), old ^ 2);
        }
    }

    /// Sends the excess of a node toward its root.
    fn push(&mut self, mut at: usize) {
        let mut flow = 0;
        while self.nodes[at].bias > 0 && self.parents[at] != NO_PARENT {
            let (side, parent) =
                (usize::from(self.parents[at]), self.neighbor(at, self.parents[at]));
            flow = self.nodes[at].bias.min(i32::from(self.nodes[at].links[side]));
            self.nodes[at].bias -= flow;
            self.nodes[at].links[side] -= flow as u16;
            self.nodes[parent].links[side ^ 2] += flow as u16;
            self.nodes[parent].bias += flow;
            if self.nodes[at].bias > 0 {
                self.parents[at] = NO_PARENT;
                self.wake(at);
            }
            at = parent;
        }
        if (1..=flow).contains(&self.nodes[at].bias) {
            self.wake(at);
        }
    }

    fn cut_off(&mut self, root: usize, stack: &mut Vec<(usize, u8)>) {
        stack.clear();
        stack.push((root, 0));
        while let Some((at, _)) = stack.pop() {
            self.levels[self.labels[at] as usize].0 -= 1;
            self.labels[at] = CUT_OFF;
            stack.extend((0..4).filter_map(|side| Some((self.child(at, side)?, 0))));
        }
    }

    /// A search from the deficits, against the links that have room.
    fn inside(&self) -> Vec<bool> {
        let mut inside = Vec::from_iter(self.nodes.iter().map(|node| node.bias >= 0));
        let mut stack = Vec::new();
        for deficit in (0..self.nodes.len()).filter(|&at| self.nodes[at].bias < 0) {
            stack.push(deficit);
            while let Some(at) = stack.pop() {
                for (side, next) in (0..4).map(|side| (side, self.neighbor(at, side))) {
                    if inside.get(next) == Some(&true)
                        && self.nodes[next].links[usize::from(side ^ 2)] > 0
                    {
                        inside[next] = false;
                        stack.push(next);
                    }
                }
            }
        }
        inside
    }
}
