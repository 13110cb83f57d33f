//! What the brush and the eraser have done to a mask, apart from the selection beneath.
//!
//! A stroke of coverage `c` takes a mask level `m` to `m + c(1 − m)`, and the eraser to `m(1 − c)`.
//! Any run of those is a straight line in `m`, so two levels a pixel record it all: what 0 becomes,
//! and what 1 becomes. The selection can then change without a stroke being drawn again.

use std::collections::BTreeMap;

use rayon::prelude::*;
use tintpaint_codecs::picture::Bitmap;

use super::area::Area;
use super::stroke::Line;
use tintpaint_core::Result;

/// Small enough that undo keeps little beyond the stroke, and a tile stays in the first-level cache.
const SIDE: usize = 64;

type Plane = [u8; SIDE * SIDE];

/// What an unselected pixel becomes, and what a selected one does.
#[derive(Clone, PartialEq)]
enum Tile {
    Flat([u8; 2]),
    Mixed(Box<[Plane; 2]>),
}

const UNTOUCHED: Tile = Tile::Flat([0, u8::MAX]);

/// The tiles that an edit replaced. Swapping them back in undoes it.
#[derive(Default)]
pub struct SavedTiles(Vec<(usize, Tile)>);

/// A tile under the stroke in progress.
struct StrokeTile {
    before: Tile,
    /// The most that any segment of the stroke gives, so that it does not build up on itself.
    coverage: Box<Plane>,
}

pub struct Brushwork {
    size: (usize, usize),
    columns: usize,
    tiles: Vec<Tile>,
    /// The tiles that the stroke in progress has changed, by their index.
    stroke: BTreeMap<usize, StrokeTile>,
}

impl Brushwork {
    pub fn new(size: (usize, usize)) -> Self {
        let (columns, rows) = Area::whole(size).shrunk(SIDE).size();
        Self { size, columns, tiles: vec![UNTOUCHED; columns * rows], stroke: BTreeMap::new() }
    }

    pub fn has_strokes(&self) -> bool {
        self.tiles.iter().any(|tile| *tile != UNTOUCHED)
    }

    pub fn has_stroke_in_progress(&self) -> bool {
        !self.stroke.is_empty()
    }

    /// Whether the brush has mostly covered a pixel, whatever is selected there.
    pub fn covers(&self, (x, y): (usize, usize)) -> bool {
        let unselected = match &self.tiles[y / SIDE * self.columns + x / SIDE] {
            Tile::Flat(levels) => levels[0],
            Tile::Mixed(planes) => planes[0][y % SIDE * SIDE + x % SIDE],
        };
        unselected > u8::MAX / 2
    }

    fn area_of(&self, index: usize) -> Area {
        let (x, y) = (index % self.columns * SIDE, index / self.columns * SIDE);
        Area::new(x..x + SIDE, y..y + SIDE).intersection(&Area::whole(self.size))
    }

    /// Adds to the stroke in progress, and gives the area that may have changed.
    pub fn draw(&mut self, lines: &[Line], erases: bool) -> Result<Area> {
        let bounds = lines.iter().fold(Area::default(), |all, line| all.union(&line.bounds));
        let Area { xs, ys } = bounds.shrunk(SIDE);
        let columns = self.columns;
        let indices = ys.flat_map(|row| xs.clone().map(move |column| row * columns + column));
        let tiles = Vec::from_iter(indices.map(|index| (index, self.stroke.remove(&index))));
        let draw = |(index, stroke): (usize, Option<StrokeTile>)| {
            let area = self.area_of(index);
            let mut stroke = stroke.unwrap_or_else(|| StrokeTile {
                before: self.tiles[index].clone(),
                coverage: Box::new([0; _]),
            });
            let mut near = lines.iter().filter(|line| !line.bounds.intersection(&area).is_empty());
            let drawn =
                near.try_for_each(|line| line.rasterize(&area, &mut *stroke.coverage, SIDE));
            (index, stroke.before.under(&stroke.coverage, erases), stroke, drawn)
        };
        let tiles: Vec<_> = tiles.into_par_iter().with_min_len(16).map(draw).collect();
        let mut result = Ok(bounds);
        for (index, tile, stroke, drawn) in tiles {
            result = drawn.and(result);
            if tile != stroke.before {
                self.stroke.insert(index, stroke);
            }
            self.tiles[index] = tile;
        }
        result
    }

    pub fn end_stroke(&mut self) -> SavedTiles {
        let stroke = std::mem::take(&mut self.stroke);
        SavedTiles(stroke.into_iter().map(|(index, tile)| (index, tile.before)).collect())
    }

    /// What [`swap`](Self::swap) needs to wipe every stroke away.
    pub fn blank_tiles(&self) -> SavedTiles {
        let touched = self.tiles.iter().enumerate().filter(|(_, tile)| **tile != UNTOUCHED);
        SavedTiles(touched.map(|(index, _)| (index, UNTOUCHED)).collect())
    }

    /// Gives the area that changed.
    pub fn swap(&mut self, SavedTiles(tiles): &mut SavedTiles) -> Area {
        let mut changed = Area::default();
        for (index, tile) in tiles {
            std::mem::swap(tile, &mut self.tiles[*index]);
            changed = changed.union(&self.area_of(*index));
        }
        changed
    }

    /// Writes an `area` of `mask`: the `selected` levels, with the strokes on top.
    pub fn compose(&self, selected: &Bitmap, mask: &mut Bitmap, area: &Area) {
        let rows = mask.rows_mut().zip(selected.rows()).enumerate();
        for (y, (row, selected)) in rows.take(area.ys.end).skip(area.ys.start) {
            for column in area.shrunk(SIDE).xs {
                let xs = column * SIDE..self.size.0.min((column + 1) * SIDE);
                let (codes, selected) = (&mut row[xs.clone()], &selected[xs]);
                let pairs = codes.iter_mut().zip(selected);
                match &self.tiles[y / SIDE * self.columns + column] {
                    &Tile::Flat([low, high]) => {
                        pairs.for_each(|(code, &share)| *code = mix(low, high, share))
                    }
                    Tile::Mixed(planes) => {
                        let [lows, highs] =
                            planes.each_ref().map(|plane| &plane[y % SIDE * SIDE..]);
                        for (((code, &share), &low), &high) in pairs.zip(lows).zip(highs) {
                            *code = mix(low, high, share);
                        }
                    }
                }
            }
        }
    }
}

impl Tile {
    fn under(&self, coverage: &Plane, erases: bool) -> Self {
        let mut planes = match self {
            Self::Flat(levels) => Box::new(levels.map(|level| [level; _])),
            Self::Mixed(planes) => planes.clone(),
        };
        let goal = if erases { 0 } else { u8::MAX };
        for plane in &mut *planes {
            for (level, &share) in plane.iter_mut().zip(coverage) {
                *level = mix(*level, goal, share);
            }
        }
        let is_flat = planes.iter().all(|plane| plane[1..] == plane[..plane.len() - 1]);
        if is_flat { Self::Flat([planes[0][0], planes[1][0]]) } else { Self::Mixed(planes) }
    }
}

impl SavedTiles {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        let mixed = self.0.iter().filter(|(_, tile)| matches!(tile, Tile::Mixed(_))).count();
        size_of_val(&self.0[..]) + mixed * size_of::<[Plane; 2]>()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// `share` 255ths of the way from `from` to `to`, rounded.
fn mix(from: u8, to: u8, share: u8) -> u8 {
    let [from, to, share] = [from, to, share].map(u16::from);
    ((from * (255 - share) + to * share + 127) / 255) as u8
}
