//! Android's nine-patch images, such as `button.9.png`. The outermost pixels are no part of the
//! picture, but guides that say how it stretches.

use std::path::{Path, PathBuf};

use tintpaint_codecs::picture::{Bitmap, Picture};

use crate::error::Result;

const MARK: &str = "9";

/// The name before the `.9`, if `path` is a nine-patch's.
pub(crate) fn stem(path: &Path) -> Option<&Path> {
    let name = Path::new(path.file_stem()?);
    let is_android = ["png", "webp"]
        .iter()
        .any(|kind| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind)));
    name.file_stem()
        .map(Path::new)
        .filter(|_| is_android && name.extension().is_some_and(|mark| mark == MARK))
}

/// `path` with the `.9` before its extension, where Android looks for it.
pub(crate) fn marked(path: &Path) -> PathBuf {
    let unmarked = Path::new(path.file_stem().unwrap_or_default());
    if unmarked.extension().is_some_and(|mark| mark == MARK) {
        return path.to_owned();
    }
    path.with_extension(MARK).with_added_extension(path.extension().unwrap_or_default())
}

/// Loads a still, to see whether its border is guides. A compiled nine-patch has the name but none.
pub(super) fn has_guides(picture: &mut Picture) -> Result<bool> {
    picture.load(1)?;
    let [frame] = &picture.frames[..] else { return Ok(false) };
    let is_guide = |pixel: usize| {
        let mut levels = [[0.0; 4]];
        frame.bitmap.read_levels(pixel, &mut levels);
        // Black marks what stretches and red the layout's bounds. The rest is clear, or else white.
        matches!(levels[0], [_, _, _, 0.0] | [0.0 | 1.0, 0.0, 0.0, 1.0] | [1.0, 1.0, 1.0, 1.0])
    };
    Ok(frame.bitmap.width.min(frame.bitmap.height) > 2 && border(frame.bitmap.size()).all(is_guide))
}

pub(super) fn put_back_guides(before: &Bitmap, after: &mut Bitmap) {
    let len = before.pixel.bytes();
    for pixel in border(before.size()) {
        after.bytes[pixel * len..][..len].copy_from_slice(&before.bytes[pixel * len..][..len]);
    }
}

fn border((width, height): (usize, usize)) -> impl Iterator<Item = usize> {
    let rows = (0..width).flat_map(move |x| [x, (height - 1) * width + x]);
    rows.chain((0..height).flat_map(move |y| [y * width, (y + 1) * width - 1]))
}
