//! The main colours of an image, one for each material rather than for each shade.

use std::cmp::Reverse;

use tintpaint_scalar::Rgb;

use crate::Survey;
use crate::regions::Regions;
use crate::tone::Tone;
use crate::vector::Vector;

/// One of an image's main colours.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MainColor {
    /// In sRGB.
    pub color: Rgb,
    /// Its share of what shows, 0 to 1.
    pub share: f64,
    /// A pixel, as stored, well inside its largest piece.
    pub at: (usize, usize),
}

/// More than the colours of most themes, and few enough to read.
const MOST_COLORS: usize = 16;
/// Regions this far apart are listed apart. It is about where `like` stops taking them.
const APART: f32 = 0.5;

impl Survey<'_> {
    /// The main colours, the most common first.
    pub fn palette(&self) -> Vec<MainColor> {
        let regions = Regions::new(self, &[], APART, None);
        let founders = founders(self, &regions);
        let group = |region: usize| {
            let miss = |&group: &usize| {
                regions.all[founders[group]].tone.distance(regions.all[region].tone).to_bits()
            };
            (0..founders.len()).min_by_key(miss)
        };
        let groups: Vec<Option<usize>> = (0..regions.all.len()).map(group).collect();

        let main_color = |(number, &founder): (usize, &usize)| {
            let members = (0..groups.len()).filter(|&region| groups[region] == Some(number));
            let cells = (0..self.grid.len()).filter(|&cell| regions.at(cell) == Some(founder));
            let cells: Vec<_> = cells.map(|cell| self.cells[cell]).collect();
            let median = |channel: usize| {
                crate::order::median(cells.iter().map(|cell| cell[channel]).collect())
            };
            let [r, g, b, _] = self.srgb([median(0), median(1), median(2), 1.0]);
            MainColor {
                color: [r, g, b].map(|level| f64::from(level.clamp(0.0, 1.0))).into(),
                share: members.map(|region| f64::from(regions.share(region))).sum::<f64>().min(1.0),
                at: self.grid.middle(regions.heart(|region| region == founder)),
            }
        };
        let mut colors: Vec<MainColor> = founders.iter().enumerate().map(main_color).collect();
        colors.sort_by_key(|color| Reverse(color.share.to_bits()));
        colors
    }
}

/// Regions of one colour.
struct Group {
    /// The largest of them, whose tone stands for all.
    founder: usize,
    tone: Tone,
    share: f32,
}

/// The largest region of each colour that is worth listing.
fn founders(survey: &Survey<'_>, regions: &Regions) -> Vec<usize> {
    let mut by_size: Vec<usize> = (0..regions.all.len()).collect();
    // A sliver may be a blend, so it founds a colour only after all that is solid.
    by_size.sort_by_key(|&region| {
        (regions.is_sliver(region), Reverse(regions.all[region].area.to_bits()))
    });
    let mut groups: Vec<Group> = Vec::new();
    for region in by_size {
        let (tone, share) = (regions.all[region].tone, regions.share(region));
        // Where a cell is a mean of pixels, no sliver has a pure colour.
        let apart =
            if regions.is_sliver(region) && regions.grid.step > 1 { f32::INFINITY } else { APART };
        match groups.iter_mut().min_by_key(|group| group.tone.distance(tone).to_bits()) {
            Some(group) if group.tone.distance(tone) <= apart => group.share += share,
            _ => groups.push(Group { founder: region, tone, share }),
        }
    }
    groups.sort_by_key(|group| Reverse(group.share.to_bits()));
    let mut colors = vec![Vector::default(); regions.all.len()];
    for cell in 0..survey.cells.len() {
        regions.at(cell).into_iter().for_each(|region| colors[region] = survey.color(cell));
    }
    // The far end of a blend may be rare itself, as the ink of thin lettering is.
    let ends: Vec<Vector> =
        groups.iter().take(4 * MOST_COLORS).map(|group| colors[group.founder]).collect();
    let is_blend = |region: usize| {
        regions.is_sliver(region)
            && ends.iter().any(|&a| ends.iter().any(|&b| lies_between(colors[region], a, b)))
    };
    // Half a percent: a shoe or a logo, but not a button.
    let common = groups.iter().filter(|group| group.share >= 0.005).map(|group| group.founder);
    common.filter(|&region| !is_blend(region)).take(MOST_COLORS).collect()
}

/// Whether a colour is a mix of two others, to a twentieth of their difference.
fn lies_between(color: Vector, a: Vector, b: Vector) -> bool {
    const SLACK: f32 = 0.05;
    let share = (color - a).dot(b - a) / (b - a).squared();
    share > 0.0
        && share < 1.0 - SLACK
        && (color - a.toward(b, share)).squared() < (SLACK * SLACK) * (b - a).squared()
}
