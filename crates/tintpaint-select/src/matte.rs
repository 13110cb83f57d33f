//! A part's share of each pixel.

use std::ops::Range;

use crate::blend::Line;
use crate::outline::{Outline, Plan};
use crate::source::shows;
use crate::vector::Vector;
use crate::{Levels, Survey, sharing};

pub(crate) fn write_matte(survey: &Survey<'_>, outline: &Outline<'_>, mask: &mut [u8]) {
    let (grid, solids) = (survey.grid, survey.solid_colors());
    let bands = mask.chunks_mut((grid.step * grid.image.0).max(1)).enumerate();
    sharing::map(survey.threads, bands, |Room { runs, pixels, codes }, (row, band)| {
        outline.plan_row(survey, row, runs);
        for (columns, plan) in runs.drain(..) {
            let xs = grid.xs(columns);
            let lines = band.chunks_exact_mut(grid.image.0).map(|line| &mut line[xs.clone()]);
            if matches!(plan, Plan::Inside) && survey.is_opaque {
                lines.for_each(|line| line.fill(u8::MAX));
                continue;
            }
            survey.read_block(xs.clone(), grid.ys(row), pixels);
            codes.resize(pixels.len(), 0);
            if let Plan::Blend(line) = &plan {
                line.write_codes(pixels, codes);
                harden(line, &solids, grid.step, pixels, codes);
            } else {
                let whole = |&pixel: &Levels| if shows(pixel) { u8::MAX } else { 0 };
                codes.iter_mut().zip(&*pixels).for_each(|(code, pixel)| *code = whole(pixel));
            }
            lines.zip(codes.chunks(xs.len())).for_each(|(line, codes)| line.copy_from_slice(codes));
        }
    });
}

#[derive(Default)]
struct Room {
    runs: Vec<(Range<usize>, Plan)>,
    pixels: Vec<Levels>,
    codes: Vec<u8>,
}

/// A solid colour of flat art is no blend, even if it lies between two others.
fn harden(line: &Line, solids: &[Vector], step: usize, pixels: &[Levels], codes: &mut [u8]) {
    if solids.is_empty() {
        return;
    }
    for (code, &pixel) in codes.iter_mut().zip(pixels) {
        if shows(pixel) && solids.contains(&pixel.into()) {
            // A cell of one pixel is known to be in or out.
            let is_inside = if step == 1 { line.stray > 0.5 } else { *code > u8::MAX / 2 };
            *code = if is_inside { u8::MAX } else { 0 };
        }
    }
}
