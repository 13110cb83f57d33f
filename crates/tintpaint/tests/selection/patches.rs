//! Animations of small patches on a large canvas.

use image::{GrayImage, Luma};
use tintpaint::{ErrorKind, FileOptions, Format, Palette, Point, Recipe};

use crate::common::{animation, png};

const COLORS: [[u8; 3]; 4] = [[255; 3], [200, 30, 30], [30, 160, 60], [0, 0, 128]];
const WHITE: u8 = 0;
const RED: u8 = 1;
const GREEN: u8 = 2;
const NAVY: u8 = 3;
const CANVAS: (u16, u16) = (640, 400);
const CANVAS_PIXELS: u64 = 640 * 400;

/// Its corner and size, and the colour at each place of the canvas.
fn patch([left, top, width, height]: [u16; 4], at: impl Fn(u16, u16) -> u8) -> gif::Frame<'static> {
    let places = (top..top + height).flat_map(|y| (left..left + width).map(move |x| (x, y)));
    let buffer = places.map(|(x, y)| at(x, y)).collect();
    let dispose = gif::DisposalMethod::Keep;
    gif::Frame { left, top, width, height, buffer, dispose, ..gif::Frame::default() }
}

fn gif(size: (u16, u16), frames: impl IntoIterator<Item = gif::Frame<'static>>) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), size.0, size.1, COLORS.as_flattened()).unwrap();
    frames.into_iter().for_each(|frame| encoder.write_frame(&frame).unwrap());
    encoder.into_inner().unwrap()
}

/// Two red boxes on white.
fn boxes(x: u16, y: u16) -> u8 {
    let is_inside = (100..300).contains(&y) && ((40..240).contains(&x) || (400..600).contains(&x));
    if is_inside { RED } else { WHITE }
}

/// A green pointer crosses both boxes, and each patch draws again what it has left.
fn screencast() -> Vec<gif::Frame<'static>> {
    let moves = (0..50).map(|step| {
        let left = 12 * step;
        patch([left, 196, 24, 12], move |x, y| if x < left + 12 { boxes(x, y) } else { GREEN })
    });
    [patch([0, 0, CANVAS.0, CANVAS.1], boxes)].into_iter().chain(moves).collect()
}

