//! Depths, alpha, profiles, orientation, frames and pages.

use image::codecs::gif::GifEncoder;
use image::codecs::ico::{IcoEncoder, IcoFrame};
use image::codecs::png::PngEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, Frame, ImageEncoder, ImageFormat, Rgba, RgbaImage};
use tintpaint::{Color, FileOptions, Format, Palette, Recipe};

use crate::common::*;
use crate::fixtures::{apply, as_displayed, convert, exif, pixels, report, try_apply};
use crate::sketch::*;

fn on_disc() -> Recipe {
    to(BLUE).at(at(42, 40))
}

fn disc(ink: Codes) -> image::RgbImage {
    draw(160, 80, |x, y| if in_disc((x, y), (42.3, 40.1), 30.0) { ink } else { YELLOW })
}

#[test]
fn every_depth_gives_the_same_picture_at_its_own_depth() {
    let source = DynamicImage::from(disc(RED));
    let deep: [DynamicImage; 3] =
        [source.to_rgb16().into(), source.to_rgba16().into(), source.to_rgba8().into()];
    for mut image in deep {
        let (output, report) = report(&on_disc(), &png(image.clone()));
        assert_eq!(
            (decode(&output).color(), report.selection.unwrap().color),
            (image.color(), Some(RED.into()))
        );
        assert!(largest_gap(decode(&output), &disc(BLUE)) <= 6);
        on_disc().apply(&mut image).unwrap();
        assert!(image == decode(&output));
    }
}

#[test]
fn linear_floats_are_judged_as_they_are_shown() {
    let exr = convert(&Recipe::new(), &png(disc(RED)), Format::Exr).0;
    let (output, report) = report(&on_disc(), &exr);
    assert_eq!(report.selection.unwrap().color.unwrap().rgb().to_u8(), RED);
    let shown = DynamicImage::from(pixels(&output)).to_rgb8();
    assert_eq!([shown[(42, 40)].0, shown[(120, 40)].0], [BLUE, YELLOW]);
}

#[test]
fn greys_gain_colour_only_if_the_paint_has_some() {
    let grey = DynamicImage::from(draw(80, 80, |x, y| {
        [if in_disc((x, y), (42.0, 40.0), 30.0) { 60 } else { 240 }; 3]
    }));
    let file = png(grey.to_luma8());
    let blue = decode(&apply(&on_disc(), &file)).to_rgb8();
    assert_eq!([blue[(42, 40)].0, blue[(2, 2)].0], [BLUE, [240; 3]]);
    let DynamicImage::ImageLuma8(paler) = decode(&apply(&to([150; 3]), &file)) else {
        panic!("not grey")
    };
    assert_eq!([paler[(42, 40)].0, paler[(2, 2)].0], [[150], [240]]);
}

#[test]
fn a_cut_out_is_recoloured_to_its_faintest_edge_and_keeps_its_alpha() {
    let shape = draw(80, 80, |x, y| [if in_disc((x, y), (40.0, 40.0), 30.0) { 255 } else { 0 }; 3]);
    let cut_out = |[r, g, b]: Codes| {
        RgbaImage::from_fn(80, 80, |x, y| match shape[(x, y)][0] {
            0 => Rgba([9, 99, 9, 0]),
            alpha => Rgba([r, g, b, alpha]),
        })
    };
    assert!(decode(&apply(&to(BLUE), &png(cut_out(RED)))).to_rgba8() == cut_out(BLUE));
    let clear = to(BLUE).at(at(1, 1)).apply_bytes(&png(cut_out(RED)), &Default::default());
    assert!(clear.unwrap_err().to_string().contains("clear pixel"));
}

#[test]
fn colours_are_named_and_reported_in_srgb_whatever_the_profile() {
    let in_p3 = |image: &image::RgbImage| {
        let mut file = Vec::new();
        let mut encoder = PngEncoder::new(&mut file);
        encoder.set_icc_profile(moxcms::ColorProfile::new_display_p3().encode().unwrap()).unwrap();
        encoder.write_image(image, image.width(), image.height(), ExtendedColorType::Rgb8).unwrap();
        file
    };
    let stored = |color: Codes| {
        decode(&apply(&Recipe::new().fill(color.into()), &in_p3(&disc(RED)))).to_rgb8()[(0, 0)].0
    };
    assert!(gap(stored(RED), RED) > 8);
    let file = in_p3(&logo(stored(RED), WHITE));
    let (output, report) = report(&to(BLUE).like(RED.into()), &file);
    let is_red = |color: Color| gap(color.rgb().to_u8(), RED) <= 1;
    assert!(is_red(report.selection.unwrap().color.unwrap()));
    assert!(is_red(Palette::of_bytes(&file, &FileOptions::default()).unwrap().colors[1].color));
    assert!(largest_gap(decode(&output), &logo(stored(BLUE), WHITE)) <= 16);
}

