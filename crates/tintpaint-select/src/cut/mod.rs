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
    /// Which grid pixels are inside, by their `biases`. Every link gains the `tension`, which
    /// shortens the contour.
    pub(crate) fn cut(&self, biases: &[f32], columns: usize, tension: f32) -> Vec<bool> {
        let tension = (FULL_LINK * tension) as u16;
        let is_open = |index: usize| biases[index].abs() < SETTLED;
        let mut nodes = vec![Node::default(); biases.len()];
        for (index, node) in nodes.iter_mut().enumerate().filter(|&(index, _)| is_open(index)) {
            node.bias = (FULL_LINK * biases[index]) as i32;
            for (side, (next, link)) in self.around(index, columns).into_iter().enumerate() {
                if link == 0 {
                    continue;
                } else if is_open(next) {
                    node.links[side] = link + tension;
                } else {
                    node.bias +=
                        i32::from(link + tension) * if biases[next] > 0.0 { 1 } else { -1 };
                }
            }
        }
        let mut inside = min_cut(nodes, columns);
        for (index, is_inside) in inside.iter_mut().enumerate() {
            *is_inside = if is_open(index) { *is_inside } else { biases[index] > 0.0 };
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Of all the cheapest cuts, it is the one with the most inside.
    #[test]
    fn the_cut_is_the_best_of_all_that_there_are() {
        let mut random = fastrand::Rng::with_seed(1);
        for (columns, rows) in [(4, 3), (3, 4), (1, 9), (9, 1)].into_iter().cycle().take(400) {
            let len = columns * rows;
            let mut link = |has_neighbor: bool| u16::from(has_neighbor) * 512 * random.u16(..5);
            let right = Vec::from_iter((0..len).map(|index| link((index + 1) % columns != 0)));
            let below = Vec::from_iter((0..len).map(|index| link(index + columns < len)));
            let links = Links([right, below]);
            let biases = Vec::from_iter((0..len).map(|_| f32::from(random.i8(-7..=7)) / 8.0));
            let cost = |inside: &u32| {
                let has = |index: usize| i32::from(inside >> index & 1 == 1);
                let of_pixel = |index: usize| {
                    let around = links.around(index, columns).into_iter();
                    let cut = around.filter(|&(next, link)| link > 0 && has(next) == 0);
                    let cut: i32 = cut.map(|(_, link)| i32::from(link)).sum();
                    has(index) * (cut - (FULL_LINK * biases[index]) as i32)
                };
                ((0..len).map(of_pixel).sum::<i32>(), inside.count_zeros())
            };
            let best = (0..1 << len).min_by_key(cost).unwrap();
            let expected = Vec::from_iter((0..len).map(|index| best >> index & 1 == 1));
            assert_eq!(links.cut(&biases, columns, 0.0), expected);
        }
    }
}
