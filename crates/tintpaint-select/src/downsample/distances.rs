//! How far each grid pixel lies from some others.

use super::grid::Grid;

impl Grid {
    /// The chessboard distance transform: from each grid pixel to the nearest that `is_origin`.
    pub(crate) fn distances(self, is_origin: impl Fn(usize) -> bool) -> Vec<u16> {
        let start = |index: usize| if is_origin(index) { 0 } else { u16::MAX };
        self.spread((0..self.len()).map(start).collect())
    }

    /// A shortest path may take all its steps within a row first. The rest each lead to the next row,
    /// so they are taken for a whole row at once, in vectors.
    fn spread(self, mut distances: Vec<u16>) -> Vec<u16> {
        let columns = self.columns.max(1);
        distances.chunks_exact_mut(columns).for_each(spread_in_row);
        for is_upward in [false, true] {
            let mut last = vec![u16::MAX; columns + 2];
            for nth in 0..distances.len() / columns {
                let y = if is_upward { self.rows - 1 - nth } else { nth };
                let row = &mut distances[y * columns..][..columns];
                let threes = last.iter().zip(&last[1..]).zip(&last[2..]);
                for (distance, ((&left, &middle), &right)) in row.iter_mut().zip(threes) {
                    *distance = (*distance).min(left.min(middle).min(right).saturating_add(1));
                }
                last[1..=columns].copy_from_slice(row);
            }
        }
        distances
    }
}

/// Fills each run between two origins with the distance to the nearer.
fn spread_in_row(row: &mut [u16]) {
    let mut start = run_length(row, 0);
    while start < row.len() {
        let len = run_length(&row[start..], u16::MAX);
        let (end, has_left, has_right) = (start + len, start > 0, start + len < row.len());
        let reached = len.min(usize::from(u16::MAX));
        let from_left = if has_right { len / 2 } else { len }.min(reached);
        let from_right = if has_left { len - len / 2 } else { len }.min(reached);
        if has_left {
            let run = row[start..start + from_left].iter_mut();
            run.enumerate().for_each(|(nth, distance)| *distance = nth as u16 + 1);
        }
        if has_right {
            let run = row[end - from_right..end].iter_mut();
            run.enumerate().for_each(|(nth, distance)| *distance = (from_right - nth) as u16);
        }
        start = end + run_length(&row[end..], 0);
    }
}

/// How many of the first `numbers` have this `value`. A chunk is compared at once.
fn run_length(numbers: &[u16], value: u16) -> usize {
    const CHUNK: usize = 8;
    let chunks = numbers.as_chunks().0.iter().take_while(|&&chunk| chunk == [value; CHUNK]);
    let whole = CHUNK * chunks.count();
    whole + numbers[whole..].iter().take_while(|&&number| number == value).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distance_is_that_to_the_nearest_origin() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (0..12).cycle().take(120) {
            let grid = Grid::new((random.usize(1..40), random.usize(1..20)));
            let origins = Vec::from_iter((0..count).map(|_| random.usize(..grid.len())));
            let nearest = |index: usize| {
                let ((x, y), places) =
                    (grid.place(index), origins.iter().map(|&at| grid.place(at)));
                places
                    .map(|(u, v)| x.abs_diff(u).max(y.abs_diff(v)) as u16)
                    .fold(u16::MAX, u16::min)
            };
            let expected = Vec::from_iter((0..grid.len()).map(nearest));
            assert_eq!(grid.distances(|index| origins.contains(&index)), expected);
        }
    }
}
