//! Further images, thumbnails and signatures: only what belongs to the old colours goes.

use image::{GrayImage, ImageFormat};
use memchr::memmem::{find, find_iter, rfind};
use tintpaint::{Format, NoteCode};

use crate::common::*;
use crate::fixtures::*;

const XMP_PREFIX: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";

pub fn photo(side: u32) -> Vec<u8> {
    encode(gradient(side, side), ImageFormat::Jpeg)
}

fn grey(side: u32) -> Vec<u8> {
    encode(GrayImage::new(side, side), ImageFormat::Jpeg)
}

pub fn with_xmp(jpeg: &[u8], packet: &str) -> Vec<u8> {
    with_segments(jpeg, &[segment(0xE1, &[XMP_PREFIX, packet.as_bytes()])])
}

/// Where the offsets in the index count from, when it is the first segment.
const ORIGIN: usize = 10;

/// `first` with an index of itself and `others`, each with its kind, followed by them.
pub fn with_attached(first: &[u8], others: &[(u32, &[u8])]) -> Vec<u8> {
    let build = |first_len: usize| {
        let (mut entries, mut start) = (vec![0x0003_0000, first_len, 0, 0], first_len);
        for (kind, image) in others {
            entries.extend([*kind as usize, image.len(), start.saturating_sub(ORIGIN), 0]);
            start += image.len();
        }
        let table = [0xB001_0004, 1, entries.len() / 4, 0xB002_0007, 4 * entries.len(), 38, 0];
        let words = table.iter().chain(&entries).flat_map(|&word| (word as u32).to_be_bytes());
        with_segments(
            first,
            &[segment(0xE2, &[b"MPF\0MM\0*\0\0\0\x08\0\x02", &words.collect::<Vec<u8>>()])],
        )
    };
    let mut file = build(build(0).len());
    others.iter().for_each(|(_, image)| file.extend(*image));
    file
}

/// The images that a file's index leads to, after the first.
fn indexed(file: &[u8]) -> Vec<&[u8]> {
    let word =
        |at: usize| u32::from_be_bytes(file[ORIGIN + at..][..4].try_into().unwrap()) as usize;
    assert_eq!(word(26), 16 * word(18), "the list is as long as its count");
    (1..word(18))
        .map(|entry| &file[ORIGIN + word(46 + 16 * entry)..][..word(42 + 16 * entry)])
        .collect()
}

/// A directory of items, each with its meaning and its bytes.
pub fn directory(items: &[(&str, &[u8])]) -> String {
    let items = [&[("Primary", &[][..])], items].concat().into_iter().map(|(semantic, bytes)| {
        let len = bytes.len();
        format!(
            r#"<rdf:li><Container:Item Item:Semantic="{semantic}" Item:Length="{len}"/></rdf:li>"#
        )
    });
    format!(
        "<Container:Directory><rdf:Seq>{}</rdf:Seq></Container:Directory>",
        items.collect::<String>()
    )
}

#[test]
fn a_gain_map_goes_with_every_pointer_to_it_and_a_video_stays() {
    let (map, video) = (photo(8), b"a video");
    let listed = directory(&[("GainMap", &map), ("MotionPhoto", video)]);
    let packet = format!(
        r#"<rdf:Description hdrgm:Version="1.0" dc:format="kept">{listed}</rdf:Description>"#
    );
    let file = [&with_attached(&with_xmp(&photo(32), &packet), &[(0, &map)])[..], video].concat();
    let (output, said) = report(&tint(), &file);
    assert!(["MPF", "hdrgm:", "GainMap"].iter().all(|gone| !contains(&output, gone.as_bytes())));
    assert!(
        contains(&output, b"kept")
            && contains(&output, directory(&[("MotionPhoto", video)]).as_bytes())
    );
    assert!(output.ends_with(b"\xFF\xD9a video") && find_iter(&output, b"\xFF\xD8").count() == 1);
    assert_eq!(said.note_codes, [NoteCode::AttachmentDropped, NoteCode::TrailerCopied]);
}

