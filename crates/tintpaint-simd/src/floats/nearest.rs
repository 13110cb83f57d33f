//! The nearest of many colours to a pixel's codes, by a k-d tree (Bentley, 1975).
//!
//! The tree is a sorted list. The middle entry of a stretch is its root, and parts the rest by one
//! channel, the next at each level.

use crate::lanes::{Bits, Color, Floats, Lanes, MAX_WIDTH, per_channel};

/// Up to this many, comparing a whole vector of pixels with every colour is about as quick.
const FEW_COLORS: usize = 512;

#[derive(Clone, Debug)]
pub(super) struct Tree(Vec<Entry>);

#[derive(Clone, Copy, Debug)]
struct Entry {
    codes: [i32; 3],
    /// Its place in the list that was given.
    number: usize,
}

/// The square of a distance and an entry's number, so that the least is the first of the nearest.
type Best = Option<(i32, usize)>;

impl Tree {
    /// `None` for a few colours.
    pub(super) fn of_many(colors: impl ExactSizeIterator<Item = [f32; 3]>) -> Option<Self> {
        if colors.len() <= FEW_COLORS {
            return None;
        }
        let entry = |(number, codes): (usize, [f32; 3])| Entry {
            codes: codes.map(|code| code as i32),
            number,
        };
        let mut entries = Vec::from_iter(colors.enumerate().map(entry));
        entries.sort_unstable_by_key(|entry| (entry.codes, entry.number));
        entries.dedup_by_key(|entry| entry.codes);
        arrange(&mut entries, 0);
        Some(Self(entries))
    }

    /// For each lane, the number of the nearest colour that no channel is more than `within` from.
    #[inline(always)]
    pub(super) fn find<L: Lanes>(
        &self,
        codes: Color<L>,
        within: f32,
    ) -> [Option<usize>; MAX_WIDTH] {
        let mut channels = [[0f32; MAX_WIDTH]; 3];
        per_channel!(|i| codes[i].as_bits().store(bytemuck::cast_slice_mut(&mut channels[i])));
        self.find_each(&channels, L::WIDTH, within as i32)
    }

    fn find_each(
        &self,
        channels: &[[f32; MAX_WIDTH]; 3],
        width: usize,
        within: i32,
    ) -> [Option<usize>; MAX_WIDTH] {
        let (mut found, mut latest) = ([None; MAX_WIDTH], (None, None));
        for (lane, found) in found[..width].iter_mut().enumerate() {
            let codes = channels.each_ref().map(|channel| channel[lane] as i32);
            // In flat art, most pixels are like their neighbour.
            if latest.0 != Some(codes) {
                let mut best = None;
                search(&self.0, 0, (codes, within), &mut best);
                latest = (Some(codes), best.map(|(_, number)| number));
            }
            *found = latest.1;
        }
        found
    }
}

/// A vector of one of the `levels` for each lane.
#[inline(always)]
pub(super) fn gather<L: Lanes>(lanes: L, levels: [f32; MAX_WIDTH]) -> L::Floats {
    lanes.load(bytemuck::cast_slice(&levels)).as_floats()
}

fn arrange(entries: &mut [Entry], channel: usize) {
    if entries.len() > 1 {
        let (lower, _, higher) =
            entries.select_nth_unstable_by_key(entries.len() / 2, |entry| entry.codes[channel]);
        arrange(lower, (channel + 1) % 3);
        arrange(higher, (channel + 1) % 3);
    }
}

fn search(entries: &[Entry], channel: usize, (codes, within): ([i32; 3], i32), best: &mut Best) {
    let (lower, [root, higher @ ..]) = entries.split_at(entries.len() / 2) else { return };
    let gaps = [0, 1, 2].map(|i| codes[i] - root.codes[i]);
    if gaps.iter().all(|gap| gap.abs() <= within) {
        let own = (gaps.iter().map(|gap| gap * gap).sum(), root.number);
        *best = Some(best.map_or(own, |best| best.min(own)));
    }
    let (gap, next) = (gaps[channel], (channel + 1) % 3);
    let (near, far) = if gap < 0 { (lower, higher) } else { (higher, lower) };
    search(near, next, (codes, within), best);
    if gap.abs() <= within && best.is_none_or(|(squared, _)| gap * gap <= squared) {
        search(far, next, (codes, within), best);
    }
}
