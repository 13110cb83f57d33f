//! Recipes of several parts.

use image::codecs::gif::GifEncoder;
use image::{DynamicImage, Frame, RgbImage};
use tintpaint::scalar::Rgb;
use tintpaint::{ErrorKind, FileOptions, NoteCode, Recipe};

use crate::common::*;
use crate::fixtures::{apply, report};
use crate::sketch::*;

const OLD: [Codes; 2] = [[184, 36, 36], [28, 40, 80]];
const NEW: [Codes; 2] = [[44, 120, 72], [72, 40, 24]];

fn parse(text: &str) -> Recipe {
    text.parse().unwrap()
}

/// Warp and weft show equally, and mix as light does.
fn mixed(yarns: [Codes; 2]) -> Codes {
    let [warp, weft] = yarns.map(|yarn| Rgb::from_u8(yarn).to_linear().to_array());
    Rgb::from([0, 1, 2].map(|i| (warp[i] + weft[i]) / 2.0)).to_srgb().to_u8()
}

fn plaid(yarns: [Codes; 2]) -> RgbImage {
    draw(240, 240, |x, y| {
        let yarn = |across: f32, along: f32| {
            yarns[usize::from((across + 2.0 * (along / 25.0).sin()) % 40.0 > 24.0)]
        };
        let cloth = lit(mixed([yarn(x, y), yarn(y, x)]), 0.5 + 0.5 * folds(x, y));
        if in_box((x, y), [20.4, 20.4, 219.3, 219.3]) { cloth } else { WHITE }
    })
}

fn halves([left, right]: [Codes; 2]) -> RgbImage {
    draw(160, 120, |x, y| match in_disc((x, y), (80.0, 60.0), 50.0) {
        true => lit(if x + 0.2 * y < 92.0 { left } else { right }, 0.5 + 0.5 * folds(x, y)),
        false => WHITE,
    })
}

fn by_color(first: usize) -> Recipe {
    [first, 1 - first].into_iter().fold(Recipe::new(), |recipe, part| {
        recipe.part(["red", "navy"][part]).like(OLD[part].into()).recolor(NEW[part].into())
    })
}

fn assert_is_new_plaid(result: &RgbImage) {
    let mut gaps = gaps(result, &plaid(NEW));
    gaps.sort_unstable();
    let [most, nearly_all] = [90, 99].map(|percent| gaps[gaps.len() * percent / 100]);
    assert!(most <= 10 && nearly_all <= 24, "{most}, {nearly_all}");
}

#[test]
fn a_plaid_gets_both_yarns_and_their_crossings_in_either_order() {
    let (result, selection) = painted(&by_color(0), &plaid(OLD));
    assert!(result == painted(&by_color(1), &plaid(OLD)).0);
    assert_is_new_plaid(&result);
    let [red, navy] = &selection.parts[..] else { panic!("{selection:?}") };
    assert_eq!([&red.name, &navy.name], ["red", "navy"]);
    assert!(gap(red.color.unwrap().rgb().to_u8(), OLD[0]) <= 10, "{red:?}");
    assert!(gap(navy.color.unwrap().rgb().to_u8(), OLD[1]) <= 10, "{navy:?}");
    assert!((red.share + navy.share - 0.687).abs() < 0.01, "{selection:?}");
}

#[test]
fn a_point_on_one_check_of_each_yarn_takes_the_whole_plaid() {
    let (red, navy) =
        ("--part a --at 92,92 --recolor 2c7848", "--part b --at 112,112 --recolor 482818");
    let result = painted(&parse(&format!("{red} {navy}")), &plaid(OLD)).0;
    assert!(result == painted(&parse(&format!("{navy} {red}")), &plaid(OLD)).0);
    assert_is_new_plaid(&result);
}

#[test]
fn a_cream_stripe_takes_the_tinge_of_the_new_yarns() {
    let striped = |[first, second]: [Codes; 2]| {
        let yarn = |across: f32| match across % 40.0 {
            ..20.0 => first,
            28.0..32.0 => [235, 228, 210],
            _ => second,
        };
        draw(240, 240, |x, y| match in_box((x, y), [20.4, 20.4, 219.3, 219.3]) {
            true => lit(mixed([yarn(x), yarn(y)]), 0.5 + 0.5 * folds(x, y)),
            false => WHITE,
        })
    };
    let result = painted(&by_color(0), &through_jpeg(&striped(OLD))).0;
    for (x, y) in (70..200).step_by(40).flat_map(|x| (40..200).map(move |y| (x, y))) {
        let [red, green, _] = result[(x, y)].0;
        assert!(red.saturating_sub(green) < 20, "pink at {x},{y}");
    }
}

#[test]
fn no_yarn_is_left_in_a_jpeg_of_a_plaid() {
    let result = painted(&by_color(0), &through_jpeg(&plaid(OLD))).0;
    let left = result.pixels().filter(|pixel| OLD.iter().any(|&old| gap(pixel.0, old) < 24));
    assert_eq!(left.count(), 0);
}

#[test]
fn yarns_of_opposite_hues_take_their_crossings_and_not_the_backdrop() {
    let recipe = "--part a --like 143caa --recolor 2c7848 --part b --like f0c828 --recolor 482818";
    let image = plaid([BLUE, YELLOW]);
    let result = painted(&parse(recipe), &image).0;
    assert_eq!(changed(&image, &result, [0, 0, 240, 20]), 0.0);
    assert_eq!(changed(&image, &result, [22, 22, 218, 218]), 1.0);
}

