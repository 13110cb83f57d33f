//! What holds for any image and any hints.

use tintpaint_scalar::{Chain, Coverage, Filter, Light, Recolor, Rgb};
use tintpaint_select::{ColorSampler, Downsampled, Hints, RegionGrowing, Segmenter};
use tintpaint_simd::{Layout, Mask, Painter, Pixels, PixelsMut, Threads};

/// Overlapping boxes of noisy colour. A few are clear, faint, not finite or out of range.
fn scene(rng: &mut fastrand::Rng, (width, height): (usize, usize)) -> Vec<[f32; 4]> {
    let mut pixels = vec![[1.0; 4]; width * height];
    for _ in 0..rng.usize(0..8) {
        let (left, top, noise) = (rng.usize(..width), rng.usize(..height), rng.f32().powi(4));
        let (right, bottom) = (rng.usize(left..=width), rng.usize(top..=height));
        let odd = [f32::NAN, f32::INFINITY, -3.0, 1e30].get(rng.usize(..24)).copied();
        let color = [odd.unwrap_or(rng.f32()), rng.f32(), rng.f32()];
        let alpha = [0.0, 0.01, 0.5].get(rng.usize(..12)).copied().unwrap_or(1.0);
        for index in (top..bottom).flat_map(|y| y * width + left..y * width + right) {
            let [r, g, b] = color.map(|level| level + noise * rng.f32());
            pixels[index] = [r, g, b, alpha];
        }
    }
    pixels
}

fn hints(rng: &mut fastrand::Rng, (width, height): (usize, usize)) -> Hints {
    let mut hints = Hints::default();
    for points in [&mut hints.at, &mut hints.not_at] {
        points.extend((0..rng.usize(..3)).map(|_| (rng.usize(..width), rng.usize(..height))));
    }
    hints.like.extend(rng.bool().then(|| Rgb::new(rng.f64(), rng.f64(), rng.f64())));
    hints.reach = [0.0, 1.0, rng.f64(), 0.5, 0.5][rng.usize(..5)];
    hints
}

fn mask_of(image: &Downsampled<'_>, hints: &Hints, len: usize) -> Vec<u8> {
    let mut mask = vec![0; len];
    image.write_matte(&RegionGrowing.segment(image, hints).unwrap(), &mut mask);
    mask
}

#[test]
fn only_covered_pixels_change_and_alpha_never_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    let odd_sizes =
        [(1, 1), (1, 300), (300, 1), (140_000, 1), (2, 140_000), (700, 400), (401, 903)];
    let sizes: Vec<_> =
        (0..300).map(|_| (rng.usize(1..50), rng.usize(1..50))).chain(odd_sizes).collect();
    let mut painted_any = 0;
    for (width, height) in sizes {
        let (before, hints) = (scene(&mut rng, (width, height)), hints(&mut rng, (width, height)));
        let pixels = Pixels::new(before.as_flattened(), width, height, Layout::Rgba).unwrap();
        let image = Downsampled::new(&pixels, Threads::Pool);
        let codes = mask_of(&image, &hints, before.len());
        assert!(
            codes == mask_of(&Downsampled::new(&pixels, Threads::Calling), &hints, before.len())
        );
        let earlier = RegionGrowing.segment(&image, &hints).unwrap();
        let mut again = vec![0; before.len()];
        image.write_matte(&RegionGrowing.track(&image, &earlier), &mut again);
        assert!(again == codes, "the same frame flickers at {width}x{height}");
        let corner =
            Pixels::new(before.as_flattened(), width.div_ceil(3), 1, Layout::Rgba).unwrap();
        let small = Downsampled::new(&corner, Threads::Calling);
        small.write_matte(&RegionGrowing.track(&small, &earlier), &mut again[..width.div_ceil(3)]);
        assert!(image.palette().iter().all(|main| main.at.0 < width && main.at.1 < height));

        let (mask, mut sampler) =
            (Mask::new(&codes, width, height).unwrap(), ColorSampler::default());
        sampler.add(&pixels, Some(mask), &Coverage::default());
        let Some(typical) = sampler.measurement().map(|measured| measured.typical) else {
            continue;
        };
        let filter = Filter::Recolor(Recolor::new(typical, Rgb::new(0.1, 0.2, 0.7)));
        let painter =
            Painter::new(Chain::new([filter], Coverage::default(), Light::Stored).unwrap());
        let mut after = before.clone();
        let mut target =
            PixelsMut::new(after.as_flattened_mut(), width, height, Layout::Rgba).unwrap();
        image.edges(mask).paint(&mut target, 0..height, &painter, mask).unwrap();

        let bits = |pixel: &[f32; 4]| pixel.map(f32::to_bits);
        for ((old, new), &code) in before.iter().zip(&after).zip(&codes) {
            assert!(old[3] == new[3] && (code > 0 || bits(old) == bits(new)), "{width}x{height}");
            assert_eq!(
                old[0].is_finite(),
                new.iter().all(|level| level.is_finite()),
                "{old:?} {new:?}"
            );
        }
        painted_any += usize::from(!before.iter().map(bits).eq(after.iter().map(bits)));
    }
    assert!(painted_any > 150, "{painted_any}");
}

#[test]
fn a_further_point_only_adds_and_a_further_negative_point_only_takes_away() {
    const SIZE: (usize, usize) = (90, 70);
    let (mut rng, mut changes) = (fastrand::Rng::with_seed(2), [0; 2]);
    for _ in 0..150 {
        let (samples, mut hints) = (scene(&mut rng, SIZE), hints(&mut rng, SIZE));
        let mut point = || (rng.usize(..SIZE.0), rng.usize(..SIZE.1));
        hints.at.push(point());
        let (mut more, mut less) = (hints.clone(), hints.clone());
        more.at.insert(0, point());
        less.not_at.insert(0, point());
        let pixels = Pixels::new(samples.as_flattened(), SIZE.0, SIZE.1, Layout::Rgba).unwrap();
        let image = Downsampled::new(&pixels, Threads::Calling);
        let [less, own, more] =
            [less, hints, more].map(|hints| mask_of(&image, &hints, samples.len()));
        for (pair, [smaller, larger]) in [[&less, &own], [&own, &more]].into_iter().enumerate() {
            // Matting may shift an outline by three pixels.
            let is_deep = |&index: &usize| {
                let (x, y) = (index % SIZE.0, index / SIZE.0);
                let near = |at: usize, len: usize| at.saturating_sub(3)..len.min(at + 4);
                near(y, SIZE.1).all(|y| near(x, SIZE.0).all(|x| smaller[y * SIZE.0 + x] == u8::MAX))
            };
            assert!((0..own.len()).filter(is_deep).all(|index| larger[index] == u8::MAX));
            changes[pair] += usize::from(smaller != larger);
        }
    }
    assert!(changes.iter().all(|&count| count > 30), "{changes:?}");
}

#[test]
fn an_image_with_no_pixels_has_no_part_and_no_point() {
    for (width, height) in [(0, 0), (0, 5), (5, 0)] {
        let pixels = Pixels::new::<u8>(&[], width, height, Layout::Rgb).unwrap();
        let (image, mut hints) = (Downsampled::new(&pixels, Threads::Pool), Hints::default());
        let part = RegionGrowing.segment(&image, &hints).unwrap();
        image.write_matte(&part, &mut []);
        assert!(
            part.is_empty()
                && RegionGrowing.track(&image, &part).is_empty()
                && image.palette().is_empty()
        );
        hints.at.push((0, 0));
        assert_eq!(RegionGrowing.segment(&image, &hints).unwrap_err().size, (width, height));
    }
}
