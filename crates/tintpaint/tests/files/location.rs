//! An output does not say where its photo was taken, and keeps all else.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::ImageFormat;
use tintpaint::{Format, NoteCode, Recipe};

use crate::common::*;
use crate::fixtures::*;
use crate::located::*;

/// Whether it is copied or painted. Returns the copy.
#[track_caller]
fn assert_loses_place(file: &[u8], kept: &[&[u8]]) -> Vec<u8> {
    assert!(tells_place(file));
    let outputs = [Recipe::new(), tint()].map(|recipe| {
        let (output, said) = report(&recipe, file);
        assert!(!tells_place(&output), "{}", output.escape_ascii());
        assert!(said.note_codes.contains(&NoteCode::LocationDropped), "{:?}", said.notes);
        for part in kept {
            assert!(contains(&output, part), "{} is gone", part.escape_ascii());
        }
        assert!(apply(&Recipe::new(), &output) == output, "a second pass finds more");
        output
    });
    assert!(try_apply(&Recipe::new(), file, |o| o.keep_location = true).unwrap().0 == file);
    let [copy, _] = outputs;
    copy
}

fn photo() -> Vec<u8> {
    sample(Format::Jpeg)
}

fn with_exif(jpeg: &[u8], exif: &[u8]) -> Vec<u8> {
    with_segments(jpeg, &[segment(0xE1, &[b"Exif\0\0", exif])])
}