#[test]
fn parts_meet_with_no_seam_and_select_on_the_original() {
    let pointed = "--part a --at 50,60 --recolor 1c2850 --part b --at 110,60 --recolor b82424";
    let traded = painted(&parse(pointed), &halves(OLD)).0;
    // The rows in which the seam meets the backdrop have pixels of three colours.
    let gaps = gaps(&traded, &halves([OLD[1], OLD[0]]));
    assert!(gaps[14 * 160..107 * 160].iter().all(|&gap| gap <= 16));
    assert!(largest_gap(painted(&by_color(0), &halves(OLD)).0, &halves(NEW)) <= 12);
}

#[test]
fn a_belt_or_a_backdrop_of_the_mixed_colour_is_no_crossing() {
    for belt in [60.0..72.0, 0.0..0.0] {
        let image = draw(160, 160, |x, y| match in_box((x, y), [50.0, 15.0, 110.0, 145.0]) {
            true if belt.contains(&y) => mixed([OLD[0], YELLOW]),
            true => [OLD[0], YELLOW][usize::from(y > 66.0)],
            false if belt.is_empty() => mixed([OLD[0], YELLOW]),
            false => WHITE,
        });
        let recipe = "--part a --at 80,30 --reach 10% --fill blue --part b --at 80,120 --reach 10% --fill teal";
        let place = if belt.is_empty() { [20, 50, 46, 80] } else { [55, 63, 105, 69] };
        assert_eq!(changed(&image, &painted(&parse(recipe), &image).0, place), 0.0);
    }
}

#[test]
fn each_part_has_its_own_ranges_and_settings() {
    let image = draw(60, 20, |x, _| [RED, BLUE, YELLOW][x as usize / 20]);
    let ranges = "--part a --only-hue 350..10 --fill black --part b --only-hue 210..240 --fill white --strength 20%";
    let result = painted(&parse(ranges), &image).0;
    assert_eq!([10, 30, 50].map(|x| result[(x, 10)].0), [[0; 3], [67, 99, 187], YELLOW]);
    let both = painted(&parse("--part a --fill c80000 --part b --fill 0000c8"), &image).0;
    assert!(both.pixels().all(|pixel| gap(pixel.0, [100, 0, 100]) <= 1));
}

#[test]
fn files_of_every_kind_are_painted_as_pixels_in_memory_are() {
    // Tall enough for several bands.
    let mut tall = RgbImage::from_pixel(160, 4000, WHITE.into());
    image::imageops::replace(&mut tall, &halves(OLD), 0, 3700);
    assert!(
        decode(&apply(&by_color(0), &png(tall.clone()))).to_rgb8()
            == painted(&by_color(0), &tall).0
    );

    let deep = png(DynamicImage::from(halves(OLD)).to_rgba16());
    assert!(largest_gap(decode(&apply(&by_color(0), &deep)), &halves(NEW)) <= 12);

    let stripes = |colors: [Codes; 2], shift: f32| {
        draw(90, 40, |x, _| {
            *colors.get(((x - shift) / 20.0 - 1.0).floor() as i32 as usize).unwrap_or(&WHITE)
        })
    };
    let mut gif = Vec::new();
    let frames = [0.0, 4.0].map(|shift| Frame::new(DynamicImage::from(stripes(OLD, shift)).into()));
    GifEncoder::new(&mut gif).encode_frames(frames).unwrap();
    let shown = animation(&apply(&by_color(0), &gif)).remove(1).0;
    assert!(largest_gap(shown, &stripes(NEW, 4.0)) <= 2);
}

#[test]
fn an_empty_part_is_named_and_leaves_the_file_in_doubt() {
    let (recipe, mut image) = (by_color(0), halves([OLD[0], OLD[0]]));
    let report = report(&recipe, &png(image.clone())).1;
    assert_eq!(report.note_codes, [NoteCode::SelectionEmpty]);
    assert!(report.notes[0].starts_with("part navy: selected nothing"), "{:?}", report.notes);
    let selection = report.selection.unwrap();
    assert_eq!(
        [selection.sure, selection.parts[0].sure, selection.parts[1].sure],
        [false, true, false]
    );

    assert_eq!(recipe.apply(&mut image).unwrap_err().kind(), ErrorKind::Selection);
    assert!(image == halves([OLD[0], OLD[0]]));
    let none = recipe.apply_bytes(&png(halves([WHITE; 2])), &FileOptions::default());
    assert_eq!(none.unwrap_err().kind(), ErrorKind::Selection);
}

#[test]
fn parts_print_and_parse() {
    let text =
        "--part main --tint teal --strength 50% --part 'grün 2' --at 1,2 --recolor red --linear";
    assert_eq!(parse(text).to_string(), text);
    assert_eq!(parse(text.strip_prefix("--part main").unwrap()), parse(text));
}

#[test]
fn bad_parts_are_refused() {
    let error = |recipe: Recipe| recipe.apply(&mut halves(OLD)).unwrap_err().to_string();
    for name in ["", "-a", "a=b", "it's", "MAIN", &"a".repeat(65)] {
        assert!(error(to(RED).part(name).whiten(0.5)).contains("cannot name"), "{name}");
    }
    assert!(error(to(RED).part("trim").at(at(1, 1))).starts_with("part trim: there is no filter"));
    assert!(error(Recipe::new().strength(0.5).part("a").whiten(0.5)).starts_with("part main"));
    assert!(error(Recipe::new().whiten(2.0).part("a").whiten(0.5)).contains("whiten"));
    let many = |count| {
        (0..count).fold(Recipe::new(), |all, index| all.part(&format!("p{index}")).whiten(0.5))
    };
    assert!(many(16).check().is_ok() && error(many(17)).contains("16 parts"));
    assert!(many(1).prepare().unwrap_err().to_string().contains("part()"));
}
