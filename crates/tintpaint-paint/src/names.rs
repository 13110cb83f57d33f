//! The names of what comes in and goes out. None is ever opened or written here.

use std::path::{Path, PathBuf};

use super::session::Image;

/// Common file systems allow 255 bytes, and a download adds its colour and perhaps a number.
const LONGEST_STEM: usize = 200;

/// A browser sends a file's own name. Any folders before it are not to be believed.
pub fn uploaded(name: &str) -> PathBuf {
    let name = name.replace('\0', "");
    Path::new(&name).file_name().unwrap_or("image".as_ref()).into()
}

/// The image's stem, as any system and browser will save it, and with no `{stem}` for `--mask` to fill.
fn stem(image: &Image) -> String {
    let stem = image.path.file_stem().unwrap_or_default().to_string_lossy();
    let is_kept = |c: char| c.is_alphanumeric() || " !#$&'()+,-.;=@[]^_".contains(c);
    let mut stem = stem.trim_matches(['.', ' ']).replace(|c| !is_kept(c), "_");
    stem.truncate(stem.floor_char_boundary(LONGEST_STEM));
    if stem.is_empty() { "image".to_owned() } else { stem }
}

pub fn painted(image: &Image, suffix: &str) -> String {
    let (stem, extension) = (stem(image), image.easel.extension());
    // Android knows a nine-patch by the end of its name. After a digit, that may be a version.
    match stem.strip_suffix(".9").filter(|name| !name.ends_with(|last: char| last.is_ascii_digit()))
    {
        Some(name) if ["png", "webp"].contains(&extension) => {
            format!("{name}-{suffix}.9.{extension}")
        }
        _ => format!("{stem}-{suffix}.{extension}"),
    }
}

pub fn mask(image: &Image) -> String {
    format!("{}-mask.png", stem(image))
}

/// For all the colourways together.
pub fn set(image: &Image, extension: &str) -> String {
    format!("{}-colourways.{extension}", stem(image))
}
