//! Smith's brush: a small coverage mask, dragged along a path.

use crate::reference::read_level;
use crate::{Error, Mask, Painter, PixelsMut, Rect};

/// A place in an image, in pixels: (0, 0) is the top left corner of the first pixel, and
/// (0.5, 0.5) its centre.
type Point = (f64, f64);

/// A shape to paint with. Its cost depends on the stroke, not on the size of the image.
///
/// ```
/// use tintpaint_scalar::{Chain, Coverage, Filter, Light};
/// use tintpaint_simd::{Brush, Layout, Painter, PixelsMut, Rect};
///
/// let painter = Painter::new(Chain::new([Filter::Whiten(1.0)], Coverage::default(), Light::Stored)?);
/// let mut image = vec![0u8; 100 * 100 * 3];
/// let pixels = PixelsMut::new(&mut image, 100, 100, Layout::Rgb)?;
/// let touched = Brush::hard(10.0)?.stroke(&painter, pixels, &[(20.0, 50.0), (200.0, 50.0)])?;
/// assert_eq!(touched, Rect { x: 15, y: 45, width: 85, height: 10 });
/// # Ok::<(), tintpaint_simd::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Brush(Tip);

#[derive(Clone, Debug)]
enum Tip {
    /// `fade` is the width of its soft rim, or 0 for a hard one.
    Round { radius: f64, fade: f64 },
    /// `levels` are its coverage, row by row.
    Shaped { levels: Vec<f32>, width: usize, height: usize },
}

impl Brush {
    /// A disc of full coverage, with an anti-aliased edge.
    ///
    /// # Errors
    /// [`Error::BadStroke`] unless `diameter` is positive and finite.
    pub fn hard(diameter: f64) -> Result<Self, Error> {
        Self::round(diameter, 0.0)
    }

    /// A disc that fades smoothly from its centre to its edge.
    ///
    /// # Errors
    /// [`Error::BadStroke`] unless `diameter` is positive and finite.
    pub fn soft(diameter: f64) -> Result<Self, Error> {
        Self::round(diameter, 1.0)
    }

    /// Between [`hard`](Self::hard) at a `softness` of 0 and [`soft`](Self::soft) at 1.
    ///
    /// # Errors
    /// [`Error::BadStroke`] unless `diameter` is positive and finite.
    pub fn feathered(diameter: f64, softness: f64) -> Result<Self, Error> {
        // A rim of less than a pixel would be jagged, where the hard one is smooth.
        let has_room = diameter / 2.0 * softness >= 1.0;
        Self::round(diameter, if has_room { softness.min(1.0) } else { 0.0 })
    }

    fn round(diameter: f64, softness: f64) -> Result<Self, Error> {
        if !(diameter > 0.0 && diameter.is_finite()) {
            return Err(Error::BadStroke(diameter));
        }
        let radius = diameter / 2.0;
        Ok(Self(Tip::Round { radius, fade: radius * softness }))
    }

    /// The shape of `mask`, held by its middle. It lands on whole pixels.
    pub fn from_mask(mask: Mask<'_>) -> Self {
        let grid = mask.grid;
        let (width, height) = if grid.is_empty() { (0, 0) } else { grid.size() };
        let rows = (0..height).map(|y| &grid.bytes[y * grid.stride..]);
        let levels =
            rows.flat_map(|row| (0..width).map(move |x| read_level(grid.depth, row, x) as f32));
        Self(Tip::Shaped { levels: levels.collect(), width, height })
    }

    /// Paints one dab, centred on `(x, y)`. Otherwise as [`stroke`](Self::stroke).
    ///
    /// # Errors
    /// [`Error::BadStroke`] if the point is not finite.
    pub fn stamp(
        &self,
        painter: &Painter,
        pixels: PixelsMut<'_>,
        point: (f64, f64),
    ) -> Result<Rect, Error> {
        self.stroke(painter, pixels, &[point])
    }

    /// Paints along the lines that join `points`, where (0.5, 0.5) is the centre of the first pixel.
    ///
    /// Each pixel is painted once, with the most coverage that any part of the stroke gives it.
    /// Returns the rectangle outside which nothing was read or written; it is empty if the stroke
    /// misses the image.
    ///
    /// # Errors
    /// [`Error::BadStroke`] if a point is not finite.
    pub fn stroke(
        &self,
        painter: &Painter,
        pixels: PixelsMut<'_>,
        points: &[(f64, f64)],
    ) -> Result<Rect, Error> {
        let (rect, coverage) = self.coverage(pixels.size(), points)?;
        painter.apply_masked(pixels.crop(rect), Mask::new(&coverage, rect.width, rect.height)?)?;
        Ok(rect)
    }

    /// The rectangle that a stroke touches in an image of this size, and its coverage there, row by row.
    ///
    /// # Errors
    /// [`Error::BadStroke`] if a point is not finite.
    pub fn coverage(
        &self,
        (width, height): (usize, usize),
        points: &[(f64, f64)],
    ) -> Result<(Rect, Vec<f32>), Error> {
        let mut numbers = points.iter().flat_map(|&(x, y)| [x, y]);
        if let Some(bad) = numbers.find(|number| !number.is_finite()) {
            return Err(Error::BadStroke(bad));
        }
        // No buffer bounds the other side of an empty view, and so nothing bounds a line along it.
        if width == 0 || height == 0 {
            return Ok(Default::default());
        }
        let image = Rect { x: 0, y: 0, width, height };
        let joins = points.windows(2).map(|pair| [pair[0], pair[1]]);
        let lines = joins.chain(points.last().map(|&last| [last; 2]));
        let lines = Vec::from_iter(lines.filter_map(|line| clip(line, image, self.reach())));

        let rect = self.bounds(lines.as_flattened(), image);
        let mut coverage = vec![0.0; rect.width * rect.height];
        for line in lines {
            self.drag(line, rect, &mut coverage);
        }
        Ok((rect, coverage))
    }