#[test]
fn points_and_saved_masks_are_as_displayed() {
    let folder = tempfile::tempdir().unwrap();
    let mask = folder.path().join("mask.png");
    for number in 1..=8 {
        // Turning twice is the way back, except for the two quarter turns, which undo each other.
        let back =
            Orientation::from_exif([1, 2, 3, 4, 5, 8, 7, 6][usize::from(number) - 1]).unwrap();
        let upright =
            draw(90, 60, |x, y| if in_box((x, y), [5.0, 5.0, 30.0, 25.0]) { RED } else { WHITE });
        let (mut stored, mut file) = (DynamicImage::from(upright), Vec::new());
        stored.apply_orientation(back);
        let mut encoder = PngEncoder::new(&mut file);
        encoder.set_exif_metadata(exif(number)).unwrap();
        stored.write_with_encoder(encoder).unwrap();

        let (output, _) = try_apply(&to(BLUE).at(at(10, 10)), &file, |options| {
            options.save_mask = Some(mask.clone())
        })
        .unwrap();
        let (shown, saved) =
            (as_displayed(&output).to_rgb8(), image::open(&mask).unwrap().to_luma8());
        assert_eq!([shown[(25, 20)].0, shown[(80, 50)].0], [BLUE, WHITE], "{number}");
        assert_eq!(
            (saved.dimensions(), saved[(25, 20)].0, saved[(80, 50)].0),
            ((90, 60), [255], [0])
        );
        let (x, y) = Palette::of_bytes(&file, &FileOptions::default()).unwrap().colors[1].at;
        assert!(in_box((x as f32, y as f32), [10.0, 10.0, 25.0, 20.0]), "{number}: {x},{y}");
    }
}

#[test]
fn a_moving_part_is_followed_with_one_typical_colour() {
    // The box moves off the point and grows a shaded side. A second box of its colour stands still.
    let frame = |index: usize| {
        let (left, shaded) = (5.0 + 12.0 * index as f32, [0.0, 4.0, 14.0][index]);
        let image = draw(140, 40, |x, y| match () {
            () if in_box((x, y), [left, 10.0, left + shaded, 30.0]) => lit(RED, 0.8),
            () if in_box((x, y), [left, 10.0, left + 20.0, 30.0])
                || in_box((x, y), [110.0, 10.0, 130.0, 30.0]) =>
            {
                RED
            }
            () => WHITE,
        });
        Frame::new(DynamicImage::from(image).to_rgba8())
    };
    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames((0..3).map(frame)).unwrap();
    for format in [Format::Gif, Format::Png, Format::WebP] {
        let file = convert(&Recipe::new(), &gif, format).0;
        let frames = animation(&apply(&to(BLUE).at(at(10, 20)), &file));
        assert_eq!(frames.len(), 3);
        for (index, (image, _)) in frames.into_iter().enumerate() {
            let color = |x: usize| DynamicImage::from(image.clone()).to_rgb8()[(x as u32, 20)].0;
            assert!(
                gap(color(23 + 12 * index), BLUE) <= 1 && gap(color(120), RED) <= 1,
                "{format} {index}"
            );
            assert!(
                index == 0 || gap(color(6 + 12 * index), lit(BLUE, 0.8)) <= 12,
                "{format} {index}"
            );
        }
    }
}

#[test]
fn an_icons_point_is_on_its_largest_size_and_the_others_follow() {
    let size = |side: u32, ink: Codes| {
        let half = side as f32 / 2.0;
        DynamicImage::from(draw(side, side, |x, _| if x < half { ink } else { YELLOW })).to_rgba8()
    };
    let entry =
        |side| IcoFrame::as_png(&size(side, RED), side, side, ExtendedColorType::Rgba8).unwrap();
    let mut file = Vec::new();
    IcoEncoder::new(&mut file).encode_images(&[entry(16), entry(64)]).unwrap();
    let output = apply(&to(BLUE).at(at(20, 50)), &file);
    let starts = memchr::memmem::find_iter(&output, b"\x89PNG");
    let sizes = starts.map(|start| {
        image::load_from_memory_with_format(&output[start..], ImageFormat::Png).unwrap().to_rgba8()
    });
    assert!(sizes.eq([size(16, BLUE), size(64, BLUE)]));
}

#[test]
fn a_colour_that_comes_in_a_later_frame_is_found_there() {
    let frame = |late: Codes| {
        let image = draw(90, 30, |x, _| [RED, WHITE, late][x as usize / 30]);
        Frame::new(DynamicImage::from(image).to_rgba8())
    };
    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames([WHITE, [30, 90, 200]].map(frame)).unwrap();
    let recipe =
        Recipe::new().like([255, 0, 0].into()).like([0, 0, 255].into()).fill(YELLOW.into());
    let frames = animation(&apply(&recipe, &gif));
    assert!(frames[0].0[(80, 9)].0[..3] == WHITE && frames[1].0[(80, 9)].0[..3] == YELLOW);
}

#[test]
fn each_page_has_its_own_selection_and_is_named_in_notes_and_errors() {
    let mut file = std::io::Cursor::new(Vec::new());
    let mut encoder = tiff::encoder::TiffEncoder::new(&mut file).unwrap();
    for page in [disc(RED), draw(20, 20, |_, _| WHITE)] {
        encoder
            .write_image::<tiff::encoder::colortype::RGB8>(page.width(), page.height(), &page)
            .unwrap();
    }
    let (output, report) = report(&to(BLUE), file.get_ref());
    assert_eq!(decode(&output).to_rgb8()[(42, 40)].0, BLUE);
    assert!(
        report.notes[0].starts_with("page 2: selected nothing") && !report.selection.unwrap().sure
    );
    let error = try_apply(&on_disc(), file.get_ref(), |_| {}).unwrap_err();
    assert!(error.to_string().starts_with("page 2: the point"), "{error}");
}
