//! Many formats borrow TIFF's shape and keep their real data where no standard tag points.

use super::tags;
use crate::metadata::ifd::{Directory, Reader};
use crate::{Result, error};

/// Refuses, by name, a page that stands for more than it shows. `pages` is how many the file lists.
pub(super) fn refuse(reader: &Reader<'_>, page: &Directory, pages: usize) -> Result<()> {
    const DNG_VERSION: u16 = 50706;
    const IMAGE_DEPTH: u16 = 32997;
    const METAMORPH_PLANES: u16 = 33629;
    const ZEISS_INFO: u16 = 34412;
    const HAMAMATSU_FORMAT: u16 = 65420;
    let has = |tag| page.values.contains_key(&tag);
    let sub_images: Vec<Directory> = (page.numbers(tags::SUB_IMAGES).into_iter())
        .filter_map(|offset| reader.directory(&reader.table(offset as usize).ok()?).ok())
        .collect();
    if has(DNG_VERSION) {
        return Err(error::camera_raw("DNG"));
    }
    if sub_images.iter().chain([page]).any(holds_sensor_data) {
        return Err(error::camera_raw("sensor data in a TIFF"));
    }

    let description = page.values.get(&tags::DESCRIPTION).map_or(&[][..], |value| &value.data);
    let text = String::from_utf8_lossy(description).replace(' ', "");
    let slices = text.lines().find_map(|line| line.strip_prefix("images=")?.parse::<usize>().ok());
    let name = if !sub_images.iter().all(tags::is_reduced) {
        "TIFF files with full-size images in SubIFDs"
    } else if text.starts_with("ImageJ=") && slices.is_some_and(|slices| slices > pages) {
        "ImageJ stacks that list only their first slice"
    } else if text.starts_with('{') && text.contains("\"truncated\":true") {
        "truncated TIFF stacks, which list only their first frame,"
    } else if page.number(IMAGE_DEPTH).is_some_and(|depth| depth > 1) {
        "TIFF volumes"
    } else if page.numbers(METAMORPH_PLANES).len() > 2 {
        "MetaMorph stacks"
    } else if has(ZEISS_INFO) {
        "Zeiss LSM files"
    } else if has(HAMAMATSU_FORMAT) {
        "Hamamatsu NDPI slides"
    } else {
        return Ok(());
    };
    Err(error::unsupported(name))
}

fn holds_sensor_data(tags: &Directory) -> bool {
    const COLOR_FILTER_ARRAY: u64 = 32803;
    const LINEAR_RAW: u64 = 34892;
    const FILTER_PATTERN: u16 = 33422;
    const LEAF_DATA: u16 = 34310;
    /// Kodak's two, Sony's, Epson's, Samsung's, Nikon's and Pentax's.
    const MAKERS_COMPRESSIONS: [u64; 7] = [262, 65000, 32767, 32769, 32770, 34713, 65535];
    // Converters copy the filter pattern into the RGB files that they develop.
    let is_mosaic =
        tags.values.contains_key(&FILTER_PATTERN) && tags.number(tags::SAMPLES).unwrap_or(1) == 1;
    matches!(tags.number(tags::PHOTOMETRIC), Some(COLOR_FILTER_ARRAY | LINEAR_RAW))
        || MAKERS_COMPRESSIONS.contains(&tags::compression(tags))
        || is_mosaic && tags.number(tags::BITS) > Some(8)
        || tags.values.contains_key(&LEAF_DATA)
}