    /// How far the tip extends from its middle, across and down.
    fn reach(&self) -> Point {
        match self.0 {
            Tip::Round { radius, .. } => (radius, radius),
            Tip::Shaped { width, height, .. } => (width as f64 / 2.0, height as f64 / 2.0),
        }
    }

    /// The pixels of `within` that dabs at or between `points` can touch.
    fn bounds(&self, points: &[Point], within: Rect) -> Rect {
        let span = |along: fn(&Point) -> f64, reach: f64, start: usize, len: usize| {
            let (low, high) = points
                .iter()
                .map(along)
                .fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
            let edges = match self.0 {
                Tip::Round { .. } => [(low - reach).floor(), (high + reach).ceil()],
                Tip::Shaped { .. } => [nearest(low - reach), nearest(high + reach)],
            };
            let [first, end] = edges.map(|edge| (edge as usize).clamp(start, start + len));
            (first, end.saturating_sub(first))
        };
        let (across, down) = self.reach();
        let (x, width) = span(|point| point.0, across, within.x, within.width);
        let (y, height) = span(|point| point.1, down, within.y, within.height);
        if width == 0 || height == 0 { Rect::default() } else { Rect { x, y, width, height } }
    }

    /// Raises `coverage`, which spans `rect`, to what the tip leaves along a line.
    fn drag(&self, [from, to]: [Point; 2], rect: Rect, coverage: &mut [f32]) {
        // A round tip's track is worked out exactly, in pieces so that a diagonal wastes little.
        let step = if let Tip::Round { radius, .. } = self.0 { radius.max(8.0) } else { 1.0 };
        let steps = ((to.0 - from.0).abs().max((to.1 - from.1).abs()) / step).ceil().max(1.0);
        for index in 0..steps as usize {
            let [start, end] =
                [index, index + 1].map(|index| between(from, to, index as f64 / steps));
            let piece = if let Tip::Round { .. } = self.0 { [start, end] } else { [start; 2] };
            let area = self.bounds(&piece, rect);
            for y in area.y..area.y + area.height {
                let row =
                    &mut coverage[(y - rect.y) * rect.width + area.x - rect.x..][..area.width];
                self.cover_row(piece, area.x, y, row);
            }
        }
    }

    fn cover_row(&self, [start, end]: [Point; 2], left: usize, y: usize, row: &mut [f32]) {
        match self.0 {
            Tip::Round { radius, fade } => {
                let (is_soft, fade) = (fade > 0.0, fade as f32);
                let (dx, dy, radius) =
                    ((end.0 - start.0) as f32, (end.1 - start.1) as f32, radius as f32);
                let per_length_squared = 1.0 / (dx * dx + dy * dy).max(f32::MIN_POSITIVE);
                let (first, down) =
                    ((left as f64 + 0.5 - start.0) as f32, (y as f64 + 0.5 - start.1) as f32);
                for (level, column) in row.iter_mut().zip(0i32..) {
                    let across = first + column as f32;
                    let along = ((across * dx + down * dy) * per_length_squared).clamp(0.0, 1.0);
                    let inside = radius
                        - ((across - along * dx).powi(2) + (down - along * dy).powi(2)).sqrt();
                    let depth = (inside / fade).clamp(0.0, 1.0);
                    *level = level.max(if is_soft {
                        depth * depth * (3.0 - 2.0 * depth)
                    } else {
                        (inside + 0.5).min(1.0)
                    });
                }
            }
            Tip::Shaped { ref levels, width, .. } => {
                let (across, down) = self.reach();
                let (column, line) =
                    (left as f64 - nearest(start.0 - across), y as f64 - nearest(start.1 - down));
                let shape =
                    levels.iter().skip(line as usize * width).take(width).skip(column as usize);
                row.iter_mut().zip(shape).for_each(|(level, &shape)| *level = level.max(shape));
            }
        }
    }
}

/// Halves go up on both sides of zero, so a tip keeps its size wherever it lands.
fn nearest(position: f64) -> f64 {
    (position + 0.5).floor()
}

fn between(from: Point, to: Point, fraction: f64) -> Point {
    let mix = |from: f64, to: f64| {
        if from == to { from } else { from * (1.0 - fraction) + to * fraction }
    };
    (mix(from.0, to.0), mix(from.1, to.1))
}

/// The part of a line from which a tip of this `reach` can touch the image.
fn clip([from, to]: [Point; 2], image: Rect, reach: Point) -> Option<[Point; 2]> {
    let limits = [(reach.0, image.width), (reach.1, image.height)]
        .map(|(reach, side)| (-reach, side as f64 + reach));
    let (mut enter, mut leave) = (0f64, 1f64);
    for ((from, to), (low, high)) in [(from.0, to.0), (from.1, to.1)].into_iter().zip(limits) {
        if from.max(to) < low || from.min(to) > high {
            return None;
        }
        if from != to {
            let [a, b] = [low, high].map(|edge| (edge - from) / (to - from));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    // Far-off ends leave rounding errors that are larger than the image.
    let held =
        |(x, y): Point| (x.clamp(limits[0].0, limits[0].1), y.clamp(limits[1].0, limits[1].1));
    (enter <= leave).then(|| [enter, leave].map(|fraction| held(between(from, to, fraction))))
}
