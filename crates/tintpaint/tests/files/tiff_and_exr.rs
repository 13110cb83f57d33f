//! Pages, layers and channels that the `image` crate does not see.

use std::io::Cursor;

use exr::prelude::{
    AnyChannel, AnyChannels, FlatSamples, Image, Layer, LayerAttributes, ReadChannels, ReadLayers,
    WritableImage, f16,
};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::Tag;
use tintpaint::{ErrorKind, Format, Recipe};

use crate::common::*;
use crate::fixtures::*;

fn two_pages() -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder =
        TiffEncoder::new(&mut file).unwrap().with_compression(tiff::encoder::Compression::Lzw);
    encoder.write_image::<colortype::RGB8>(1, 1, &[0, 200, 0]).unwrap();
    let mut second = encoder.new_image::<colortype::Gray16>(2, 1).unwrap();
    second.encoder().write_tag(Tag::Artist, "The Cat").unwrap();
    second.write_data(&[4660, 0]).unwrap();
    file.into_inner()
}

#[test]
fn every_page_keeps_its_depth_tags_and_compression() {
    let mut pages = Decoder::new(Cursor::new(tinted(&two_pages()))).unwrap();
    assert!(
        matches!(pages.read_image().unwrap(), DecodingResult::U8(samples) if samples == [200, 100, 0])
    );
    pages.next_image().unwrap();
    assert!(
        matches!(pages.read_image().unwrap(), DecodingResult::U16(samples) if samples == [4660, 2339, 0, 0, 0, 0])
    );
    assert_eq!(pages.get_tag_ascii_string(Tag::Artist).unwrap(), "The Cat");
    assert_eq!(pages.get_tag_u32(Tag::Compression).unwrap(), 5);
    assert!(!pages.more_images());
    let error =
        try_apply(&tint(), &two_pages(), |options| options.format = Some(Format::Png)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
}

/// An uncompressed TIFF from tags of 16-bit numbers. `data` starts at byte 8.
fn tiff(tags: &[(u16, &[u16])], data: &[u8]) -> Vec<u8> {
    let (mut body, mut table) = (data.to_vec(), (tags.len() as u16).to_le_bytes().to_vec());
    body.resize(body.len().next_multiple_of(2), 0);
    for (tag, numbers) in tags {
        let mut value: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        if value.len() > 4 {
            let place = (8 + body.len() as u32).to_le_bytes().to_vec();
            body.extend(std::mem::replace(&mut value, place));
        }
        value.resize(4, 0);
        table.extend(
            [&tag.to_le_bytes()[..], &[3, 0], &(numbers.len() as u32).to_le_bytes(), &value]
                .concat(),
        );
    }
    [b"II*\0", &(8 + body.len() as u32).to_le_bytes()[..], &body, &table, &[0; 4]].concat()
}

fn one_pixel(photometric: u16, extra: &[(u16, &[u16])], samples: &[u8]) -> Vec<u8> {
    let count = [samples.len() as u16];
    let common: [(u16, &[u16]); 7] = [
        (256, &[1]),
        (257, &[1]),
        (258, &[8]),
        (262, &[photometric]),
        (273, &[8]),
        (277, &count),
        (279, &count),
    ];
    tiff(&[&common, extra].concat(), samples)
}

#[test]
fn premultiplied_alpha_and_extra_channels_are_kept() {
    let output =
        apply(&Recipe::new().whiten(1.0), &one_pixel(2, &[(338, &[1, 0])], &[64, 64, 64, 128, 77]));
    let mut page = Decoder::new(Cursor::new(&output)).unwrap();
    assert_eq!(page.get_tag_u16_vec(Tag::ExtraSamples).unwrap(), [1, 0]);
    assert_eq!(
        output[page.get_tag_u32(Tag::StripOffsets).unwrap() as usize..][..5],
        [128, 128, 128, 128, 77]
    );
}

#[test]
fn inks_and_inverted_greys_are_read_as_they_show() {
    assert_eq!(
        decode(&apply(&Recipe::new(), &one_pixel(5, &[], &[255, 0, 0, 51]))).into_bytes(),
        [0, 204, 204]
    );
    assert_eq!(decode(&tinted(&one_pixel(0, &[], &[55]))).into_bytes(), [200, 100, 0]);
}

#[test]
fn a_palette_tiff_changes_in_its_color_map() {
    let mut map = [0; 768];
    map[256 + 7] = 65535;
    let output = tinted(&one_pixel(3, &[(320, &map)], &[7]));
    assert!(contains(&output, &[0x06, 0x01, 3, 0, 1, 0, 0, 0, 3, 0]), "still a palette image");
    assert_eq!(
        decode(&convert(&Recipe::new(), &output, Format::Png).0).into_bytes(),
        [255, 128, 0]
    );
}

#[test]
fn planar_tiles_that_overhang_are_assembled() {
    let planes = [[10; 256], [20; 256], [200; 256], [90; 256], [0; 256], [0; 256]];
    let offsets: Vec<u16> = (0..6).map(|tile| 8 + 256 * tile).collect();
    let tags: [(u16, &[u16]); 10] = [
        (256, &[1]),
        (257, &[17]),
        (258, &[8]),
        (262, &[2]),
        (277, &[3]),
        (284, &[2]),
        (322, &[16]),
        (323, &[16]),
        (324, &offsets),
        (325, &[256; 6]),
    ];
    let image = decode(&tinted(&tiff(&tags, planes.as_flattened()))).to_rgb8();
    assert_eq!([image[(0, 15)].0, image[(0, 16)].0], [[200, 100, 0], [90, 45, 0]]);
}

#[test]
fn a_camera_raw_file_is_refused_rather_than_cut_down_to_its_preview() {
    let error =
        try_apply(&tint(), &one_pixel(2, &[(50706, &[1])], &[1, 2, 3]), |_| {}).unwrap_err();
    assert!(error.to_string().contains("camera raw"), "{error}");
}

fn exr(channels: &[(&str, f32)]) -> Vec<u8> {
    let channels = channels
        .iter()
        .map(|&(name, level)| AnyChannel::new(name, FlatSamples::F16(vec![f16::from_f32(level)])));
    let attributes =
        LayerAttributes { owner: Some("The Cat".into()), ..LayerAttributes::default() };
    let layer = Layer::new(
        (1, 1),
        attributes,
        exr::prelude::Encoding::UNCOMPRESSED,
        AnyChannels::sort(channels.collect()),
    );
    let mut file = Cursor::new(Vec::new());
    Image::from_layer(layer).write().to_buffered(&mut file).unwrap();
    file.into_inner()
}

fn channels(file: &[u8]) -> Vec<(String, f32)> {
    let reader = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .all_channels()
        .first_valid_layer()
        .all_attributes();
    let layer = reader.from_buffered(Cursor::new(file)).unwrap().layer_data;
    assert_eq!(layer.attributes.owner, Some("The Cat".into()));
    let level = |samples: &FlatSamples| {
        if let FlatSamples::F16(halves) = samples {
            halves[0].to_f32()
        } else {
            panic!("no longer half")
        }
    };
    layer
        .channel_data
        .list
        .iter()
        .map(|channel| (channel.name.to_string(), level(&channel.sample_data)))
        .collect()
}

#[test]
fn every_exr_layer_is_recolored_and_other_channels_stay() {
    let layers = |main: [f32; 3], other: [f32; 3]| {
        exr(&[
            ("A", 0.5),
            ("R", main[0]),
            ("G", main[1]),
            ("B", main[2]),
            ("Z", 7.0),
            ("spec.R", other[0]),
            ("spec.G", other[1]),
            ("spec.B", other[2]),
        ])
    };
    let output = apply(
        &Recipe::new().shift_hue(120.0).whiten(0.5),
        &layers([2.0, 0.0, 0.0], [0.0, 0.5, 0.0]),
    );
    assert_eq!(channels(&output), channels(&layers([0.25, 1.25, 0.25], [0.25, 0.25, 0.5])));
}

#[test]
fn exr_luminance_becomes_rgb_and_a_glow_is_painted() {
    let red = Recipe::new().tint([255, 0, 0].into());
    assert_eq!(
        channels(&apply(&red, &exr(&[("Y", 3.0)]))),
        channels(&exr(&[("R", 3.0), ("G", 0.0), ("B", 0.0)]))
    );
    let glow = |red: f32, blue: f32| exr(&[("R", red), ("G", 0.0), ("B", blue), ("A", 0.0)]);
    assert_eq!(channels(&apply(&red, &glow(0.0, 2.0))), channels(&glow(2.0, 0.0)));
}

#[test]
fn exr_layers_of_data_are_left_alone() {
    let file = exr(&[
        ("Y", 0.0),
        ("CryptoObject00.R", 7.0),
        ("CryptoObject00.G", 1.0),
        ("CryptoObject00.B", 3.0),
    ]);
    let (output, report) = try_apply(&Recipe::new().blacken(0.5), &file, |_| {}).unwrap();
    assert!(channels(&output) == channels(&file) && has_note(&report, "CryptoObject00"));
}

#[test]
fn strip_reaches_exr_hdr_and_palette_tga() {
    let hdr = [
        &b"#?RADIANCE\n# The Cat\nEXPOSURE=2\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n"[..],
        &[128, 0, 0, 129],
    ]
    .concat();
    let tga =
        [&[7, 1, 1, 0, 0, 1, 0, 24, 0, 0, 0, 0, 1, 0, 1, 0, 8, 0][..], b"The Cat", &[0, 0, 200, 0]]
            .concat();
    for file in [exr(&[("R", 1.0), ("G", 0.0), ("B", 0.0)]), hdr, tga] {
        let (kept, stripped) =
            (tinted(&file), try_apply(&tint(), &file, |options| options.strip = true).unwrap().0);
        assert!(contains(&kept, b"The Cat") && !contains(&stripped, b"The Cat"));
        assert_eq!(
            (decode(&stripped), contains(&stripped, b"EXPOSURE")),
            (decode(&kept), contains(&file, b"EXPOSURE"))
        );
    }
}

#[test]
fn an_imagej_stack_with_unlisted_slices_is_refused() {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let mut page = encoder.new_image::<colortype::Gray8>(1, 1).unwrap();
    page.encoder().write_tag(Tag::ImageDescription, "ImageJ=1.54\nimages=3\n").unwrap();
    page.write_data(&[9]).unwrap();
    assert_eq!(
        try_apply(&tint(), file.get_ref(), |_| {}).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}
