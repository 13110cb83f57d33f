//! Every format at its own depth, and from each to each.

use image::{
    DynamicImage, GrayAlphaImage, GrayImage, ImageBuffer, ImageFormat, Luma, LumaA, Rgb,
    Rgb32FImage,
};
use tintpaint::{ErrorKind, Format, Recipe};

use crate::common::*;
use crate::fixtures::*;

#[test]
fn every_format_comes_back_as_itself() {
    for format in FORMATS {
        let file = sample(format);
        let (output, report) =
            try_apply(&tint(), &file, |options| options.raw_colors = true).unwrap();
        assert_eq!((report.format, &report.notes[..]), (format, &[][..]));
        assert_eq!(decode(&output).color(), decode(&file).color(), "{format}");
        let (largest, mean) = tint_error(&decode(&file), &decode(&output), ORANGE_GREEN);
        let holds = match format {
            Format::Jpeg => mean < 2.0,
            Format::Hdr => largest <= 1.0,
            _ => largest <= 0.5,
        };
        assert!(holds, "{format}: {largest} at most, {mean} on average");
    }
}

#[test]
fn every_format_converts_to_every_other() {
    let source = png(gradient(15, 17));
    for (first, second) in
        FORMATS.into_iter().flat_map(|first| FORMATS.map(|second| (first, second)))
    {
        let there = convert(&Recipe::new(), &source, first).0;
        let back = pixels(&convert(&tint(), &there, second).0);
        let (largest, mean) = tint_error(&decode(&source), &back.into(), ORANGE_GREEN);
        let is = |formats: &[Format]| formats.contains(&first) || formats.contains(&second);
        // A tint in linear light is a little different from one on stored values.
        let holds =
            if is(&[Format::Jpeg, Format::Exr, Format::Hdr]) { mean < 5.0 } else { largest <= 0.5 };
        assert!(holds, "{first} to {second}: {largest} at most, {mean} on average");
    }
}

#[test]
fn grey_becomes_rgb_only_when_the_recipe_adds_color() {
    let grey = GrayImage::from_pixel(2, 2, Luma([128]));
    for format in [ImageFormat::Png, ImageFormat::Tiff, ImageFormat::Tga, ImageFormat::Pnm] {
        let file = encode(grey.clone(), format);
        assert_eq!(decode(&tinted(&file)).as_rgb8().unwrap()[(0, 0)].0, [128, 64, 0], "{format:?}");
        let recipe = Recipe::new()
            .shift_hue(50.0)
            .blacken(0.5)
            .replace([255, 0, 0].into(), [0, 0, 255].into());
        assert_eq!(
            decode(&apply(&recipe, &file)).as_luma8().unwrap()[(0, 0)].0,
            [64],
            "{format:?}"
        );
    }
    let file = png(GrayAlphaImage::from_pixel(2, 2, LumaA([128, 77])));
    assert_eq!(decode(&tinted(&file)).as_rgba8().unwrap()[(0, 0)].0, [128, 64, 0, 77]);
    assert_eq!(
        decode(&apply(&Recipe::new().whiten(1.0), &file)).as_luma_alpha8().unwrap()[(0, 0)].0,
        [255, 77]
    );
}

#[test]
fn sixteen_bits_stay_sixteen_bits() {
    let deep = ImageBuffer::from_pixel(2, 2, Rgb([4660u16, 256, 0]));
    let ppm = [&b"P6 1 1 65535\n"[..], &[0x12, 0x34, 1, 0, 0, 0]].concat();
    for file in [png(deep.clone()), encode(deep.clone(), ImageFormat::Tiff), ppm] {
        assert_eq!(decode(&tinted(&file)).as_rgb16().unwrap()[(0, 0)].0, [4660, 2339, 0]);
    }
    assert!(has_note(&convert(&tint(), &png(deep), Format::Qoi).1, "reduced to 8 bits"));
}

#[test]
fn floats_stay_above_one_and_take_linear_paint() {
    for format in [ImageFormat::OpenExr, ImageFormat::Hdr, ImageFormat::Tiff] {
        let file = encode(Rgb32FImage::from_pixel(9, 2, Rgb([1.0, 4.0, 2.0])), format);
        let [r, g, b] = decode(&tinted(&file)).as_rgb32f().unwrap()[(0, 0)].0;
        assert!(
            r == 4.0 && (g - 4.0 * 0.21586).abs() < 0.016 && b == 0.0,
            "{format:?}: {r} {g} {b}"
        );
        let half = decode(&apply(&Recipe::new().blacken(0.5).linear(true), &file));
        assert_eq!(
            half.as_rgb32f().unwrap()[(0, 0)].0,
            [0.5, 2.0, 1.0],
            "{format:?} is linear already"
        );
    }
}

