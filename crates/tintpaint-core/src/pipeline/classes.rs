//! Masks that hold a class number for each pixel, as labelling tools and models write them.

use tintpaint_codecs::picture::{Bitmap, Depth, PixelType};
use tintpaint_scalar::capabilities::DEEP_SAMPLES;
use tintpaint_simd::Mask;

use super::request::Prompts;
use crate::{Error, Result, message};

/// Whether the mask is read as class numbers, by all of the `parts` that share it.
pub(crate) fn reads_classes(
    parts: &mut dyn Iterator<Item = &Prompts>,
    masked: bool,
) -> Result<bool> {
    let (mut with, mut without) = (false, false);
    for part in parts {
        if part.reads_mask() && !masked {
            return Err(Error::usage(message!("{--mask-class} and {--fit-mask} need {--mask}")));
        }
        *(if part.classes.is_empty() { &mut without } else { &mut with }) = true;
    }
    if with && without {
        return Err(Error::usage(message!(
            "the mask holds class numbers, so give each part or variant its {--mask-class}"
        )));
    }
    Ok(with)
}

/// Full where `numbers` has one of the `classes`, or with `invert` where it has none.
pub(crate) fn mask_of_classes(numbers: Mask<'_>, classes: &[u16], invert: bool) -> Result<Bitmap> {
    let [outside, inside] = if invert { [u8::MAX, 0] } else { [0, u8::MAX] };
    let mut code_of = vec![outside; 1 << u16::BITS];
    classes.iter().for_each(|&class| code_of[usize::from(class)] = inside);
    let mut mask = Bitmap::new(numbers.size(), PixelType::new(Depth::U8, 1))?;
    let mut row = Vec::new();
    for (y, codes) in mask.rows_mut().enumerate() {
        read_numbers(numbers, y, &mut row);
        for (code, &number) in codes.iter_mut().zip(&row) {
            *code = code_of[usize::from(number)];
        }
    }
    Ok(mask)
}

/// Replaces `row` with the codes of row `y`. A float that is no 16-bit code counts as the highest.
pub(super) fn read_numbers(mask: Mask<'_>, y: usize, row: &mut Vec<u16>) {
    /// Over twice what rounding to `f32` does to the highest code.
    const SLACK: f32 = 0.02;
    row.clear();
    if let Some(codes) = mask.codes(y) {
        row.extend(codes.iter().map(|&code| u16::from(code)));
    } else if DEEP_SAMPLES {
        let mut levels = vec![0.0; mask.size().0];
        mask.read(0, y, &mut levels);
        row.extend(levels.iter().map(|level| {
            let code = level * f32::from(u16::MAX) + SLACK;
            if code - f32::from(code as u16) < 2.0 * SLACK { code as u16 } else { u16::MAX }
        }));
    }
}
