//! Where regions meet.

/// A stretch of boundary.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Boundary {
    /// In sides of a grid pixel.
    pub(crate) length: f32,
    /// The gradient across it, summed along it.
    pub(crate) gradients: f32,
}

impl Boundary {
    pub(crate) fn mean_gradient(self) -> f32 {
        self.gradients / self.length
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.length += other.length;
        self.gradients += other.gradients;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Adjacency {
    pub(super) between: [u32; 2],
    pub(super) boundary: Boundary,
}

const END: u32 = u32::MAX;

/// One for each pair of regions, in the order in which they were first met.
pub(super) struct Adjacencies {
    pub(super) all: Vec<Adjacency>,
    /// Each region heads a linked list of its adjacencies to earlier regions, which are few.
    firsts: Vec<u32>,
    /// For each adjacency, the next in its list.
    nexts: Vec<u32>,
}

impl Adjacencies {
    pub(super) fn new(regions: usize) -> Self {
        // A planar graph has fewer than three edges for each vertex.
        let (all, nexts) = (Vec::with_capacity(3 * regions), Vec::with_capacity(3 * regions));
        Self { all, firsts: vec![END; regions], nexts }
    }

    pub(super) fn add(&mut self, a: u32, b: u32, boundary: Boundary) {
        let between = [a.min(b), a.max(b)];
        let first = &mut self.firsts[between[1] as usize];
        let mut next = *first;
        while let Some(known) = self.all.get_mut(next as usize) {
            if known.between == between {
                return known.boundary.extend(boundary);
            }
            next = self.nexts[next as usize];
        }
        self.nexts.push(std::mem::replace(first, self.all.len() as u32));
        self.all.push(Adjacency { between, boundary });
    }

    /// Boundaries within one of the new `regions` go, and those between the same two are joined.
    pub(super) fn relabeled(self, new_labels: &[u32], regions: usize) -> Self {
        let mut merged = Self::new(regions);
        for Adjacency { between, boundary } in self.all {
            let [a, b] = between.map(|region| new_labels[region as usize]);
            if a != b {
                merged.add(a, b, boundary);
            }
        }
        merged
    }
}
