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
        if let Some(new) = self.join(a, b, boundary) {
            self.all.push(new);
        }
    }

    /// Extends the boundary between two regions. If they have none, it lists a new one, which the
    /// caller puts in `all` after the others that are listed.
    #[inline]
    fn join(&mut self, a: u32, b: u32, boundary: Boundary) -> Option<Adjacency> {
        let between = [a.min(b), a.max(b)];
        let first = &mut self.firsts[between[1] as usize];
        let mut next = *first;
        while let Some(known) = self.all.get_mut(next as usize) {
            if known.between == between {
                known.boundary.extend(boundary);
                return None;
            }
            next = self.nexts[next as usize];
        }
        self.nexts.push(std::mem::replace(first, self.nexts.len() as u32));
        Some(Adjacency { between, boundary })
    }

    /// Boundaries within one of the new `regions` go, and those between the same two are joined.
    pub(super) fn relabel(&mut self, new_labels: &[u32], regions: usize) {
        self.firsts[..regions].fill(END);
        self.nexts.clear();
        for place in 0..self.all.len() {
            let Adjacency { between, boundary } = self.all[place];
            let [a, b] = between.map(|region| new_labels[region as usize]);
            if a != b
                && let Some(new) = self.join(a, b, boundary)
            {
                self.all[self.nexts.len() - 1] = new;
            }
        }
        self.all.truncate(self.nexts.len());
    }
}
