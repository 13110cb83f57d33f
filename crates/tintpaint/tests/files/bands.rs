//! Images of many bands: the pixels are those of one pass, and the bytes those of one thread.

use image::{DynamicImage, GrayImage, ImageFormat, Luma, RgbaImage};
use tintpaint::{Effort, Format, Point, Recipe, Threads};

use crate::common::*;
use crate::fixtures::*;

/// Odd sizes, so that no band, strip or MCU fits them.
const WIDTH: u32 = 611;
const HEIGHT: u32 = 1013;

/// Smooth above, and noise below.
fn tall() -> image::RgbImage {
    let mut image = gradient(WIDTH, HEIGHT);
    image::imageops::replace(&mut image, &noise(WIDTH, 150), 0, 800);
    image
}

#[test]
fn lossless_formats_give_the_pixels_of_painting_in_memory() {
    let colors = DynamicImage::from(tall());
    let deep = DynamicImage::from(
        colors.resize_exact(WIDTH - 2, HEIGHT, image::imageops::Triangle).into_rgba16(),
    );
    let greys =
        [colors.to_luma8().into(), colors.to_luma_alpha8().into(), colors.to_luma16().into()];
    let mut cases = vec![(ImageFormat::Tiff, deep.clone()), (ImageFormat::Png, deep)];
    cases.extend(greys.map(|grey: DynamicImage| (ImageFormat::Png, grey)));
    for format in
        [ImageFormat::Png, ImageFormat::Tiff, ImageFormat::Bmp, ImageFormat::Tga, ImageFormat::Pnm]
    {
        cases.extend([(format, colors.clone()), (format, translucent(WIDTH, HEIGHT).into())]);
    }
    let recipe = Recipe::new().whiten(0.2);
    for (format, mut image) in cases {
        let file = encode(image.clone(), format);
        recipe.apply(&mut image).unwrap();
        assert!(decode(&apply(&recipe, &file)) == image, "{format:?} of {:?}", image.color());
    }
}

#[test]
fn every_format_takes_bands_from_another() {
    let (file, mut expected) = (png(tall()), tall());
    tint().apply(&mut expected).unwrap();
    for format in [Format::Tiff, Format::Bmp, Format::Tga, Format::Pnm, Format::Qoi, Format::WebP] {
        let set = |options: &mut tintpaint::FileOptions| {
            (options.format, options.effort) = (Some(format), Effort::Fast)
        };
        assert!(
            decode(&try_apply(&tint(), &file, set).unwrap().0).into_rgb8() == expected,
            "{format}"
        );
    }
    // RGBE has eight bits under one exponent, and the way there and back rounds twice.
    let radiance = convert(&tint(), &file, Format::Hdr).0;
    let back = decode(&convert(&Recipe::new(), &radiance, Format::Png).0).into_rgb8();
    assert!(back.iter().zip(expected.iter()).all(|(a, b)| a.abs_diff(*b) <= 1));
}

#[test]
fn a_mask_and_a_selection_stay_in_their_places() {
    let mut image = RgbaImage::from_fn(WIDTH, HEIGHT, |x, y| {
        let is_inside = (x as i32 - 300).pow(2) * 3 + (y as i32 - 500).pow(2) < 450 * 450;
        if is_inside { [200, 40 + (y / 40) as u8, 30, 255] } else { [250, 250, 240, 255] }.into()
    });
    let file = png(image.clone());

    let mask = GrayImage::from_fn(WIDTH, HEIGHT, |x, y| Luma([(x + 3 * y) as u8]));
    let (mut expected, view) =
        (image.clone(), tintpaint::Mask::new(&mask, WIDTH as usize, HEIGHT as usize).unwrap());
    tintpaint::Canvas::paint(&mut expected, &tint().prepare().unwrap(), Some(view)).unwrap();
    assert!(
        decode(&masked(&tint(), &file, &png(mask.clone())).unwrap().0).into_rgba8() == expected
    );

    let recipe = Recipe::new().at(Point::pixel(300, 500)).recolor([0, 0, 128].into());
    recipe.apply(&mut image).unwrap();
    assert!(decode(&apply(&recipe, &file)).into_rgba8() == image);
}

#[test]
fn transparency_in_the_last_band_alone_is_flattened() {
    let mut image = DynamicImage::from(tall()).into_rgba8();
    image[(5, HEIGHT - 1)][3] = 0;
    let (output, report) = convert(&tint(), &png(image), Format::Pnm);
    assert!(has_note(&report, "flattened"));
    assert_eq!(decode(&output).into_rgb8()[(5, HEIGHT - 1)].0, [255; 3]);
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let image = tall();
    let progressive = libjpeg_turbo_rs::Encoder::new(
        &image,
        WIDTH as usize,
        HEIGHT as usize,
        libjpeg_turbo_rs::PixelFormat::Rgb,
    )
    .progressive(true)
    .encode()
    .unwrap();
    let others = [Format::Jpeg, Format::Png, Format::Tiff, Format::Bmp]
        .map(|format| convert(&Recipe::new(), &encode(tall(), ImageFormat::Qoi), format).0);
    let pools =
        [2, 5].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap());
    for (index, file) in others.iter().chain([&progressive]).enumerate() {
        for effort in [Effort::Fast, Effort::Normal] {
            let written = |threads| {
                try_apply(&tint().threads(threads), file, |options| options.effort = effort)
                    .unwrap()
                    .0
            };
            let alone = written(Threads::Calling);
            assert!(
                pools.iter().all(|pool| pool.install(|| written(Threads::Pool)) == alone),
                "file {index}, {effort:?}"
            );
        }
    }
}
