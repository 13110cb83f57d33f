//! What a file's name says that it is.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use tintpaint_codecs::error::camera_raw;
use tintpaint_codecs::sniff::{HEAD, could_be_tga, is_image, signature};
use tintpaint_codecs::{Source, sniff};

use super::input::{identify, open_file};
use crate::{Format, Result};

/// Extensions of camera raw files. Most are shaped like TIFF, with a preview as their first page.
const RAW_EXTENSIONS: [&str; 25] = [
    "3fr", "arw", "cr2", "cr3", "crw", "dcr", "dng", "erf", "fff", "gpr", "iiq", "k25", "kdc",
    "mef", "mos", "nef", "nrw", "orf", "pef", "raf", "rw2", "rwl", "sr2", "srf", "srw",
];

/// Rarer extensions of the formats that are read.
const RARE_EXTENSIONS: [&str; 22] = [
    "btf", "dib", "geotiff", "gtiff", "icb", "jfi", "jif", "jps", "pic", "pjp", "pjpeg", "pns",
    "ptif", "ptiff", "rgbe", "sxr", "targa", "tf8", "tiff64", "tpic", "vda", "vst",
];

fn extension_among(path: &Path, names: &[&'static str]) -> Option<&'static str> {
    let extension = path.extension()?;
    names.iter().copied().find(|name| extension.eq_ignore_ascii_case(name))
}

/// Not every raw file shows what it is in its tags, and rewriting one would keep only its preview.
pub fn refuse_raw_by_name(content: Format, path: &Path) -> Result<()> {
    match extension_among(path, &RAW_EXTENSIONS).filter(|_| content == Format::Tiff) {
        Some(extension) => Err(camera_raw(&extension.to_ascii_uppercase())),
        None => Ok(()),
    }
}

/// Whether the name ends as an image's does, be it one that is read or one that is refused.
pub(crate) fn has_image_extension(path: &Path) -> bool {
    Format::of_path(path).is_some()
        || extension_among(path, &RARE_EXTENSIONS).is_some()
        || extension_among(path, &RAW_EXTENSIONS).is_some()
}

/// The start of a file, or nothing if it cannot be read.
pub(crate) fn read_head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(HEAD as u64).read_to_end(&mut head)).ok();
    head
}

/// Whether a file met in a folder is meant as an image, by its name or else by its first bytes.
pub(crate) fn is_candidate(path: &Path) -> bool {
    // macOS leaves `._photo.jpg` beside `photo.jpg` on foreign disks.
    if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._")) {
        return signature(&read_head(path)).is_some();
    }
    Format::of_path(path).is_some() || {
        let head = read_head(path);
        is_image(&head) || could_be_tga(&head) && extension_among(path, &["cur"]).is_none()
    }
}

/// Whether it is an image, a photo's XMP sidecar, or a video in MP4 or QuickTime.
pub(crate) fn may_hold_location(path: &Path) -> bool {
    has_image_extension(path) || extension_among(path, &["xmp"]).is_some() || {
        let head = read_head(path);
        signature(&head).is_some() || head.get(4..8) == Some(b"ftyp")
    }
}

/// Whether it starts as SVG does but is named otherwise, like a page's template or a component.
pub(crate) fn is_markup(path: &Path) -> bool {
    !has_image_extension(path)
        && sniff::identify(&read_head(path)).is_ok_and(|format| format == Format::Svg)
}

/// The file, if its format is only read and its name does not pass it off as one that is written.
/// Most names settle that, which saves a look at every file.
pub(crate) fn read_only_input(path: &Path) -> Option<(Format, Source)> {
    // A pipe can be read only once.
    if Format::of_path(path).is_some_and(|named| !named.is_read_only()) || !path.is_file() {
        return None;
    }
    let file = open_file(path).ok()?;
    Some((identify(&file).ok().filter(|format| format.is_read_only())?, file))
}
