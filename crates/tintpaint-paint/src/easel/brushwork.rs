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
pub struct Replaced(Vec<(usize, Tile)>);

/// A tile under the stroke that is being drawn.
struct Wet {
    before: Tile,
    /// The most that any part of the stroke gives, so that it does not build up on itself.
    coverage: Box<Plane>,
}

pub(super) struct Brushwork {
    size: (usize, usize),
    columns: usize,
    tiles: Vec<Tile>,
    wet: BTreeMap<usize, Wet>,
}

impl Brushwork {
    pub(super) fn new(size: (usize, usize)) -> Self {
        let (columns, rows) = Area::whole(size).shrunk(SIDE).size();
        Self { size, columns, tiles: vec![UNTOUCHED; columns * rows], wet: BTreeMap::new() }
    }

    pub(super) fn is_untouched(&self) -> bool {
        self.tiles.iter().all(|tile| *tile == UNTOUCHED)
    }

    pub(super) fn is_wet(&self) -> bool {
        !self.wet.is_empty()
    }

    fn area_of(&self, index: usize) -> Area {
        let (x, y) = (index % self.columns * SIDE, index / self.columns * SIDE);
        Area::new(x..x + SIDE, y..y + SIDE).intersection(&Area::whole(self.size))
    }

    /// Adds to the stroke that is being drawn, and gives the area that may have changed.
    pub(super) fn draw(&mut self, lines: &[Line], erases: bool) -> Result<Area> {
        let bounds = lines.iter().fold(Area::default(), |all, line| all.union(&line.bounds));
        let Area { xs, ys } = bounds.shrunk(SIDE);
        let indices = ys.flat_map(|row| xs.clone().map(move |column| (row, column)));
        let indices = indices.map(|(row, column)| row * self.columns + column).collect::<Vec<_>>();
        let tiles: Vec<_> =
            indices.into_iter().map(|index| (index, self.wet.remove(&index))).collect();
        let draw = |(index, wet): (usize, Option<Wet>)| {
            let area = self.area_of(index);
            let mut wet = wet.unwrap_or_else(|| Wet {
                before: self.tiles[index].clone(),
                coverage: Box::new([0; _]),
            });
            let mut near = lines.iter().filter(|line| !line.bounds.intersection(&area).is_empty());
            let drawn = near.try_for_each(|line| line.cover(&area, &mut *wet.coverage, SIDE));
            (index, wet.before.under(&wet.coverage, erases), wet, drawn)
        };
        let mut result = Ok(bounds);
        for (index, tile, wet, drawn) in
            tiles.into_par_iter().with_min_len(16).map(draw).collect::<Vec<_>>()
        {
            result = drawn.and(result);
            if tile != wet.before {
                self.wet.insert(index, wet);
            }
            self.tiles[index] = tile;
        }
        result
    }

    /// Ends the stroke that is being drawn, if there is one.
    pub(super) fn lift(&mut self) -> Replaced {
        Replaced(
            std::mem::take(&mut self.wet)
                .into_iter()
                .map(|(index, wet)| (index, wet.before))
                .collect(),
        )
    }

    /// What [`swap`](Self::swap) needs to wipe every stroke away.
    pub(super) fn blank(&self) -> Replaced {
        let touched = self.tiles.iter().enumerate().filter(|(_, tile)| **tile != UNTOUCHED);
        Replaced(touched.map(|(index, _)| (index, UNTOUCHED)).collect())
    }

    /// Gives the area that changed.
    pub(super) fn swap(&mut self, Replaced(tiles): &mut Replaced) -> Area {
        tiles.iter_mut().fold(Area::default(), |all, (index, tile)| {
            std::mem::swap(tile, &mut self.tiles[*index]);
            all.union(&self.area_of(*index))
        })
    }

    /// Writes an `area` of `mask`: the `selected` levels, with the strokes on top.
    pub(super) fn compose(&self, selected: &Bitmap, mask: &mut Bitmap, area: &Area) {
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
            plane
                .iter_mut()
                .zip(coverage)
                .for_each(|(level, &share)| *level = mix(*level, goal, share));
        }
        let is_flat = planes.iter().all(|plane| plane[1..] == plane[..plane.len() - 1]);
        if is_flat { Self::Flat([planes[0][0], planes[1][0]]) } else { Self::Mixed(planes) }
    }
}

impl Replaced {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        let mixed = self.0.iter().filter(|(_, tile)| matches!(tile, Tile::Mixed(_))).count();
        size_of_val(&self.0[..]) + mixed * size_of::<[Plane; 2]>()
    }

    /// Whether the edit changed nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// `share` 255ths of the way from `from` to `to`, rounded.
fn mix(from: u8, to: u8, share: u8) -> u8 {
    let [from, to, share] = [from, to, share].map(u16::from);
    ((from * (255 - share) + to * share + 127) / 255) as u8
}