fn apng(frames: &[gif::Frame<'_>]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, CANVAS.0.into(), CANVAS.1.into());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_animated(frames.len() as u32, 0).unwrap();
    let mut writer = encoder.write_header().unwrap();
    for frame in frames {
        writer.set_frame_dimension(frame.width.into(), frame.height.into()).unwrap();
        writer.set_frame_position(frame.left.into(), frame.top.into()).unwrap();
        let pixels = frame.buffer.iter().flat_map(|&index| COLORS[usize::from(index)]);
        writer.write_image_data(&Vec::from_iter(pixels)).unwrap();
    }
    writer.finish().unwrap();
    file
}

/// The middle row of the last frame, with room for only a few looks at the whole canvas.
fn last_row(recipe: &Recipe, file: &[u8], mut options: FileOptions) -> Vec<[u8; 3]> {
    options.max_pixels = 4 * CANVAS_PIXELS;
    let frames = animation(&recipe.apply_bytes(file, &options).unwrap().0);
    let last = &frames.last().unwrap().0;
    (0..600).map(|x| [0, 1, 2].map(|channel| last[(x, 200)][channel])).collect()
}

fn row(at: impl Fn(u16) -> u8) -> Vec<[u8; 3]> {
    (0..600).map(|x| COLORS[usize::from(at(x))]).collect()
}

fn navy() -> Recipe {
    Recipe::new().recolor(COLORS[usize::from(NAVY)].into())
}

#[test]
fn a_part_is_followed_through_patches_with_few_looks_at_the_canvas() {
    let (frames, point) = (screencast(), Point::pixel(140, 150));
    let first_box = row(|x| if (40..240).contains(&x) { NAVY } else { boxes(x, 200) });
    for file in [gif(CANVAS, frames.clone()), apng(&frames)] {
        assert_eq!(last_row(&navy().at(point), &file, FileOptions::default()), first_box);
    }
    let rest = Recipe::new().not_at(point).fill([255; 3].into());
    let only_first = row(|x| if x < 300 { boxes(x, 200) } else { WHITE });
    assert_eq!(last_row(&rest, &gif(CANVAS, frames), FileOptions::default()), only_first);
}

#[test]
fn each_of_several_parts_is_followed_through_patches() {
    let recipe = navy().at(Point::pixel(140, 150)).part("other").at(Point::pixel(500, 150));
    let recipe = recipe.fill(COLORS[usize::from(GREEN)].into());
    let both =
        row(|x| [[NAVY, GREEN][usize::from(x > 300)], WHITE][usize::from(boxes(x, 200) != RED)]);
    assert_eq!(last_row(&recipe, &gif(CANVAS, screencast()), FileOptions::default()), both);
}

#[test]
fn a_box_cuts_every_patch() {
    let cut = row(|x| if (100..200).contains(&x) { NAVY } else { boxes(x, 200) });
    let boxed = Recipe::new().in_box("100,100,200,300".parse().unwrap()).fill([0, 0, 128].into());
    for recipe in [boxed.clone().at(Point::pixel(140, 150)), boxed.everywhere()] {
        assert_eq!(last_row(&recipe, &gif(CANVAS, screencast()), FileOptions::default()), cut);
    }
}

#[test]
fn a_mask_is_measured_with_few_looks_too() {
    let folder = tempfile::tempdir().unwrap();
    let level = |x: u32, y: u32| if x < 300 && boxes(x as u16, y as u16) == RED { 255 } else { 0 };
    let mask = GrayImage::from_fn(CANVAS.0.into(), CANVAS.1.into(), |x, y| Luma([level(x, y)]));
    let mut options = FileOptions::default();
    std::fs::write(options.mask.insert(folder.path().join("mask.png")), png(mask)).unwrap();
    let first_box = row(|x| if (40..240).contains(&x) { NAVY } else { boxes(x, 200) });
    assert_eq!(last_row(&navy(), &gif(CANVAS, screencast()), options), first_box);
}

#[test]
fn a_part_that_first_shows_in_a_patch_is_found_there() {
    let tiles = (0..40).map(|step| {
        patch([12 * step, 192, 12, 12], move |_, _| [WHITE, GREEN][usize::from(step >= 20)])
    });
    let file =
        gif(CANVAS, [patch([0, 0, CANVAS.0, CANVAS.1], |_, _| WHITE)].into_iter().chain(tiles));
    let painted = row(|x| if (240..480).contains(&x) { NAVY } else { WHITE });
    let recipe = navy().like(COLORS[usize::from(GREEN)].into());
    assert_eq!(last_row(&recipe, &file, FileOptions::default()), painted);
}

#[test]
fn a_vast_blank_canvas_counts_toward_the_limit_wherever_it_would_be_drawn() {
    let corners = [0, 21_000].map(|start| patch([start, start, 8, 5], |_, _| RED));
    for count in [1, 2] {
        let file = gif((22_000, 22_000), corners[..count].to_vec());
        let (mut options, tint) = (FileOptions::default(), Recipe::new().tint([0, 0, 255].into()));
        assert_eq!(tint.apply_bytes(&file, &options).unwrap().0.len(), file.len());
        let selected = navy().apply_bytes(&file, &options).unwrap_err();
        let listed = Palette::of_bytes(&file, &options).unwrap_err();
        options.format = Some(Format::Png);
        for error in [selected, listed, tint.apply_bytes(&file, &options).unwrap_err()] {
            assert!(
                error.kind() == ErrorKind::TooLarge && error.to_string().contains("over the limit"),
                "{error}"
            );
        }
    }
}
