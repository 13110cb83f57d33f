//! Connected pieces of the grid, and the cheapest paths over it.

use super::grid::Grid;

impl Grid {
    /// Calls `visit` with each 8-connected component of the `chosen` grid pixels.
    pub(crate) fn components(self, mut chosen: Vec<bool>, visit: &mut dyn FnMut(&[usize])) {
        let mut component = Vec::new();
        for start in 0..chosen.len() {
            if !std::mem::take(&mut chosen[start]) {
                continue;
            }
            component.clear();
            component.push(start);
            let mut done = 0;
            while let Some(&index) = component.get(done) {
                done += 1;
                self.around(index, 1).for_each(|near| {
                    if std::mem::take(&mut chosen[near]) {
                        component.push(near);
                    }
                });
            }
            visit(&component);
        }
    }

    /// The grid pixel that lies deepest inside the `chosen`, and away from the image's border.
    pub(crate) fn innermost(self, chosen: &dyn Fn(usize) -> bool) -> usize {
        let depths = self.distances(|index| !chosen(index));
        let depth = |&index: &usize| {
            let (x, y) = self.place(index);
            usize::from(depths[index]).min(1 + x.min(y)).min(self.columns - x).min(self.rows - y)
        };
        (0..depths.len()).filter(|&index| depths[index] > 0).max_by_key(depth).unwrap_or(0)
    }

    /// For each grid pixel, whether there are `members` on its left and right, above and below.
    pub(crate) fn surrounded_by(self, members: &[bool]) -> Vec<bool> {
        let mut spans = vec![(usize::MAX, 0); self.columns];
        for (y, row) in members.chunks(self.columns).enumerate() {
            for (span, _) in spans.iter_mut().zip(row).filter(|(_, is_member)| **is_member) {
                *span = (span.0.min(y), y);
            }
        }
        let mut surrounded = vec![false; members.len()];
        for (y, row) in members.chunks(self.columns).enumerate() {
            let Some(first) = row.iter().position(|&is_member| is_member) else { continue };
            for x in first..row.iter().rposition(|&is_member| is_member).unwrap_or(first) {
                surrounded[y * self.columns + x] = (spans[x].0..spans[x].1).contains(&y);
            }
        }
        surrounded
    }

    /// Lowers each of the `distances` to that of a neighbour plus the cost of the step, which is in
    /// `steps` for the way right and the way down. A path may turn back once for each of the
    /// `passes`: the raster scan of the geodesic distance transform (Toivanen, 1996).
    pub(crate) fn relax(self, distances: &mut [f32], [right, down]: [&[f32]; 2], passes: usize) {
        let columns = self.columns;
        for pass in 0..2 * passes {
            let mut last: Option<usize> = None;
            for nth in 0..self.rows {
                let start = columns * if pass % 2 == 0 { nth } else { self.rows - 1 - nth };
                let mut is_stale = pass == 0;
                if let Some(last) = last {
                    let top = start.min(last);
                    let (upper, lower) = distances[top..][..2 * columns].split_at_mut(columns);
                    let (row, other) = if start == top { (upper, lower) } else { (lower, upper) };
                    for ((own, other), step) in row.iter_mut().zip(other).zip(&down[top..]) {
                        is_stale |= *other + step < *own;
                        *own = lesser(*own, *other + step);
                    }
                }
                if is_stale {
                    relax_row(&mut distances[start..][..columns], &right[start..][..columns - 1]);
                }
                last = Some(start);
            }
        }
    }
}

/// To the right and back, over the `steps` between its `distances`.
fn relax_row(distances: &mut [f32], steps: &[f32]) {
    let mut last = distances[0];
    for (own, step) in distances[1..].iter_mut().zip(steps) {
        last = lesser(*own, last + step);
        *own = last;
    }
    for (own, step) in distances.iter_mut().zip(steps).rev() {
        last = lesser(*own, last + step);
        *own = last;
    }
}

/// One instruction, unlike [`f32::min`].
fn lesser(own: f32, other: f32) -> f32 {
    if other < own { other } else { own }
}
