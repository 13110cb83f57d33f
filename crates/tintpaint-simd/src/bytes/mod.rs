//! The fast path for 8-bit pixels.
//!
//! Any chain of tint, whiten, blacken and fill makes each output channel a straight line in one
//! input: the same channel, or the pixel's value once a tint has run. The chain is folded into
//! three such lines, which run on bytes where they lie, with no conversion to floats.

mod kernel;
mod line;

use tintpaint_scalar::{Chain, Filter};

pub(crate) use kernel::ByteKernel;
use line::Line;

use crate::closed_form::tint_gains;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BytePlan {
    /// Whether the lines take the pixel's value rather than their own channel.
    from_value: bool,
    /// Red, green and blue.
    lines: [Line; 3],
}

impl BytePlan {
    /// The plan for the filters of `chain`, if they fold.
    pub(crate) fn fold(chain: &Chain) -> Option<Self> {
        let mut from_value = false;
        let mut lines = [(1.0, 0.0); 3];
        for filter in chain.filters() {
            lines = match filter {
                Filter::Tint(paint) => {
                    // These filters keep the channels in order, so one line is on top throughout.
                    let top =
                        |(a, b): (f64, f64), (gain, lift): (f64, f64)| (a.max(gain), b.max(lift));
                    let (gain, lift) = lines.into_iter().fold((0.0, 0.0), top);
                    from_value = true;
                    tint_gains(paint).map(|share| (gain * share, lift * share))
                }
                Filter::Whiten(amount) => lines
                    .map(|(gain, lift)| (gain * (1.0 - amount), lift * (1.0 - amount) + amount)),
                Filter::Blacken(amount) => {
                    lines.map(|(gain, lift)| (gain * (1.0 - amount), lift * (1.0 - amount)))
                }
                Filter::Fill(paint) => {
                    from_value = false;
                    paint.rgb().to_array().map(|channel| (0.0, channel))
                }
                _ => return None,
            };
        }
        let [red, green, blue] = lines.map(|(gain, lift)| Line::fit(gain, lift));
        Some(Self { from_value, lines: [red?, green?, blue?] })
    }
}
