//! JPEG files that libjpeg shows whole, however they break the rules.

use image::{Rgb, RgbImage};
use libjpeg_turbo_rs::{Encoder, PixelFormat};
use memchr::memmem::{find, find_iter, rfind};
use tintpaint::{ErrorKind, NoteCode};

use crate::common::*;
use crate::fixtures::*;

/// Sequential and progressive, with and without restarts, of smooth and of noisy pixels.
fn kinds() -> Vec<Vec<u8>> {
    let images = [gradient(41, 35), noise(23, 19)];
    let settings = [(false, 0), (false, 2), (true, 0), (true, 2)];
    let encode = |image: &RgbImage, (progressive, restarts)| {
        Encoder::new(image, image.width() as usize, image.height() as usize, PixelFormat::Rgb)
            .progressive(progressive)
            .restart_blocks(restarts)
            .encode()
            .unwrap()
    };
    images.iter().flat_map(|image| settings.map(|setting| encode(image, setting))).collect()
}

/// Our two decoders round differently, by as much as each does from libjpeg.
#[track_caller]
fn assert_shows_as(file: &[u8], tidy: &[u8]) {
    let expected = libjpeg_turbo_rs::decompress_to(tidy, PixelFormat::Rgba).unwrap().data;
    let actual = pixels(file).into_raw();
    let gap = actual.iter().zip(&expected).map(|(ours, theirs)| ours.abs_diff(*theirs)).max();
    assert!(actual.len() == expected.len() && gap <= Some(4), "{gap:?}");
}

#[test]
fn whole_scans_need_no_end_marker_and_keep_their_trailer() {
    let random = noise(40, 40).into_raw();
    for file in kinds() {
        let bare = &file[..file.len() - 2];
        let chance_end = b"Panorama_Shot_Info \xFF\xD9 and more SEFT";
        for trailer in [&b""[..], b"\0\0\x01\x0AImage_UTC_Data", chance_end, &random, &file] {
            let sloppy = [bare, trailer].concat();
            assert_shows_as(&sloppy, &file);
            let (output, said) = report(&tint(), &sloppy);
            assert!(output.ends_with(&[b"\xFF\xD9", trailer].concat()));
            assert_eq!(said.note_codes[0], NoteCode::Repaired);
        }
    }
}

#[test]
fn scans_that_lack_even_a_byte_are_still_an_error() {
    for file in kinds() {
        let last_scan = rfind(&file, b"\xFF\xDA").unwrap();
        for len in (last_scan - 30..file.len() - 2).step_by(7).chain([file.len() - 3]) {
            assert_eq!(refusal(&file[..len]).kind(), ErrorKind::Damaged, "{len} of {}", file.len());
        }
    }
}

#[test]
fn the_unwritten_part_of_a_download_does_not_pass_for_pixels() {
    let image = noise(64, 64);
    for (progressive, optimized) in [(false, false), (false, true), (true, true)] {
        let encoder = Encoder::new(&image, 64, 64, PixelFormat::Rgb).quality(95);
        let file = encoder.progressive(progressive).optimize_huffman(optimized).encode().unwrap();
        for ending in [&b""[..], b"\xFF\xD9"] {
            let unwritten = [&file[..file.len() - 300], &[0; 5000], ending].concat();
            assert_eq!(refusal(&unwritten).kind(), ErrorKind::Damaged);
        }
    }
}

#[test]
fn stray_bytes_before_any_marker_are_passed_over() {
    for file in kinds() {
        let is_marker = |&at: &usize| at > 0 && file[at + 1] >= 0xC0;
        let markers = find_iter(&file, b"\xFF")
            .filter(is_marker)
            .filter(|&at| at > find(&file, b"\xFF\xC4").unwrap());
        for (at, stray) in
            markers.step_by(2).zip([&[0; 12][..], b"stray bytes here", &[0xFF; 3]].iter().cycle())
        {
            assert_shows_as(&[&file[..at], stray, &file[at..]].concat(), &file);
        }
    }
}

#[test]
fn components_may_share_an_identifier_and_unused_fields_may_be_wrong() {
    let file = kinds().swap_remove(0);
    let [frame, scan] = [b"\xFF\xC0", b"\xFF\xDA"].map(|marker| find(&file, marker).unwrap());
    let zeroed = |places: &[usize]| {
        let mut changed = file.clone();
        places.iter().for_each(|&at| changed[at] = 0);
        changed
    };
    let ids = [frame + 10, frame + 13, frame + 16, scan + 5, scan + 7, scan + 9];
    let empty_comment = with_segments(&file, &[b"\xFF\xFE\0\0".to_vec()]);
    for sloppy in [zeroed(&ids), zeroed(&[scan + 12]), empty_comment] {
        assert_eq!(pixels(&sloppy), pixels(&file));
    }
}

#[test]
fn jfif_means_ycbcr_whatever_else_is_said() {
    let file = kinds().swap_remove(0);
    let says_rgb = with_segments(&file, &[segment(0xEE, &[b"Adobe\0\x64\0\0\0\0\0"])]);
    assert_eq!(tinted(&says_rgb), tinted(&file));
}

#[test]
fn the_padding_beyond_an_edge_does_not_show() {
    // An icon is always decoded exactly, and a larger image when its edge looks tinged.
    for (side, sampling) in [(32, (2, 2)), (160, (2, 2)), (160, (2, 1)), (160, (1, 2))] {
        for (inside, (right, bottom)) in [[200; 3], [255; 3]].into_iter().zip([(8, 0), (0, 8)]) {
            let (width, height) = (side - right, side - bottom);
            let color = |x, y| Rgb(if x < width && y < height { inside } else { [0, 200, 0] });
            let padded = RgbImage::from_fn(side, side, color);
            let mut file = Encoder::new(&padded, side as usize, side as usize, PixelFormat::Rgb)
                .quality(100)
                .sampling_factors(vec![sampling, (1, 1), (1, 1)])
                .encode()
                .unwrap();
            // A lossless crop must keep the number of blocks.
            let is_cropped = [(right, sampling.0), (bottom, sampling.1)]
                .iter()
                .any(|&(cut, factor)| cut > 0 && factor == 2);
            if is_cropped {
                let frame = find(&file, b"\xFF\xC0").unwrap();
                (file[frame + 6], file[frame + 8]) = (height as u8, width as u8);
                let shown = pixels(&file);
                assert!(
                    shown.pixels().all(|pixel| (0..3).all(|i| pixel[i].abs_diff(inside[i]) <= 1))
                );
            }
        }
    }
}