#[test]
fn a_portraits_directory_still_leads_to_its_depth() {
    let (map, original, depth, confidence) = (grey(8), photo(32), grey(16), grey(24));
    let kept = [("Depth", &depth[..]), ("Confidence", &confidence)];
    let listed =
        directory(&[&[("GainMap", &map[..]), ("Original", &original)], &kept[..]].concat());
    let first = with_attached(&with_xmp(&photo(32), &listed), &[(0, &map)]);
    let file = [first, original, depth.clone(), confidence.clone()].concat();
    let expected = tinted(&with_xmp(&photo(32), &directory(&kept)));
    assert!(tinted(&file) == [expected, depth, confidence].concat());

    let (png, said) = convert(&tint(), &file, Format::Png);
    assert!(has_note(&said, "depth map") && !contains(&png, b"Container:"));
}

#[test]
fn the_index_still_leads_to_depth_maps_and_mattes() {
    let auxiliary = |image: &[u8], kind: &str| {
        with_xmp(image, &format!(r#"<a apdi:AuxiliaryImageType="{kind}"/>"#))
    };
    let (map, depth, matte) =
        (auxiliary(&grey(8), "hdrgainmap"), auxiliary(&photo(16), "depth"), grey(24));
    let (preview, view) = (photo(8), photo(32));
    let others: [(u32, &[u8]); 5] =
        [(0, &map), (0, &depth), (0x1_0001, &preview), (0x2_0002, &view), (0, &matte)];
    let file = with_attached(&photo(32), &others);
    let output = tinted(&file);
    assert!(indexed(&output) == [depth.clone(), tinted(&view), matte.clone()]);
    assert!(!contains(&output, &map) && !contains(&output, &preview));

    let stripped = try_apply(&tint(), &file, |options| options.strip = true).unwrap().0;
    assert!(indexed(&stripped) == [tinted(&view)] && stripped.ends_with(&tinted(&view)));
}

#[test]
fn both_views_of_a_stereo_pair_are_recolored() {
    let view = photo(32);
    let output = tinted(&with_attached(&view, &[(0x2_0002, &view)]));
    assert!(output == with_attached(&tinted(&view), &[(0x2_0002, &tinted(&view))]));
}

#[test]
fn a_photo_of_another_shape_is_no_preview() {
    let other = encode(gradient(8, 40), ImageFormat::Jpeg);
    let file = with_attached(&photo(32), &[(0, &other)]);
    assert!(indexed(&tinted(&file)) == [tinted(&other)]);
    assert_eq!(convert(&tint(), &file, Format::Png).1.note_codes, [NoteCode::AttachmentDropped]);
}

#[test]
fn content_credentials_go_from_every_format() {
    let mut webp = [&sample(Format::WebP)[..], b"C2PA\x04\0\0\0jumb"].concat();
    let len = webp.len() as u32 - 8;
    webp[4..8].copy_from_slice(&len.to_le_bytes());
    let gif = sample(Format::Gif);
    let image = find(&gif, b"\x21\xF9").unwrap();
    for file in [
        webp,
        [&gif[..image], b"\x21\xFF\x0BC2PA_GIF\x01\0\0\x04jumb\0", &gif[image..]].concat(),
        png_row(1, png::ColorType::Rgb, 8, &[(b"caBX", b"jumb")], &[200; 3]),
        with_segments(&photo(8), &[segment(0xEB, &[b"JP\0\x01\0\0\0\x01\0\0\0\x08jumb"])]),
        one_pixel_tiff(2, &[(52545, &[0x756A, 0x626D])], &[200; 3]),
    ] {
        let (output, said) = report(&tint(), &file);
        assert!(contains(&file, b"jumb") && !contains(&output, b"jumb"), "{}", said.format);
        assert_eq!(said.note_codes, [NoteCode::CredentialsDropped], "{}", said.format);
    }
}

#[test]
fn pictures_inside_xmp_go_under_any_prefix() {
    for packet in [
        r#"<xmp:PageInfo><li xmpTPg:PageNumber="kept"><xmpGImg:image>old</xmpGImg:image></li></xmp:PageInfo>"#,
        r#"<d xmlns:g='http://ns.adobe.com/xap/1.0/g/img/' g:image="old" dc:title="kept"/>"#,
        r#"<d xmlns:xap="http://ns.adobe.com/xap/1.0/"><xap:Thumbnails>old</xap:Thumbnails>kept</d>"#,
    ] {
        let (output, said) = report(&tint(), &with_xmp(&photo(8), packet));
        assert!(contains(&output, b"kept") && !contains(&output, b"old"), "{packet}");
        assert_eq!(said.note_codes, [NoteCode::ThumbnailDropped]);
    }
}

#[test]
fn a_picture_goes_from_malformed_xmp_too() {
    for fault in ["<a b=c/>", "</a>", "<a><b></a>", "a < b", "<!DOCTYPE a>", "\0\u{e9}"] {
        let packet = format!(r#"{fault}<d xmpGImg:image="old" dc:title="kept"/>{fault}"#);
        let output = tinted(&with_xmp(&photo(8), &packet));
        let expected = format!(r#"{fault}<d dc:title="kept"/>{fault}"#);
        assert!(contains(&output, expected.as_bytes()), "{fault}");
    }
}

#[test]
fn an_original_is_dropped_from_a_tag_that_is_not_well_formed() {
    for title in ["a < b", "a \"b\" c"] {
        let packet =
            format!(r#"<d dc:title="{title}" GImage:Data="old picture" dc:rights="kept"/>"#);
        let output = tinted(&with_xmp(&photo(8), &packet));
        assert!(!contains(&output, b"old picture") && contains(&output, b"kept"), "{title}");
    }
}

#[test]
fn extended_xmp_loses_its_original_and_is_still_found() {
    let (extended, guid) = (br#"<d GImage:Data="old" GDepth:Data="kept"/>"#, "A".repeat(32));
    let place = [(extended.len() as u32).to_be_bytes(), [0; 4]];
    let piece = segment(
        0xE1,
        &[b"http://ns.adobe.com/xmp/extension/\0", guid.as_bytes(), place.as_flattened(), extended],
    );
    let pointer = format!(r#"<d xmpNote:HasExtendedXMP="{guid}"/>"#);
    let output = tinted(&with_xmp(&with_segments(&photo(8), &[piece]), &pointer));
    let [standard, piece] = segments(&output, 0xE1)[..] else { panic!("two segments") };
    assert_eq!(&piece[75..], br#"<d GDepth:Data="kept"/>"#);
    let digest = format!("{:X}", md5::compute(&piece[75..]));
    assert!(contains(standard, digest.as_bytes()) && contains(piece, digest.as_bytes()));
}

#[test]
fn a_pngs_exif_keeps_its_kind_of_chunk_and_its_place() {
    let bytes = [b"Exif\0\0", &exif(6)[..]].concat();
    let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let text = format!("Raw profile type exif\0\nexif\n{:8}\n{hex}\n", bytes.len());
    let file = png_row(1, png::ColorType::Rgb, 8, &[(b"tEXt", text.as_bytes())], &[200; 3]);
    for strip in [false, true] {
        let output = try_apply(&tint(), &file, |options| options.strip = strip).unwrap().0;
        assert!(chunk(&output, "eXIf").is_none() && contains(&output, b"Raw profile type exif"));
        let jpeg = convert(&tint(), &output, Format::Jpeg).0;
        assert_eq!((contains(&jpeg, b"The Cat"), contains(&jpeg, b"old colours")), (!strip, false));
    }

    let early = png_row(1, png::ColorType::Rgb, 8, &[(b"eXIf", &exif(6))], &[200; 3]);
    let [exif_at, data_at, end_at] =
        ["eXIf", "IDAT", "IEND"].map(|kind| rfind(&early, kind.as_bytes()).unwrap() - 4);
    let late =
        [&early[..exif_at], &early[data_at..end_at], &early[exif_at..data_at], &early[end_at..]]
            .concat();
    let output = tinted(&late);
    assert_eq!(
        chunks(&output).iter().map(|chunk| chunk.0).collect::<Vec<_>>(),
        ["IHDR", "IDAT", "eXIf", "IEND"]
    );
}
