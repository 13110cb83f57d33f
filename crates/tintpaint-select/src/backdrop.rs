//! A plain backdrop, beside which small differences count for more.
//!
//! A white shirt on a white sweep is nearer to the sweep than to its own folds. But the sweep is
//! far more even than any cloth, so being off its colour at all says a lot.

use crate::grid::Grid;
use crate::order::median;
use crate::tone::Tone;

/// Half of a plain frame is within this distance of its tone: three codes of a light grey.
const PLAIN: f32 = 0.05;
/// Five codes, which is more than a JPEG's ringing leaves in a cell.
const WIDTH: f32 = 0.08;

/// `None` unless the frame is plain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backdrop(Option<Plain>);

#[derive(Clone, Copy, Debug)]
struct Plain {
    /// What most of the frame has.
    tone: Tone,
    /// How far from that a cell still looks like it.
    width: f32,
}

impl Backdrop {
    pub(crate) fn find(grid: Grid, tones: &[Option<Tone>]) -> Self {
        let frame: Vec<Tone> = grid.frame().filter_map(|cell| tones[cell]).collect();
        if 2 * frame.len() <= grid.frame().count() {
            return Self(None);
        }
        let middle = |of: &dyn Fn(&Tone) -> f32| median(frame.iter().map(of).collect());
        let tone = Tone::new(
            middle(&|tone| tone.lightness),
            middle(&|tone| tone.red),
            middle(&|tone| tone.yellow),
            0.0,
        );
        let noise = middle(&|other| tone.distance(*other));
        Self((noise < PLAIN).then_some(Plain { tone, width: WIDTH + 3.0 * noise }))
    }

    /// Fills in [`Tone::backdrop`].
    pub(crate) fn mark(self, tone: Tone) -> Tone {
        let Some(Plain { tone: backdrop, width }) = self.0 else { return tone };
        let off = backdrop.distance(tone) / width;
        Tone { backdrop: 1.0 / (1.0 + off * off), ..tone }
    }
}
