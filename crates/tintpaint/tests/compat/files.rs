//! One file at a time: options, reports and errors.

use std::error::Error as _;
use std::io::{self, Cursor};
use std::path::PathBuf;

use tintpaint::image::{self, DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};
use tintpaint::{Color, Error, ErrorKind, FileOptions, Format, Recipe, Report};

use crate::support::{GREEN, TINTED, first_pixel, orange, save_green};

fn png(image: impl Into<DynamicImage>) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

fn green() -> Vec<u8> {
    png(RgbImage::from_pixel(4, 2, Rgb(GREEN)))
}

fn options(set: impl FnOnce(&mut FileOptions)) -> FileOptions {
    let mut options = FileOptions::default();
    set(&mut options);
    options
}

fn decode(file: &[u8]) -> RgbImage {
    image::load_from_memory(file).unwrap().into_rgb8()
}

#[test]
fn default_options() {
    let FileOptions {
        format,
        quality,
        background,
        strip,
        raw_colors,
        indexed,
        max_pixels,
        mask,
        invert_mask,
        ..
    } = FileOptions::default();
    assert_eq!((format, quality, mask), (None::<Format>, None::<u8>, None::<PathBuf>));
    assert_eq!((background, max_pixels), (Color::from([255; 3]), 512_000_000u64));
    assert_eq!([strip, raw_colors, indexed, invert_mask], [false; 4]);
}

#[test]
fn a_file_to_a_file() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in.png", "out.bmp"].map(|name| folder.path().join(name));
    save_green(&input);
    let Report { format, width, height, notes, .. } =
        orange().apply_file(input, output.to_str().unwrap(), &FileOptions::default())?;
    assert_eq!((format, width, height), (Format::Bmp, 4usize, 2usize));
    let _: Vec<String> = notes;
    assert_eq!(first_pixel(&output), TINTED);
    Ok(())
}

#[test]
fn every_format_is_written_and_read() -> Result<(), Error> {
    use Format::{Bmp, Exr, Gif, Hdr, Ico, Jpeg, Pam, Png, Pnm, Qoi, Tga, Tiff, WebP};
    let folder = tempfile::tempdir().unwrap();
    let [first, last] = ["first.png", "last.png"].map(|name| folder.path().join(name));
    save_green(&first);
    for format in [Png, Jpeg, WebP, Gif, Tiff, Bmp, Tga, Qoi, Pnm, Pam, Ico, Exr, Hdr] {
        let middle = first.with_file_name("middle").with_extension(format.name());
        assert_eq!(orange().apply_file(&first, &middle, &FileOptions::default())?.format, format);
        // The tint leaves no blue, whatever curve or loss the format has.
        Recipe::new().shift_hue(120.0).apply_file(&middle, &last, &FileOptions::default())?;
        let [r, g, b] = first_pixel(&last);
        assert!(r < 40 && g.abs_diff(200) < 4 && b < g, "{format}: {r} {g} {b}");
    }
    Ok(())
}

#[test]
fn format_quality_and_background() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = png(RgbImage::from_fn(32, 32, |_, _| Rgb([rng.u8(..); 3])));
    let jpeg = |quality: u8| {
        options(|options| (options.format, options.quality) = (Some(Format::Jpeg), Some(quality)))
    };
    let (coarse, report): (Vec<u8>, Report) = orange().apply_bytes(&noise, &jpeg(10))?;
    assert_eq!(report.format, Format::Jpeg);
    assert!(coarse.len() < orange().apply_bytes(&noise, &jpeg(95))?.0.len());

    let clear = png(RgbaImage::from_fn(2, 1, |x, _| Rgba([10, 200, 90, 255 * x as u8])));
    let on_blue = options(|options| {
        (options.format, options.background) = (Some(Format::Pnm), [0, 0, 255].into());
    });
    let (flat, _) = orange().apply_bytes(&clear, &on_blue)?;
    assert_eq!(decode(&flat).into_raw(), [[0, 0, 255], TINTED].concat());
    Ok(())
}

/// The Python part of this program checks what `strip` and `raw_colors` do to metadata.
#[test]
fn switches() -> Result<(), Error> {
    const COLOR_TYPE: usize = 25;
    let all = options(|all| (all.strip, all.raw_colors, all.indexed) = (true, true, true));
    let (file, _) = orange().apply_bytes(&green(), &all)?;
    assert_eq!((decode(&file)[(0, 0)].0, file[COLOR_TYPE]), (TINTED, 3));
    Ok(())
}

#[test]
fn masks() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mask.png");
    RgbImage::from_fn(4, 2, |x, _| Rgb([if x == 0 { 255 } else { 0 }; 3])).save(&path).unwrap();
    for (invert, expected) in [(false, [TINTED, GREEN]), (true, [GREEN, TINTED])] {
        let masked = options(|set| (set.mask, set.invert_mask) = (Some(path.clone()), invert));
        let image = decode(&orange().apply_bytes(&green(), &masked)?.0);
        assert_eq!([image[(0, 0)].0, image[(1, 0)].0], expected);
    }
    let (dot, masked) = (png(RgbImage::new(1, 1)), options(|options| options.mask = Some(path)));
    assert_eq!(orange().apply_bytes(&dot, &masked).unwrap_err().kind(), ErrorKind::Mismatch);
    Ok(())
}

#[test]
fn kinds_of_error() {
    let kind = |file: &[u8], options| orange().apply_bytes(file, &options).unwrap_err().kind();
    let (file, plain) = (green(), FileOptions::default);
    assert_eq!(kind(&file, options(|options| options.invert_mask = true)), ErrorKind::Usage);
    assert_eq!(kind(b"Words, and no image of any kind.", plain()), ErrorKind::Unsupported);
    assert_eq!(kind(&file[..45], plain()), ErrorKind::Damaged);
    assert_eq!(kind(&file, options(|options| options.max_pixels = 7)), ErrorKind::TooLarge);

    let folder = tempfile::tempdir().unwrap();
    let [missing, output] = ["missing.png", "out.png"].map(|name| folder.path().join(name));
    let error = orange().apply_file(&missing, output, &plain()).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Io, Some(missing.as_path())));
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}
