//! Regions, and disjoint sets of them.

use crate::downsample::Feature;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// The mean.
    pub(crate) feature: Feature,
    /// In grid pixels.
    pub(crate) area: f32,
}

impl Region {
    pub(super) fn absorb(&mut self, other: Self) {
        self.area += other.area;
        self.feature = self.feature.lerp(other.feature, other.area / self.area);
    }
}

/// A set's root is its earliest member, and describes all of it.
#[derive(Default)]
pub(super) struct UnionFind {
    parents: Vec<u32>,
    pub(super) regions: Vec<Region>,
}

impl UnionFind {
    pub(super) fn add(&mut self, region: Region) -> u32 {
        let label = self.regions.len() as u32;
        self.parents.push(label);
        self.regions.push(region);
        label
    }

    pub(super) fn find(&mut self, mut label: u32) -> u32 {
        while self.parents[label as usize] != label {
            let grandparent = self.parents[self.parents[label as usize] as usize];
            self.parents[label as usize] = grandparent;
            label = grandparent;
        }
        label
    }

    /// Joins two roots, and gives the new one.
    pub(super) fn union(&mut self, a: u32, b: u32) -> u32 {
        let (early, late) = (a.min(b), a.max(b));
        let absorbed = self.regions[late as usize];
        self.regions[early as usize].absorb(absorbed);
        self.parents[late as usize] = early;
        early
    }

    /// Keeps the roots alone, and gives each old label's new one.
    pub(super) fn flatten(&mut self) -> Vec<u32> {
        let (mut labels, mut count) = (std::mem::take(&mut self.parents), 0);
        for label in 0..labels.len() {
            let parent = labels[label] as usize;
            if parent == label {
                self.regions[count] = self.regions[label];
                labels[label] = count as u32;
                count += 1;
            } else {
                labels[label] = labels[parent];
            }
        }
        self.regions.truncate(count);
        self.parents = (0..count as u32).collect();
        labels
    }
}
