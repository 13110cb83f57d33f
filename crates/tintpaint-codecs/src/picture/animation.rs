//! Frames as GIF, APNG and WebP store them: patches on a canvas.

use super::{Bitmap, Levels, Picture, PixelType};
use crate::error::Result;

/// One stored image. A still picture has a single frame at the origin.
pub struct Frame {
    pub bitmap: Bitmap,
    pub timing: Timing,
}

/// Where, how and for how long a frame is shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timing {
    pub left: usize,
    pub top: usize,
    pub milliseconds: f64,
    pub disposal: Disposal,
    /// Whether the canvas shows through the frame's transparent pixels.
    pub blends: bool,
    /// APNG's stand-in for viewers that do not animate, which is no part of the animation.
    pub fallback: bool,
}

/// What becomes of a frame's rectangle before the next frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Disposal {
    #[default]
    Keep,
    Clear,
    Restore,
}

impl From<Bitmap> for Frame {
    fn from(bitmap: Bitmap) -> Self {
        Self { bitmap, timing: Timing::default() }
    }
}

impl Frame {
    /// Whether it lies exactly on a canvas of this size.
    pub fn fills(&self, size: (usize, usize)) -> bool {
        (self.timing.left, self.timing.top, self.bitmap.size()) == (0, 0, size)
    }
}

/// Shows a picture's frames in turn, as a viewer does.
pub struct Player {
    size: (usize, usize),
    is_animated: bool,
    canvas: Option<Bitmap>,
}

impl Player {
    pub const fn new(picture: &Picture) -> Self {
        Self { size: picture.size, is_animated: picture.frames.len() > 1, canvas: None }
    }

    /// What shows after the next `frame`, unless that is the frame itself.
    pub fn show(&mut self, frame: &Frame) -> Result<Option<Bitmap>> {
        let stands_alone = frame.timing.fallback || !self.is_animated;
        if stands_alone && frame.fills(self.size) { Ok(None) } else { self.draw(frame).map(Some) }
    }

    fn draw(&mut self, frame: &Frame) -> Result<Bitmap> {
        let blank = || Bitmap::new(self.size, PixelType::new(frame.bitmap.pixel.depth, 4));
        let mut canvas = self.canvas.take().map_or_else(blank, Ok)?;
        let mut view = canvas.duplicate()?;
        let blends = frame.timing.blends;
        draw(&mut view, frame, |under, over| if blends { blend(under, over) } else { over });
        if frame.timing.disposal != Disposal::Restore {
            canvas.bytes.copy_from_slice(&view.bytes);
        }
        if frame.timing.disposal == Disposal::Clear {
            draw(&mut canvas, frame, |_, _| [0.0; 4]);
        }
        self.canvas = Some(canvas);
        Ok(view)
    }
}

/// What a viewer shows at each step, as frames that fill the canvas and stand alone.
pub fn composite(frames: Vec<Frame>, size: (usize, usize)) -> Result<Vec<Frame>> {
    let mut player = Player { size, is_animated: true, canvas: None };
    let whole = |frame: Frame| {
        let timing = Timing { milliseconds: frame.timing.milliseconds, ..Timing::default() };
        Ok(Frame { bitmap: player.draw(&frame)?, timing })
    };
    frames.into_iter().filter(|frame| !frame.timing.fallback).map(whole).collect()
}

fn draw(
    canvas: &mut Bitmap,
    Frame { bitmap, timing }: &Frame,
    combine: impl Fn(Levels, Levels) -> Levels,
) {
    let width = bitmap.width.min(canvas.width.saturating_sub(timing.left));
    let height =
        if width == 0 { 0 } else { bitmap.height.min(canvas.height.saturating_sub(timing.top)) };
    let (mut under, mut over) = (vec![[0.0; 4]; width], vec![[0.0; 4]; width]);
    for y in 0..height {
        let start = (timing.top + y) * canvas.width + timing.left;
        canvas.read_levels(start, &mut under);
        bitmap.read_levels(y * bitmap.width, &mut over);
        under.iter_mut().zip(&over).for_each(|(under, &over)| *under = combine(*under, over));
        canvas.write_levels(start, &under);
    }
}

/// Straight alpha over straight alpha.
fn blend(under: Levels, over: Levels) -> Levels {
    let showing = under[3] * (1.0 - over[3]);
    let alpha = over[3] + showing;
    if showing == 0.0 {
        return over;
    }
    let [r, g, b] = [0, 1, 2].map(|i| (over[i] * over[3] + under[i] * showing) / alpha);
    [r, g, b, alpha]
}
