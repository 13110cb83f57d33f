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
        let lower = |own: &mut f32, other: f32| *own = if other < *own { other } else { *own };
        for pass in 0..2 * passes {
            let mut last: Option<usize> = None;
            for nth in 0..self.rows {
                let start = columns * if pass % 2 == 0 { nth } else { self.rows - 1 - nth };
                if let Some(last) = last {
                    for x in 0..columns {
                        let through = distances[last + x] + down[start.min(last) + x];
                        lower(&mut distances[start + x], through);
                    }
                }
                let (row, right) = (&mut distances[start..][..columns], &right[start..][..columns]);
                for x in 1..columns {
                    let through = row[x - 1] + right[x - 1];
                    lower(&mut row[x], through);
                }
                for x in (1..columns).rev() {
                    let through = row[x] + right[x - 1];
                    lower(&mut row[x - 1], through);
                }
                last = Some(start);
            }
        }
    }
}
