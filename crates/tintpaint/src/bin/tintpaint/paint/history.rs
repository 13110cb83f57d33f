//! Undo and redo, in bounded memory.

use std::collections::VecDeque;

use tintpaint::easel::Replaced;

use super::finish::Finish;
use super::part::Part;

/// A stroke as long as a tenth of a 24 Mpx photo is wide replaces about 200 kB.
const MOST_BYTES: usize = 128 << 20;
const MOST_STEPS: usize = 2000;

/// What one gesture replaced. Swapping it with the work undoes that, and leaves the step for redo.
pub enum Step {
    Part(Part, Replaced),
    Finish(Finish),
    Stroke(Replaced),
}

#[derive(Default)]
pub struct History {
    /// The oldest first.
    pub done: VecDeque<Step>,
    /// The latest to be undone last.
    pub undone: Vec<Step>,
}

impl Step {
    fn bytes(&self) -> usize {
        match self {
            Self::Part(_, tiles) | Self::Stroke(tiles) => tiles.bytes(),
            Self::Finish(_) => 0,
        }
    }
}

impl History {
    /// Forgets the oldest steps to make room, but never this one.
    pub fn record(&mut self, step: Step) {
        self.undone.clear();
        let mut bytes = self.done.iter().chain([&step]).map(Step::bytes).sum::<usize>();
        while bytes > MOST_BYTES || self.done.len() >= MOST_STEPS {
            let Some(oldest) = self.done.pop_front() else { break };
            bytes -= oldest.bytes();
        }
        self.done.push_back(step);
    }
}
