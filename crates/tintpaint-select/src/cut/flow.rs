//! The minimum cut of a grid, by push-relabel (Goldberg and Tarjan, 1988).
//!
//! ```text
//! each node starts with its bias: an excess of flow if it leans inside, and a deficit if outside
//! push excess downhill over links with room, where height is the distance to the nearest deficit
//! what can still reach a deficit in the end is outside
//! ```
//!
//! All numbers are whole, so every platform finds the same cut.

use std::collections::VecDeque;

const UNREACHABLE: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// What it costs to leave it outside. If negative, the same for taking it inside.
    pub(super) bias: i32,
    /// What it costs to part it from each neighbour. Opposite sides are two apart.
    pub(super) links: [u16; 4],
    pub(super) neighbors: [u32; 4],
}

impl Default for Node {
    fn default() -> Self {
        Self { bias: 0, links: [0; 4], neighbors: [u32::MAX; 4] }
    }
}

/// Which `nodes` lie inside.
pub(super) fn min_cut(mut nodes: Vec<Node>) -> Vec<bool> {
    let (mut heights, mut queue) = (vec![0; nodes.len()], VecDeque::new());
    loop {
        measure_heights(&nodes, &mut heights);
        queue.clear();
        queue
            .extend((0..nodes.len()).filter(|&at| nodes[at].bias > 0 && heights[at] < UNREACHABLE));
        if queue.is_empty() {
            return heights.into_iter().map(|height| height == UNREACHABLE).collect();
        }
        // Local relabelling lets the heights go stale, so they are measured again now and then.
        for _ in 0..nodes.len() {
            let Some(at) = queue.pop_front() else { break };
            let mut lowest = UNREACHABLE;
            for side in 0..4 {
                let (room, next) =
                    (i32::from(nodes[at].links[side]), nodes[at].neighbors[side] as usize);
                if room == 0 {
                    continue;
                }
                let flow = if heights[next] < heights[at] { nodes[at].bias.min(room) } else { 0 };
                if flow > 0 {
                    nodes[at].bias -= flow;
                    nodes[at].links[side] -= flow as u16;
                    nodes[next].links[side ^ 2] += flow as u16;
                    nodes[next].bias += flow;
                    if (1..=flow).contains(&nodes[next].bias) {
                        queue.push_back(next);
                    }
                }
                if flow < room {
                    lowest = lowest.min(heights[next]);
                }
            }
            if nodes[at].bias > 0 {
                heights[at] = (lowest + 1).min(UNREACHABLE);
                if heights[at] < UNREACHABLE {
                    queue.push_back(at);
                }
            }
        }
    }
}

/// A breadth-first search from the deficits, against the links that have room.
fn measure_heights(nodes: &[Node], heights: &mut [u32]) {
    let mut found = Vec::new();
    for (at, (node, height)) in nodes.iter().zip(&mut *heights).enumerate() {
        *height = if node.bias < 0 { 0 } else { UNREACHABLE };
        if node.bias < 0 {
            found.push(at);
        }
    }
    let mut done = 0;
    while let Some(&at) = found.get(done) {
        done += 1;
        for (side, next) in nodes[at].neighbors.map(|next| next as usize).into_iter().enumerate() {
            if heights.get(next) == Some(&UNREACHABLE) && nodes[next].links[side ^ 2] > 0 {
                heights[next] = heights[at] + 1;
                found.push(next);
            }
        }
    }
}
