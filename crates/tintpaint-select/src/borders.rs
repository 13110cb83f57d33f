//! Where regions meet.

use std::ops::AddAssign;

/// A stretch of border.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Contact {
    /// In cell sides.
    pub(crate) length: f32,
    /// The change of tone across it, summed along it.
    pub(crate) steps: f32,
}

impl Contact {
    pub(crate) fn mean_step(self) -> f32 {
        self.steps / self.length
    }
}

impl AddAssign for Contact {
    fn add_assign(&mut self, other: Self) {
        self.length += other.length;
        self.steps += other.steps;
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Border {
    pub(crate) between: [u32; 2],
    pub(crate) contact: Contact,
}

const END: u32 = u32::MAX;

/// One border for each pair of regions, in the order in which they were first met.
pub(crate) struct Borders {
    pub(crate) all: Vec<Border>,
    /// Each region heads a linked list of its borders with earlier regions, which are few.
    firsts: Vec<u32>,
    /// For each border, the next in its list.
    nexts: Vec<u32>,
}

impl Borders {
    pub(crate) fn new(regions: usize) -> Self {
        // A planar graph has fewer than three edges for each vertex.
        let most = 3 * regions;
        Self {
            all: Vec::with_capacity(most),
            firsts: vec![END; regions],
            nexts: Vec::with_capacity(most),
        }
    }

    pub(crate) fn add(&mut self, [a, b]: [u32; 2], contact: Contact) {
        let between = [a.min(b), a.max(b)];
        match self.find_or_link(between) {
            Some(known) => self.all[known].contact += contact,
            None => self.all.push(Border { between, contact }),
        }
    }

    /// Gives the regions new `names`. Borders within a name go, and those between two are joined.
    pub(crate) fn rename(&mut self, names: &[u32]) {
        self.firsts.truncate(names.len());
        self.firsts.fill(END);
        self.nexts.clear();
        for index in 0..self.all.len() {
            let Border { between, contact } = self.all[index];
            let [a, b] = between.map(|region| names[region as usize]);
            let between = [a.min(b), a.max(b)];
            if a == b {
                continue;
            }
            match self.find_or_link(between) {
                Some(known) => self.all[known].contact += contact,
                None => self.all[self.nexts.len() - 1] = Border { between, contact },
            }
        }
        self.all.truncate(self.nexts.len());
    }

    /// The place of a known border. A new one is given the next place, which the caller fills.
    fn find_or_link(&mut self, between: [u32; 2]) -> Option<usize> {
        let first = &mut self.firsts[between[1] as usize];
        let mut known = *first;
        while known != END {
            if self.all[known as usize].between == between {
                return Some(known as usize);
            }
            known = self.nexts[known as usize];
        }
        let place = self.nexts.len() as u32;
        self.nexts.push(std::mem::replace(first, place));
        None
    }
}