fn with_xmp(packet: impl AsRef<[u8]>) -> Vec<u8> {
    with_segments(&photo(), &[segment(0xE1, &[b"http://ns.adobe.com/xap/1.0/\0", packet.as_ref()])])
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn png_with(chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    png_row(1, png::ColorType::Rgb, 8, chunks, &[200; 3])
}

fn raw_profile(name: &str, bytes: &[u8]) -> Vec<u8> {
    let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let text = format!("\n{name}\n{:8}\n{hex}\n", bytes.len());
    [b"Raw profile type ", name.as_bytes(), &[0, 0], &zlib(text.as_bytes())].concat()
}

#[test]
fn no_pair_of_formats_passes_it_on() {
    let jpeg =
        with_segments(&with_xmp(xmp()), &[segment(0xED, &[b"Photoshop 3.0\0", &resources()])]);
    let jpeg = with_exif(&jpeg, &exif_with_gps());
    let keep = |file: &[u8], format| {
        let set =
            |o: &mut tintpaint::FileOptions| (o.format, o.keep_location) = (Some(format), true);
        try_apply(&Recipe::new(), file, set).unwrap().0
    };
    let formats =
        [Format::Jpeg, Format::Png, Format::WebP, Format::Tiff, Format::Gif, Format::Avif];
    for source in formats {
        let file = keep(&jpeg, source);
        let copy = assert_loses_place(&file, &[CREDIT]);
        assert_eq!(pixels(&copy), pixels(&file), "{source}");
        for target in formats {
            let output = convert(&tint(), &file, target).0;
            assert!(!tells_place(&keep(&output, Format::Tiff)), "{source} to {target}");
            assert!(contains(&output, CREDIT), "{source} to {target}");
        }
    }
}

#[test]
fn a_copy_differs_only_in_its_place_and_says_how_to_keep_that() {
    let file = with_exif(&photo(), &exif_with_gps());
    let (output, said) = report(&Recipe::new(), &file);
    assert!(output.len() == file.len() && output.ends_with(&photo()[2..]));
    assert!(has_note(&said, "keep_location") && !has_note(&said, "as it was"));
}

#[test]
fn a_file_that_names_no_place_is_a_byte_copy() {
    let version_only = structure(&[(315, 2, CREDIT.to_vec())], &[(0, 1, vec![2, 3, 0, 0])]);
    let packet = rdf(
        r#"exif:SubjectLocation="1" exifEX:ISOSpeedLatitudeyyy="9" my:State="draft" photoshop:City="""#,
        "<dc:title><rdf:Alt><rdf:li>exif:GPSLatitude</rdf:li></rdf:Alt></dc:title><dc:coverage/>",
    );
    let comment = with_segments(&photo(), &[segment(0xFE, &[b"GPSLatitude is the name of a tag"])]);
    for file in [comment, with_exif(&photo(), &version_only), with_xmp(packet), with_xmp("<broken")]
    {
        let (output, said) = report(&Recipe::new(), &file);
        assert!(output == file && said.note_codes == [NoteCode::Unchanged]);
    }
}

#[test]
fn xmp_loses_it_in_any_form_and_keeps_the_creators_address() {
    let contact = "<Iptc4xmpCore:CreatorContactInfo><Iptc4xmpCore:CiAdrCity>Leeds</Iptc4xmpCore:CiAdrCity>\
                   </Iptc4xmpCore:CreatorContactInfo>";
    let picture = BASE64_STANDARD.encode(with_exif(&photo(), &exif_with_gps()));
    for (attributes, elements) in [
        ("xmlns:p='http://ns.adobe.com/photoshop/1.0/' p:State = 'Atlantis > all'", ""),
        ("drone-dji:GpsLongtitude='Atlantis' drone-dji:LRFTargetLat='Atlantis'", ""),
        ("", "<Location xmlns='http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/'>Atlantis</Location>"),
        ("", "<e:LocationShown><rdf:Bag><rdf:li e:Name='Atlantis'/></rdf:Bag></e:LocationShown>"),
        ("", "<photoshop:City><![CDATA[</photoshop:City>Atlantis]]></photoshop:City>"),
        ("", "<dc:subject><rdf:Bag><rdf:li>geo:lat=Atlantis</rdf:li></rdf:Bag></dc:subject>"),
        ("exif:UserComment='Latitude: 48.8, longitude: 2.3, Atlantis'", ""),
        ("photoshop:City='Atlantis'", "<?xml version='1.0'?>"),
        ("", "<!-- <photoshop:City>Atlantis</photoshop:City> -->"),
    ] {
        let packet = rdf(attributes, &format!("{elements}{contact}"));
        assert_loses_place(&with_xmp(packet), &[contact.as_bytes()]);
    }
    let original = with_xmp(rdf(&format!("GImage:Data='{picture}'"), ""));
    assert!(!contains(&apply(&Recipe::new(), &original), picture.as_bytes()));

    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    let output = apply(&Recipe::new(), &with_xmp(wide(&xmp())));
    assert!(!contains(&output, &wide("Atlantis")) && contains(&output, &wide("The Cat")));
    assert_loses_place(&with_xmp([xmp().as_bytes(), b"\xE9\0\0<"].concat()), &[CREDIT]);
}

#[test]
fn extended_xmp_loses_it_across_its_pieces_and_is_still_found() {
    let (packet, guid) = (xmp(), "A".repeat(32));
    let cut = packet.find("GPSLat").unwrap() + 2;
    let pieces = [(cut, &packet[cut..]), (0, &packet[..cut])].map(|(offset, text)| {
        let place = [packet.len(), offset].map(|number| (number as u32).to_be_bytes());
        let prefix = b"http://ns.adobe.com/xmp/extension/\0";
        segment(0xE1, &[prefix, guid.as_bytes(), place.as_flattened(), text.as_bytes()])
    });
    let pointer = rdf(&format!(r#"xmpNote:HasExtendedXMP="{guid}""#), "");
    let copy = assert_loses_place(&with_segments(&with_xmp(pointer), &pieces), &[CREDIT]);
    let [second, first, standard] = segments(&copy, 0xE1)[..] else { panic!("three segments") };
    let digest = format!("{:X}", md5::compute([&first[75..], &second[75..]].concat()));
    assert!([first, second, standard].iter().all(|data| contains(data, digest.as_bytes())));
}

#[test]
fn every_block_of_a_jpeg_loses_it() {
    let (gps, located) = (exif_with_gps(), with_exif(&photo(), &exif_with_gps()));
    let in_resources = [resource(0x0422, &gps), resource(0x0424, xmp().as_bytes())].concat();
    let in_two = |marker, prefix: &[u8], bytes: &[u8]| {
        let (first, second) = bytes.split_at(bytes.len() * 3 / 4);
        with_segments(&photo(), &[first, second].map(|part| segment(marker, &[prefix, part])))
    };
    for file in [
        with_exif(&located, &exif(1)),
        in_two(0xE1, b"Exif\0\0", &gps),
        in_two(0xED, b"Photoshop 3.0\0", &in_resources),
        in_two(0xED, b"Photoshop 3.0\0", &resources()),
        with_segments(&photo(), &[segment(0xE5, &[b"A maker's\0", &gps])]),
        [photo(), located.clone()].concat(),
        [&photo()[..photo().len() - 2], &located].concat(),
        [&photo()[..], b"some words", &iptc()].concat(),
    ] {
        assert_loses_place(&file, &[CREDIT]);
    }
    // A thumbnail, which no tag need point to.
    assert_loses_place(&with_exif(&photo(), &[exif(1), located].concat()), &[CREDIT]);
}

#[test]
fn a_makers_note_loses_its_places_alone() {
    let table = |tag: u16, values_at: usize| {
        let entries = [entry(1, 7, 8, values_at + 30), entry(tag, 7, 8, values_at + 38)];
        [&[2, 0], &entries.concat()[..], &[0; 4], b"LENS 1.4", PLACE].concat()
    };
    let with_note = |make: &[u8], note: Vec<u8>| {
        let make = [make, &[0; 16][make.len()..]].concat();
        with_exif(&photo(), &structure(&[(271, 2, make), (37500, 7, note)], &[]))
    };
    // After the header, a table of two entries, and the make.
    let origin = 8 + 30 + 16;
    let panasonic = |origin: usize| [&b"Panasonic\0\0\0"[..], &table(0x6D, origin + 12)].concat();
    for file in [
        with_note(b"NIKON", [&b"Nikon\0\x02\x10\0\0II*\0\x08\0\0\0"[..], &table(0x39, 8)].concat()),
        with_note(b"Panasonic", panasonic(origin)),
        with_note(b"samsung", table(0x31, 0)),
    ] {
        assert_loses_place(&file, &[b"LENS 1.4"]);
    }
    let moved = with_note(b"Panasonic", panasonic(origin + 300));
    assert!(has_note(&report(&tint(), &moved).1, "maker note"));
    assert_loses_place(&moved, &[b"Panasonic"]);
}

#[test]
fn what_shows_coordinates_and_is_not_understood_goes_with_a_note() {
    let headless = [b"??", &exif_with_gps()[2..]].concat();
    for file in [
        with_xmp(&xmp()[..xmp().len() - 30]),
        with_xmp(r#"s="1" exif:GPSLatitude="Atlantis" the middle of a packet"#),
        with_exif(&photo(), &headless),
        with_exif(
            &photo(),
            &structure(&[(270, 2, b"Latitude 4, longitude 2: Atlantis".to_vec())], &[]),
        ),
        with_segments(&photo(), &[segment(0xE7, &[b"$GPGGA,Atlantis"])]),
        [&photo()[..], br#"{"latitude": -33.9, "longitude": 18.4, "at": "Atlantis"}"#].concat(),
        [&photo()[..], b"Atlantis +48.8584+002.2945/"].concat(),
        png_with(&[(b"prIv", b"GPSLatitude=48 Atlantis")]),
    ] {
        let copy = assert_loses_place(&file, &[]);
        assert!(has_note(&report(&tint(), &file).1, "cannot be edited"));
        assert_eq!(decode(&copy), decode(&file));
    }
}

#[test]
fn credentials_go_with_it_as_their_signature_would_fail() {
    let signed = |jpeg: &[u8], manifest: &[u8]| {
        with_segments(jpeg, &[segment(0xEB, &[b"JP\0\x01\0\0\0\x01jumb", manifest])])
    };
    let located = with_exif(&photo(), &exif_with_gps());
    for file in [signed(&located, b""), signed(&photo(), b"exif:GPSLatitude Atlantis")] {
        assert!(!contains(&assert_loses_place(&file, &[]), b"jumb"));
    }
    assert!(contains(&apply(&Recipe::new(), &signed(&photo(), b"no place in here")), b"jumb"));
}

#[test]
fn every_chunk_of_a_png_loses_it_inside_an_icon_too() {
    let packed_xmp = [&b"XML:com.adobe.xmp\0\x01\0\0\0"[..], &zlib(xmp().as_bytes())].concat();
    for (kind, data) in [
        (b"iTXt", packed_xmp),
        (b"zTXt", raw_profile("APP1", &[b"Exif\0\0", &exif_with_gps()[..]].concat())),
        (b"zTXt", raw_profile("xmp", xmp().as_bytes())),
        (b"zTXt", raw_profile("iptc", &iptc())),
        (b"zTXt", raw_profile("8bim", &resources())),
    ] {
        let file = png_with(&[(kind, &data)]);
        let set = |o: &mut tintpaint::FileOptions| {
            (o.format, o.keep_location) = (Some(Format::Jpeg), true);
        };
        let unpacked = |png: &[u8]| try_apply(&Recipe::new(), png, set).unwrap().0;
        let output = unpacked(&apply(&Recipe::new(), &file));
        assert!(
            tells_place(&unpacked(&file)) && !tells_place(&output) && contains(&output, CREDIT)
        );
    }
    let texts: [&[u8]; 3] =
        [b"exif:GPSLatitude\0Atlantis", b"photoshop:State\0Atlantis", b"Author\0The Cat"];
    let file = png_with(&texts.map(|text| (b"tEXt", text)));
    assert!(assert_loses_place(&file, &[CREDIT]) == png_with(&[(b"tEXt", texts[2])]));

    let chunks: [(&[u8; 4], &[u8]); 2] = [(b"eXIf", &exif_with_gps()), (b"tEXt", texts[0])];
    let inner = png_row(1, png::ColorType::Rgba, 8, &chunks, &[200; 4]);
    let place = [inner.len() as u32, 22].map(u32::to_le_bytes);
    let icon = [b"\0\0\x01\0\x01\0\x01\x01\0\0\x01\0\x20\0", place.as_flattened(), &inner].concat();
    assert_eq!(decode(&assert_loses_place(&icon, &[CREDIT])), decode(&icon));
}

#[test]
fn every_page_of_a_large_tiff_loses_it_and_a_grid_stays() {
    use tiff::encoder::{TiffEncoder, colortype};
    use tiff::tags::Tag;
    let (mut file, pixels) = (std::io::Cursor::new(Vec::new()), noise(600, 400));
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    for _ in 0..2 {
        let mut page = encoder.new_image::<colortype::RGB8>(600, 400).unwrap();
        page.encoder().write_tag(Tag::Unknown(700), xmp().as_bytes()).unwrap();
        page.encoder().write_tag(Tag::Unknown(33723), &iptc()[..]).unwrap();
        page.encoder().write_tag(Tag::GeoAsciiParamsTag, "WGS 84 latitude 1 longitude 2").unwrap();
        page.write_data(&pixels).unwrap();
    }
    // An editor has left its old copy behind.
    let file = [file.get_ref(), xmp().as_bytes()].concat();
    let copy = assert_loses_place(&file, &[CREDIT, b"WGS 84 latitude 1 longitude 2"]);
    assert!(decode(&copy).to_rgb8() == pixels);

    // A file of this size is read from the disk as it is needed.
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in.tif", "out.tif"].map(|name| folder.path().join(name));
    std::fs::write(&input, &file).unwrap();
    Recipe::new().apply_file(&input, &output, &Default::default()).unwrap();
    assert!(std::fs::read(output).unwrap() == copy);
}

#[test]
fn iptc_loses_it_in_either_byte_order_and_with_no_version() {
    let mut records = iptc()[7..].to_vec();
    records.resize(records.len().next_multiple_of(4), 0);
    assert_loses_place(&[photo(), records.clone()].concat(), &[CREDIT]);

    records.chunks_mut(4).for_each(<[u8]>::reverse);
    let numbers = Vec::from_iter(records.as_chunks().0.iter().copied().map(u16::from_le_bytes));
    let file = one_pixel_tiff(2, &[(33723, &numbers)], &[200; 3]);
    for keep in [false, true] {
        let output = try_apply(&tint(), &file, |options| options.keep_location = keep).unwrap().0;
        assert!(tells_place(&output) == keep && contains(&output, CREDIT));
    }
}

#[test]
fn a_motion_photos_video_loses_it_and_keeps_its_frames() {
    let (video, avif) = (video(), phone("turned.avif"));
    for file in [[photo(), video.clone()].concat(), [avif, boxed(b"mpvd", &[&video])].concat()] {
        let copy = assert_loses_place(&file, &[b"the frames", b"a phone's model", CREDIT]);
        assert_eq!(copy.len(), file.len());
    }
}

#[test]
fn samsungs_trailer_loses_the_country() {
    let block = |name: &[u8], data: &[u8]| {
        [&[0, 0, 0xA1, 0x0A], &(name.len() as u32).to_le_bytes(), name, data].concat()
    };
    let (country, time) = (block(b"MCC_Data", PLACE), block(b"Image_UTC_Data", b"1700000000000"));
    let directory = |listed: &[[usize; 2]]| {
        let entries = listed.iter().flat_map(|&[back, len]| [0x0AA1_0000, back, len]);
        let numbers = [106, listed.len()].into_iter().chain(entries);
        [b"SEFH".to_vec(), numbers.flat_map(|n| (n as u32).to_le_bytes()).collect()].concat()
    };
    let listed = [[country.len() + time.len(), country.len()], [time.len(); 2]];
    let file = [&photo()[..], &country, &time, &directory(&listed), b"\x24\0\0\0SEFT"].concat();
    assert_loses_place(&file, &[&time, &directory(&listed[1..])]);
}

#[test]
fn any_formats_trailer_loses_it() {
    let attached = with_exif(&photo(), &exif_with_gps());
    for format in FORMATS {
        assert_loses_place(&[sample(format), attached.clone()].concat(), &[CREDIT]);
    }
}

#[test]
fn openexr_loses_its_attributes_and_still_finds_its_blocks() {
    use exr::prelude::*;
    let layer = |name: &str, place: Option<f32>| {
        let mut attributes = LayerAttributes::named(name);
        (attributes.latitude, attributes.longitude, attributes.altitude) = (place, place, place);
        attributes.owner = Some("The Cat".into());
        let channels = SpecificChannels::rgb(|at: Vec2<usize>| (at.0 as f32, at.1 as f32, 0.5f32));
        Layer::new((9, 40), attributes, Encoding::SMALL_LOSSLESS, channels)
    };
    for names in [&["a"][..], &["a", "b"]] {
        let [located, plain] = [Some(48.8584), None].map(|place| {
            let layers = Vec::from_iter(names.iter().map(|name| layer(name, place)));
            let image = Image::from_layers(ImageAttributes::with_size((9, 40)), layers);
            let mut file = std::io::Cursor::new(Vec::new());
            image.write().non_parallel().to_buffered(&mut file).unwrap();
            file.into_inner()
        });
        assert!(apply(&Recipe::new(), &located) == plain && tinted(&located) == tinted(&plain));
    }
}

#[test]
fn a_drawing_loses_its_own_and_those_of_its_images() {
    let located = with_exif(&encode(gradient(8, 8), ImageFormat::Jpeg), &exif_with_gps());
    let url = format!("data:image/jpeg;base64,{}", BASE64_STANDARD.encode(&located));
    let inside = |svg: &[u8]| {
        let parts = str::from_utf8(svg).unwrap().split("base64,").skip(1);
        let data = parts.map(|rest| rest.split(['"', ')']).next().unwrap());
        Vec::from_iter(data.map(|data| tells_place(&BASE64_STANDARD.decode(data).unwrap())))
    };
    let file = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg"><metadata>{}</metadata><path data-latitude="1"/>
        <image href="{url}"/><style>a{{background:url({url})}}</style></svg>"#,
        xmp()
    );
    let copy = assert_loses_place(file.as_bytes(), &[CREDIT, b"data-latitude"]);
    assert!(inside(&copy) == [false; 2] && inside(&tinted(file.as_bytes())) == [false; 2]);

    let kept = try_apply(&tint(), file.as_bytes(), |o| o.keep_location = true).unwrap().0;
    let replaced = in_place(&tint(), file.as_bytes(), |_| {}).unwrap();
    assert!(replaced == kept && kept != file.as_bytes());
    assert!(tells_place(&kept) && inside(&kept) == [true; 2]);
}

#[test]
fn in_place_keeps_it() {
    let file = with_exif(&photo(), &exif_with_gps());
    let replaced = in_place(&tint(), &file, |_| {}).unwrap();
    assert!(replaced != file && contains(&replaced, &exif_with_gps()));
}

#[test]
fn damaged_metadata_never_panics_or_harms_the_pixels() {
    let blocks = [
        segment(0xE1, &[b"Exif\0\0", &exif_with_gps()]),
        segment(0xE1, &[b"http://ns.adobe.com/xap/1.0/\0", xmp().as_bytes()]),
        segment(0xED, &[b"Photoshop 3.0\0", &resources()]),
        video(),
    ];
    let (mut random, expected) = (fastrand::Rng::with_seed(1), decode(&photo()));
    for _ in 0..1500 {
        let mut blocks = blocks.clone();
        for block in &mut blocks {
            for _ in 0..random.usize(..4) {
                let (at, any) = (random.usize(4..block.len()), random.u8(..));
                block[at] = random.choice([0, 1, 0xFF, b'<', any]).unwrap();
            }
        }
        let file = [with_segments(&photo(), &blocks[..3]), blocks[3].clone()].concat();
        assert_eq!(decode(&apply(&Recipe::new(), &file)), expected);
    }
}
