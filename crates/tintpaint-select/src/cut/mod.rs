//! A graph cut (Boykov and Jolly, 2001), which moves a contour out of smooth shading and onto edges.
//!
//! ```text
//! each grid pixel has a bias for or against the part, and a link to each neighbour
//! find the part for which the biases that are overruled and the links that are cut cost least
//! ```

mod flow;
mod links;

use flow::{Node, min_cut};
pub(crate) use links::{FULL_LINK, Links};

/// A bias of this size, in full links, settles a grid pixel: it is left out of the graph.
pub(crate) const SETTLED: f32 = 1.0;

pub(crate) struct Contact {
    pub(crate) length: f32,
    /// The mean link: from 0 along an edge, to 1 in smooth shading.
    pub(crate) softness: f32,
}

impl Links {
    /// Which grid pixels are inside, by their `biases`.
    pub(crate) fn cut(&self, biases: &[f32], columns: usize) -> Vec<bool> {
        let mut inside: Vec<bool> = biases.iter().map(|&bias| bias > 0.0).collect();
        let open: Vec<usize> = (0..biases.len()).filter(|&at| biases[at].abs() < SETTLED).collect();
        let mut places = vec![u32::MAX; biases.len()];
        (0..).zip(&open).for_each(|(place, &index)| places[index] = place);
        let node = |&index: &usize| {
            let mut node = Node { bias: (FULL_LINK * biases[index]) as i32, ..Node::default() };
            for (side, (next, link)) in self.around(index, columns).into_iter().enumerate() {
                if link == 0 {
                    continue;
                } else if places[next] != u32::MAX {
                    node.links[side] = link;
                    node.neighbors[side] = places[next];
                } else {
                    node.bias += i32::from(link) * if inside[next] { 1 } else { -1 };
                }
            }
            node
        };
        let sides = min_cut(open.iter().map(node).collect());
        open.iter().zip(sides).for_each(|(&index, side)| inside[index] = side);
        inside
    }

    /// Where some `pixels` meet the `others`.
    pub(crate) fn contact(&self, pixels: &[usize], others: &[bool], columns: usize) -> Contact {
        let (mut length, mut links) = (0.0, 0.0);
        for (next, link) in pixels.iter().flat_map(|&index| self.around(index, columns)) {
            if link > 0 && others[next] {
                length += 1.0;
                links += f32::from(link) / FULL_LINK;
            }
        }
        Contact { length, softness: links / f32::max(length, 1.0) }
    }

    /// The grid pixels on the right, below, on the left and above, each with its link. That is 0
    /// where there is none.
    pub(crate) fn around(&self, index: usize, columns: usize) -> [(usize, u16); 4] {
        let (left, above) = (index.wrapping_sub(1), index.wrapping_sub(columns));
        let link = |axis: usize, index: usize| self.0[axis].get(index).copied().unwrap_or(0);
        [
            (index + 1, link(0, index)),
            (index + columns, link(1, index)),
            (left, link(0, left)),
            (above, link(1, above)),
        ]
    }
}
