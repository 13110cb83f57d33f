//! Telling a mask of class numbers from one that says how far each pixel is covered.
//!
//! Class numbers are few and low, and each fills flat areas. A mask that is meant to be faint is
//! stronger than most class numbers, or else has soft edges or a slope.

use tintpaint_codecs::picture::Bitmap;
use tintpaint_simd::Mask;

use super::classes::{mask_of_classes, read_numbers};
use crate::{Error, Result, message};

/// Under a tenth of an 8-bit mask's strength, which hardly shows.
const MAX_FAINT: u16 = 24;
/// The same in 16 bits: under the first code of an 8-bit mask that has been widened.
const MAX_DEEP_FAINT: u16 = 256;
/// More than the 150 classes of ADE20K or the 182 of COCO-Stuff. Only 255, for "no class", is higher.
pub(crate) const MIN_STRONG: u8 = 200;
/// In one picture.
const MAX_CLASSES: usize = 64;
/// With fewer levels, a slope is too faint to be meant.
const MIN_SLOPE_LEVELS: usize = 9;
/// One row in this many shows that most masks are ordinary.
const SAMPLED_ROWS: usize = 16;

/// One number of a mask.
struct Level {
    number: u16,
    /// Its pixels that equal those to the left and above, less those that do not.
    flatness: i64,
}

/// The numbers in rising order, if the `mask` has a few that fill flat areas.
fn flat_numbers(mask: Mask<'_>) -> Option<Vec<u16>> {
    let (mut levels, mut row, mut above) = (Vec::<Level>::new(), Vec::new(), Vec::new());
    // Neighbours that differ by one, less those that differ by more.
    let (mut gentle_steps, mut place) = (0i64, 0);
    for y in 0..mask.size().1 {
        read_numbers(mask, y, &mut row);
        for (x, &number) in row.iter().enumerate() {
            if levels.get(place).is_none_or(|level| level.number != number) {
                place = levels.partition_point(|level| level.number < number);
                if levels.get(place).is_none_or(|level| level.number != number) {
                    levels.insert(place, Level { number, flatness: 0 });
                }
            }
            let neighbors = [row[x.saturating_sub(1)], *above.get(x).unwrap_or(&number)];
            let step = number.abs_diff(neighbors[0]).max(number.abs_diff(neighbors[1]));
            levels[place].flatness += if step == 0 { 1 } else { -1 };
            gentle_steps += i64::from(step == 1) - i64::from(step > 1);
            if levels.len() > MAX_CLASSES {
                return None;
            }
        }
        std::mem::swap(&mut row, &mut above);
    }
    let covered = || levels.iter().filter(|level| level.number > 0);
    let is_flat = 2 * covered().filter(|level| level.flatness > 0).count() > covered().count();
    let is_slope = levels.len() >= MIN_SLOPE_LEVELS && gentle_steps > 0;
    let is_binary = levels.last()?.number == 1;
    (is_binary || is_flat && !is_slope).then(|| levels.iter().map(|level| level.number).collect())
}

/// The classes of a `mask` that looks like class numbers.
fn classes_in(mask: Mask<'_>) -> Option<Vec<u16>> {
    let is_deep = mask.codes(0).is_none();
    let (max_faint, full) = if is_deep { (MAX_DEEP_FAINT, u16::MAX) } else { (MAX_FAINT, 255) };
    let min_strong = full / 255 * u16::from(MIN_STRONG);
    let is_faint = |number: &u16| (1..=max_faint).contains(number);
    let is_soft = |number: &u16| (min_strong..full).contains(number);
    let (mut row, mut max, mut has_faint, mut has_soft) = (Vec::new(), 0, false, false);
    for y in 0..mask.size().1 {
        if max == 0 || y % SAMPLED_ROWS == 0 {
            read_numbers(mask, y, &mut row);
            for number in &row {
                max = max.max(*number);
                has_faint |= is_faint(number);
                has_soft |= is_soft(number);
            }
        }
    }
    if has_soft || max == 0 || max > max_faint && !has_faint {
        return None;
    }
    flat_numbers(mask).filter(|numbers| {
        let faint = numbers.iter().filter(|number| is_faint(number)).count();
        // One faint level beside full coverage is a black that is not quite black.
        faint > usize::from(numbers.contains(&full))
            && !numbers.iter().any(is_soft)
            && (numbers.len() > 1 || numbers[0] == 1)
    })
}

fn refusal(classes: &[u16]) -> Error {
    let classes = Vec::from_iter(classes.iter().map(u16::to_string)).join(", ");
    Error::mismatch(message!(
        "the mask holds the class numbers {}; choose with {--mask-class}, or for a faint effect use a full mask and {--strength}",
        classes
    ))
}

/// For a `mask` that is given with no class: one of only 0 and 1 at full strength, and `None` for an
/// ordinary one. Other class numbers are refused.
pub fn strengthened(mask: Mask<'_>) -> Result<Option<Bitmap>> {
    match classes_in(mask).as_deref() {
        None => Ok(None),
        Some([1] | [0, 1]) => mask_of_classes(mask, &[1], false).map(Some),
        Some(classes) => Err(refusal(classes)),
    }
}

/// Refuses the `indices` of a palette, if they fill flat areas.
pub(crate) fn refuse_flat_indices(indices: Mask<'_>) -> Result<()> {
    flat_numbers(indices).map_or(Ok(()), |classes| Err(refusal(&classes)))
}
