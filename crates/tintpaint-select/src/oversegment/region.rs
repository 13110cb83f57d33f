//! Regions, and disjoint sets of them.

use crate::downsample::Feature;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// The mean.
    pub(crate) feature: Feature,
    /// In grid pixels.
    pub(crate) area: f32,
    pub(crate) prompt: Prompt,
}

/// Whether a point of `at` or of `not_at` lies in a region. Opposite prompts never merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prompt {
    None,
    Positive,
    Negative,
}

impl Prompt {
    /// A seed with no prompt of its `own` is a candidate, so it counts as positive.
    pub(crate) fn opposes(self, own: Self) -> bool {
        self != Self::None && self != own.max(Self::Positive)
    }
}

impl Region {
    /// Takes `other` in, unless their prompts forbid it.
    pub(super) fn absorb(&mut self, other: Self) -> bool {
        if self.prompt.min(other.prompt) == Prompt::Positive && self.prompt != other.prompt {
            return false;
        }
        self.area += other.area;
        self.feature = self.feature.lerp(other.feature, other.area / self.area);
        self.prompt = self.prompt.max(other.prompt);
        true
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

    /// Joins two roots if their prompts allow it, and gives the root of `a`.
    pub(super) fn union(&mut self, a: u32, b: u32) -> u32 {
        let (early, late) = (a.min(b), a.max(b));
        let absorbed = self.regions[late as usize];
        if !self.regions[early as usize].absorb(absorbed) {
            return a;
        }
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
