//! Undo and redo, in bounded memory.

use std::collections::VecDeque;

use crate::easel::Replaced;

use super::finish::Finish;
use super::part::Part;

/// A stroke as long as a tenth of a 24 Mpx photo is wide replaces about 200 kB.
const MAX_BYTES: usize = 128 << 20;
const MAX_STEPS: usize = 2000;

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
        self.record_within(MAX_BYTES, step);
    }

    fn record_within(&mut self, most_bytes: usize, step: Step) {
        self.undone.clear();
        let mut bytes = self.done.iter().chain([&step]).map(Step::bytes).sum::<usize>();
        while bytes > most_bytes || self.done.len() >= MAX_STEPS {
            let Some(oldest) = self.done.pop_front() else { break };
            bytes -= oldest.bytes();
        }
        self.done.push_back(step);
    }
}

#[cfg(test)]
mod tests {
    use crate::easel::{Dab, Easel, Stretch};
    use tintpaint_core::FileOptions;

    use super::*;

    #[test]
    fn the_oldest_strokes_are_forgotten_to_stay_within_the_memory() {
        let file = [&b"P5 64 64 255\n"[..], &[0; 64 * 64]].concat();
        let mut easel = Easel::of_bytes("a.pgm".as_ref(), file, FileOptions::default()).unwrap();
        let mut dab = |x: u8| {
            let dabs = vec![Dab { centre: (f64::from(x) * 4.0, 9.0), diameter: 2.0 }];
            easel.brush(&Stretch { dabs, softness: 0.0, erases: false }).unwrap();
            Step::Stroke(easel.lift())
        };
        // Each after the first replaces one tile, of two bytes a pixel.
        let mut history = History::default();
        (1..12).for_each(|x| history.record_within(7 * 64 * 64, dab(x)));
        assert_eq!(history.done.len(), 3);
        history.record_within(1, dab(12));
        assert_eq!(history.done.len(), 1);
    }

    #[test]
    fn the_oldest_steps_are_forgotten_when_there_are_too_many() {
        let mut history = History::default();
        for index in 0..=MAX_STEPS {
            let finish = Finish { current: index, ..Finish::default() };
            history.record(Step::Finish(finish));
        }
        assert!(matches!(history.done[0], Step::Finish(Finish { current: 1, .. })));
    }
}
