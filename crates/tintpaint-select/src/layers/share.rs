//! Splitting the pixels that several mattes claim.
//!
//! ```text
//! whole = the sum of the claims where layers abut, and the greatest where they overlap
//! each layer gets the share that its colour has in the pixel,
//!     but no more than it claims, and no less than the others leave
//! ```

use super::mixture::Mixture;
use crate::Levels;
use crate::downsample::Downsampled;
use crate::fitted::layers::*;
use crate::source::{is_visible, pixel_at};
use crate::vector::Mean;

const FULL: f32 = u8::MAX as f32;

impl Downsampled<'_> {
    /// Lowers the `mattes` of several layers where they claim the same pixel, so that together they
    /// cover it at most once. A layer's colour is measured, unless it is `known`.
    ///
    /// # Panics
    /// If a matte is not one byte for each pixel.
    pub fn share(&self, mattes: &mut [&mut [u8]], known: &[Option<Levels>]) {
        let (grid, (width, height)) = (self.grid, self.grid.image);
        let claims = Vec::from_iter(mattes.iter().map(|matte| &**matte));
        let mut colors = self.layer_colors(&claims);
        for (color, known) in colors.iter_mut().zip(known) {
            *color = known.unwrap_or(*color);
        }
        let to_overlap = grid.distances(|index| {
            let (x, y) = grid.center(index);
            claims.iter().filter(|matte| matte[y * width + x] == u8::MAX).nth(1).is_some()
        });
        let (mut counts, mut claims) = (Vec::new(), Vec::new());
        for y in 0..height {
            count_claims(&mut counts, &mut mattes.iter().map(|matte| &matte[y * width..][..width]));
            for x in (0..width).filter(|&x| counts[x] > 1) {
                claims.clear();
                for (layer, matte) in mattes.iter().enumerate() {
                    let code = f32::from(matte[y * width + x]);
                    claims.extend((code > 0.0).then_some(Claim { layer, code, share: 0.0 }));
                }
                let overlaps = to_overlap[grid.index_at((x, y))] <= OVERLAP_RADIUS;
                split(&mut claims, pixel_at(self.source, (x, y)), &colors, overlaps);
                for claim in &claims {
                    mattes[claim.layer][y * width + x] = (claim.code + 0.5) as u8;
                }
            }
        }
    }

    /// For each of the `mattes`, the mean stored colour of what it has to itself, or else of all it has.
    ///
    /// # Panics
    /// If a matte is not one byte for each pixel.
    pub fn layer_colors(&self, mattes: &[&[u8]]) -> Vec<Levels> {
        let mut means = vec![Mean::default(); mattes.len()];
        for index in (0..self.grid.len()).filter(|&index| self.is_visible(index)) {
            let (x, y) = self.grid.center(index);
            let alpha = |matte: &&[u8]| f32::from(matte[y * self.grid.image.0 + x]) / FULL;
            let (sum, pixel) =
                (mattes.iter().map(alpha).sum::<f32>(), pixel_at(self.source, (x, y)));
            for (mean, own) in means.iter_mut().zip(mattes.iter().map(alpha)) {
                let lead = (2.0 * own - sum).max(SHARED_WEIGHT * own);
                if own > 0.0 && is_visible(pixel) {
                    mean.add(pixel.into(), lead.powi(LEAD_EXPONENT));
                }
            }
        }
        means.iter().map(|mean| mean.get().unwrap_or_default().with_alpha(1.0)).collect()
    }
}

/// For each column, how many of these `rows` of mattes cover it at all.
pub(crate) fn count_claims(counts: &mut Vec<u8>, rows: &mut dyn Iterator<Item = &[u8]>) {
    counts.clear();
    for row in rows {
        counts.resize(row.len(), 0);
        for (count, &code) in counts.iter_mut().zip(row) {
            *count = count.saturating_add(u8::from(code > 0));
        }
    }
}

/// One layer's, to one pixel.
struct Claim {
    layer: usize,
    code: f32,
    /// By colour.
    share: f32,
}

fn split(claims: &mut [Claim], pixel: Levels, colors: &[Levels], overlaps: bool) {
    let (mut sum, mut greatest, mut shares) = (0.0, 0.0f32, 0.0);
    for own in 0..claims.len() {
        let color = |claim: usize| colors[claims[claim].layer].into();
        let others = (0..claims.len()).filter(|&other| other != own);
        let against = |other| Mixture::of(pixel.into(), color(own), color(other)).clear_share();
        // Never none, as three layers may each lose to another.
        claims[own].share = others.map(against).fold(1.0, f32::min).max(f32::EPSILON);
        shares += claims[own].share;
        sum += claims[own].code;
        greatest = greatest.max(claims[own].code);
    }
    let whole = if overlaps { greatest } else { sum.min(FULL) };
    let mut given = 0.0;
    for Claim { code, share, .. } in claims.iter_mut() {
        *code = (whole * *share / shares).max(*code - (sum - whole)).min(*code);
        given += *code;
    }
    claims.iter_mut().for_each(|claim| claim.code *= whole / given);
}