#[test]
fn coarse_greys_keep_their_depth_while_the_result_fits_it() {
    let file = png_row(4, png::ColorType::Grayscale, 2, &[], &[0b00_01_10_11]);
    let bits_and_greys = |recipe: Recipe| {
        let output = apply(&recipe, &file);
        (chunk(&output, "IHDR").unwrap()[8], decode(&output).into_bytes())
    };
    assert_eq!(
        bits_and_greys(Recipe::new().duotone([255; 3].into(), [0; 3].into())),
        (2, vec![255, 170, 85, 0])
    );
    assert_eq!(bits_and_greys(Recipe::new().blacken(0.2)), (8, vec![0, 68, 136, 204]));
}

#[test]
fn a_color_key_stays_right_even_when_an_opaque_pixel_lands_on_it() {
    let keyed = |other: [u8; 3]| {
        png_row(
            2,
            png::ColorType::Rgb,
            8,
            &[(b"tRNS", &[0, 200, 0, 0, 0, 0])],
            &[[200, 0, 0], other].concat(),
        )
    };
    let (apart, colliding) = (tinted(&keyed([0, 90, 0])), tinted(&keyed([0, 200, 0])));
    assert_eq!(chunk(&apart, "tRNS").unwrap(), [0, 200, 0, 100, 0, 0]);
    assert_eq!(decode(&apart).into_bytes(), [200, 100, 0, 0, 90, 45, 0, 255]);
    assert_eq!(decode(&colliding).into_bytes(), [200, 100, 0, 0, 200, 100, 0, 255]);
}

#[test]
fn alpha_into_jpeg_is_flattened_on_the_background() {
    let clear = png(GrayAlphaImage::from_pixel(16, 16, LumaA([0, 51])));
    for (background, expected) in [([255u8; 3], [204u8; 3]), ([0, 0, 250], [0, 0, 200])] {
        let set = |options: &mut tintpaint::FileOptions| {
            (options.format, options.background) = (Some(Format::Jpeg), background.into())
        };
        let (output, report) = try_apply(&Recipe::new(), &clear, set).unwrap();
        let pixel = decode(&output).to_rgb8()[(3, 3)].0;
        assert!(
            pixel.iter().zip(expected).all(|(code, expected)| code.abs_diff(expected) <= 2),
            "{pixel:?}"
        );
        assert!(has_note(&report, "flattened"));
    }
}

#[test]
fn webp_stays_lossy_or_lossless() {
    let lossy = webp::Encoder::from_rgba(&translucent(24, 17), 24, 17).encode(80.0).to_vec();
    let output = tinted(&lossy);
    assert!(
        contains(&output, b"VP8 ")
            && tint_error(&decode(&lossy), &decode(&output), ORANGE_GREEN).1 < 3.0
    );
    let lossless =
        try_apply(&tint(), &sample(Format::WebP), |options| options.quality = Some(10)).unwrap().0;
    assert!(contains(&lossless, b"VP8L"));
    assert!(contains(&convert(&tint(), &sample(Format::Jpeg), Format::WebP).0, b"VP8 "));
}

#[test]
fn plain_netpbm_stays_plain_with_its_comments_and_all_its_images() {
    let output = tinted(b"P2\n# by hand\n2 1\n255\n200 0\nP1 1 1 0\n");
    assert_eq!(
        String::from_utf8(output).unwrap(),
        "P3\n# by hand\n2 1\n255\n200 100 0 0 0 0\nP3\n1 1\n255\n255 128 0\n"
    );
}

#[test]
fn tga_keeps_its_first_corner_and_its_identifier() {
    let header = [2, 0, 2, 0, 0, 0, 0, 0, 7, 0, 0, 0, 1, 0, 2, 0, 24, 0];
    let output = tinted(&[&header[..], b"id", &[0, 0, 200, 0, 90, 0]].concat());
    assert_eq!(output, [&header[..], b"id", &[0, 100, 200, 0, 45, 90]].concat());
}

#[test]
fn an_image_too_large_for_its_target_is_refused() {
    let wide = png(DynamicImage::new_rgb8(300, 1));
    let error =
        try_apply(&tint(), &wide, |options| options.format = Some(Format::Ico)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
}

#[test]
fn a_bmp_keeps_alpha_that_its_header_does_not_declare() {
    let bmp = |pixels: [u8; 8]| {
        let fields = [62, 0, 54, 40, 1, 2, 32 << 16 | 1, 0, 8, 0, 0, 0, 0].map(u32::to_le_bytes);
        [b"BM", fields.as_flattened(), &pixels].concat()
    };
    assert_eq!(tinted(&bmp([200, 0, 0, 77, 0, 90, 0, 0])), bmp([0, 100, 200, 77, 0, 45, 90, 0]));
}

#[test]
fn ppm_is_flattened_and_pam_keeps_alpha() {
    let clear = png(GrayAlphaImage::from_pixel(1, 1, LumaA([0, 51])));
    assert_eq!(convert(&Recipe::new(), &clear, Format::Pnm).0, b"P5\n1 1\n255\n\xCC");
    assert!(convert(&Recipe::new(), &clear, Format::Pam).0.ends_with(b"ENDHDR\n\0\x33"));
}
