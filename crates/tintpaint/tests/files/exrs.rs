//! OpenEXR's layers and channels, which the `image` crate does not see.

use std::io::Cursor;

use exr::prelude::{
    AnyChannel, AnyChannels, Compression, FlatSamples, Image, Layer, LayerAttributes, ReadChannels,
    ReadLayers, WritableImage, f16,
};
use tintpaint::{Format, NoteCode, Recipe};

use crate::common::*;
use crate::fixtures::*;

fn exr(channels: &[(&str, f32)]) -> Vec<u8> {
    compressed(Compression::Uncompressed, channels)
}

fn compressed(compression: Compression, channels: &[(&str, f32)]) -> Vec<u8> {
    let channels = channels
        .iter()
        .map(|&(name, level)| AnyChannel::new(name, FlatSamples::F16(vec![f16::from_f32(level)])));
    let attributes =
        LayerAttributes { owner: Some("The Cat".into()), ..LayerAttributes::default() };
    let layer = Layer::new(
        (1, 1),
        attributes,
        exr::prelude::Encoding { compression, ..exr::prelude::Encoding::UNCOMPRESSED },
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
fn layers_of_color_are_painted_and_layers_of_data_are_left() {
    let data = [
        "CryptoObject00",
        "N",
        "Nworld",
        "Pworld",
        "Pref",
        "WorldDepth",
        "MotionVectors",
        "ObjectID",
        "ObjectIDs",
        "UVs",
        "AOVNormal",
        "bumpNormals",
        "worldposition",
        "zdepth",
        "uv2",
        "ViewLayer.Denoising Normal",
        "light_id",
        "Pw",
        "optical_flow",
        "mask",
    ];
    let colors = [
        "beauty_1080p",
        "diffuse",
        "composition",
        "Depth.Combined",
        "motion_blur",
        "sss",
        "hybrid",
        "spot",
        "Mask.Image",
        "light_point",
    ];
    for layer in data.into_iter().chain(colors) {
        for spelling in [["R", "G", "B"], ["r", "g", "b"], ["red", "green", "blue"]] {
            let names = spelling.map(|channel| format!("{layer}.{channel}"));
            let file = |main: f32, level: f32| {
                exr(&[("Y", main), (&names[0], level), (&names[1], level), (&names[2], level)])
            };
            let (output, said) = report(&Recipe::new().blacken(0.5), &file(2.0, 4.0));
            let is_data = data.contains(&layer);
            assert_eq!(
                channels(&output),
                channels(&file(1.0, if is_data { 4.0 } else { 2.0 })),
                "{layer}"
            );
            assert_eq!(
                said.note_codes.contains(&NoteCode::DataLeft) && has_note(&said, layer),
                is_data
            );
        }
    }
}

#[test]
fn a_format_of_one_picture_gets_the_main_layer() {
    let file = exr(&[("Y", 1.0), ("spec.r", 0.0), ("spec.g", 0.0), ("spec.b", 0.0)]);
    let (output, said) = convert(&Recipe::new(), &file, Format::Bmp);
    assert!(
        decode(&output).into_bytes() == [255; 3]
            && said.note_codes.contains(&NoteCode::AttachmentDropped)
    );
}

#[test]
fn lossy_compression_gets_a_note_and_htj2k_its_name() {
    for (compression, lossy) in
        [(Compression::B44, true), (Compression::DWAA(None), true), (Compression::PXR24, false)]
    {
        let said = report(&tint(), &compressed(compression, &[("Y", 1.0)])).1;
        assert_eq!(said.note_codes.contains(&NoteCode::LossyCompression), lossy, "{compression}");
    }
    let mut file = exr(&[("Y", 1.0)]);
    let attribute = b"compression\0compression\0\x01\0\0\0";
    let at = memchr::memmem::find(&file, attribute).unwrap() + attribute.len();
    file[at] = 10;
    assert!(refusal(&file).to_string().contains("HTJ2K"));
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
