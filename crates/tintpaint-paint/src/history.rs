//! Undo and redo, in bounded memory.

use std::collections::VecDeque;

use crate::prompts::Prompts;
use crate::raster::brushwork::SavedTiles;
use crate::settings::Settings;

/// A stroke as long as a tenth of a 24 Mpx photo is wide replaces about 200 kB.
const MAX_BYTES: usize = 128 << 20;
const MAX_SNAPSHOTS: usize = 2000;

/// What one gesture replaced. Swapping it with the work undoes that, and leaves one for redo.
pub enum Snapshot {
    Prompts(Prompts, SavedTiles),
    Settings(Settings),
    Stroke(SavedTiles),
}

#[derive(Default)]
pub struct History {
    /// The oldest first.
    pub done: VecDeque<Snapshot>,
    /// The latest to be undone last.
    pub undone: Vec<Snapshot>,
}

impl Snapshot {
    fn bytes(&self) -> usize {
        match self {
            Self::Prompts(_, tiles) | Self::Stroke(tiles) => tiles.bytes(),
            Self::Settings(_) => 0,
        }
    }
}

impl History {
    /// Forgets the oldest snapshots to make room, but never this one.
    pub fn record(&mut self, snapshot: Snapshot) {
        self.record_within(MAX_BYTES, snapshot);
    }

    fn record_within(&mut self, max_bytes: usize, snapshot: Snapshot) {
        self.undone.clear();
        let mut bytes = self.done.iter().chain([&snapshot]).map(Snapshot::bytes).sum::<usize>();
        while bytes > max_bytes || self.done.len() >= MAX_SNAPSHOTS {
            let Some(oldest) = self.done.pop_front() else { break };
            bytes -= oldest.bytes();
        }
        self.done.push_back(snapshot);
    }
}

#[cfg(test)]
mod tests {
    use tintpaint_codecs::metadata::Orientation;

    use super::*;
    use crate::raster::brushwork::Brushwork;
    use crate::raster::stroke::{Dab, StrokeSegment};

    #[test]
    fn the_oldest_strokes_are_forgotten_to_stay_within_the_memory() {
        let mut brushwork = Brushwork::new((64, 64));
        let mut dab = |x: u8| {
            let dabs = vec![Dab { centre: (f64::from(x) * 4.0, 9.0), diameter: 2.0 }];
            let segment = StrokeSegment { dabs, softness: 0.0, erases: false };
            brushwork.draw(&segment.lines(Orientation::UPRIGHT, (64, 64)).unwrap(), false).unwrap();
            Snapshot::Stroke(brushwork.end_stroke())
        };
        // Each after the first replaces one tile, of two bytes a pixel.
        let mut history = History::default();
        (1..12).for_each(|x| history.record_within(7 * 64 * 64, dab(x)));
        assert_eq!(history.done.len(), 3);
        history.record_within(1, dab(12));
        assert_eq!(history.done.len(), 1);
    }

    #[test]
    fn the_oldest_snapshots_are_forgotten_when_there_are_too_many() {
        let mut history = History::default();
        for index in 0..=MAX_SNAPSHOTS {
            let settings = Settings { current: index, ..Settings::default() };
            history.record(Snapshot::Settings(settings));
        }
        assert!(matches!(history.done[0], Snapshot::Settings(Settings { current: 1, .. })));
    }
}
