//! The path for 8-bit chains in which each channel depends on one code, but not by a straight line.
//!
//! That code is the pixel's value once a tint has run, or else the channel's own. So the whole chain,
//! linear light included, is three tables of 256. They hold the float path's own answers, and so
//! have its accuracy, and agree with it at the edge of a mask.

mod staircase;

use tintpaint_scalar::{Chain, Filter, Light};

use crate::Layout;
use crate::closed_form::{Input, only_mixes_grey};
use crate::floats::{FloatKernel, FloatPlan};
use crate::format::Format;
use crate::lanes::{Lanes, portable::Portable};
use staircase::Staircase;

#[derive(Clone, Debug)]
pub(crate) struct TablePlan {
    input: Input,
    /// Red, green and blue for each code, and a spare byte for a quicker load.
    colors: [[u8; 4]; 256],
    staircases: Option<[Staircase; 3]>,
}

impl TablePlan {
    pub(crate) fn new(chain: &Chain, floats: &FloatPlan) -> Option<Self> {
        let input = only_input(chain)?;
        let mut colors = std::array::from_fn(|code| [code as u8; 4]);
        let format = Format::straight_u8(Layout::Rgba);
        FloatKernel::new(Portable, floats, format).paint(colors.as_flattened_mut(), None);

        let [red, green, blue] = [0, 1, 2].map(|i| Staircase::new(&colors.map(|color| color[i])));
        let staircases = red.zip(green).zip(blue).map(|((red, green), blue)| [red, green, blue]);
        // Looking up one pixel at a time beats wide vectors of floats only if they must work out
        // the sRGB curve.
        let pays = staircases.is_some() || chain.light() == Light::Linear;
        pays.then_some(Self { input, colors, staircases })
    }

    pub(crate) fn paint<L: Lanes>(&self, lanes: L, layout: Layout, run: &mut [u8]) {
        match &self.staircases {
            Some(staircases) if L::HAS_LOOK_UP => {
                staircase::paint(lanes, self.input, staircases, layout, run);
            }
            _ => match layout {
                Layout::Rgb => self.paint_each::<3>(Layout::Rgb, run),
                Layout::Bgr => self.paint_each::<3>(Layout::Bgr, run),
                Layout::Rgba => self.paint_each::<4>(Layout::Rgba, run),
                Layout::Bgra => self.paint_each::<4>(Layout::Bgra, run),
            },
        }
    }

    #[inline(always)]
    fn paint_each<const CHANNELS: usize>(&self, layout: Layout, run: &mut [u8]) {
        let entry = |code: u8| &self.colors[usize::from(code)];
        for pixel in run.as_chunks_mut::<CHANNELS>().0 {
            let [r, g, b] = layout.reorder([pixel[0], pixel[1], pixel[2]]);
            let color = match self.input {
                Input::Own => [entry(r)[0], entry(g)[1], entry(b)[2]],
                Input::Value => {
                    let [r, g, b, _] = *entry(r.max(g).max(b));
                    [r, g, b]
                }
            };
            pixel[..3].copy_from_slice(&layout.reorder(color));
        }
    }
}

/// The one code that each channel of the result depends on, if there is one.
fn only_input(chain: &Chain) -> Option<Input> {
    let (filters, coverage) = (chain.filters(), chain.coverage());
    if coverage.has_ranges() {
        return None;
    }
    if filters.iter().all(|filter| only_mixes_grey(filter) || matches!(filter, Filter::Fill(_))) {
        return Some(Input::Own);
    }
    // Mixing in grey keeps the largest channel the largest. A blend would bring the others back.
    let first = filters.iter().find(|filter| !only_mixes_grey(filter));
    (matches!(first, Some(Filter::Tint(_))) && coverage.is_full()).then_some(Input::Value)
}
