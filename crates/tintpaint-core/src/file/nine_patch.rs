//! Android's nine-patch images, such as `button.9.png`. The outermost pixels are no part of the
//! picture, but guides that say how it stretches.

use std::path::{Path, PathBuf};

use tintpaint_codecs::picture::{Bitmap, Picture};

use super::FileOptions;
use crate::Result;
use crate::disk::input::{guard, open_file, read_pictures};

const MARK: &str = "9";

/// The name before the `.9`, if `path` is a nine-patch's.
pub(super) fn stem(path: &Path) -> Option<&Path> {
    let (name, extension) = (Path::new(path.file_stem()?), path.extension()?);
    let is_android = ["png", "webp"].iter().any(|kind| extension.eq_ignore_ascii_case(kind));
    let is_marked = name.extension()? == MARK;
    name.file_stem().map(Path::new).filter(|_| is_android && is_marked)
}

/// The same, but a name that may end in a version, like `shot-1.9.png`, counts only with guides.
pub(crate) fn sure_stem(path: &Path) -> Option<&Path> {
    let look = || {
        let mut pictures = read_pictures(&open_file(path)?, FileOptions::default().max_pixels)?;
        has_guides(&mut pictures[0])
    };
    let is_doubtful =
        |stem: &Path| stem.as_os_str().as_encoded_bytes().last().is_some_and(u8::is_ascii_digit);
    stem(path).filter(|stem| !is_doubtful(stem) || guard(look).unwrap_or(false))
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
    let [frame] = &picture.content.load(1)?[..] else { return Ok(false) };
    let (width, height) = frame.bitmap.size();
    let color = |pixel: usize| {
        let mut levels = [[0.0; 4]];
        frame.bitmap.read_levels(pixel, &mut levels);
        levels[0]
    };
    // Black marks what stretches, on the top and the left at least, and red the layout's bounds. The
    // rest is clear, or else white.
    let is_black = |pixel| color(pixel) == [0.0, 0.0, 0.0, 1.0];
    let is_guide = |pixel| {
        matches!(color(pixel), [_, _, _, 0.0] | [0.0 | 1.0, 0.0, 0.0, 1.0] | [1.0, 1.0, 1.0, 1.0])
    };
    Ok(width.min(height) > 2
        && border((width, height)).all(is_guide)
        && !is_black(0)
        && (0..width).any(is_black)
        && (0..height).any(|y| is_black(y * width)))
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
