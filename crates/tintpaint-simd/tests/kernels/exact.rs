//! Swapped and kept colours, on pixels that have them, and themes of any colours.

use fastrand::Rng;
use tintpaint_scalar::{Chain, Coverage, Filter, Light, Rgb, Swap, Theme};
use tintpaint_simd::{Backend, Layout};

use crate::accuracy::check;
use crate::support::*;

/// Few levels make colours that depend on each other in the hash, and near misses.
fn palette(rng: &mut Rng, count: usize) -> Vec<[u8; 3]> {
    let levels = Vec::from_iter((0..[2, 3, 6, 200][rng.usize(..4)]).map(|_| rng.u8(..)));
    (0..count).map(|_| [(); 3].map(|()| levels[rng.usize(..levels.len())])).collect()
}

/// Colours of `palette`, some of them a little off in one channel.
fn sprite<S: Level>(rng: &mut Rng, palette: &[[u8; 3]], layout: Layout, pixels: usize) -> Vec<S> {
    let mut pixel = || {
        let [r, g, b] = palette[rng.usize(..palette.len())];
        let mut codes = if matches!(layout, Layout::Bgr | Layout::Bgra) {
            [b, g, r, 255]
        } else {
            [r, g, b, 255]
        };
        codes[rng.usize(..4)] ^= [0, 0, 1, 2, 16][rng.usize(..5)];
        codes.map(|code| S::from_unit(f64::from(code) / 255.0)).into_iter().take(layout.channels())
    };
    (0..pixels).flat_map(|_| pixel()).collect()
}

fn check_on_sprites(chain: &Chain, rng: &mut Rng, palette: &[[u8; 3]]) {
    for layout in LAYOUTS {
        let pixels = rng.usize(1..1500);
        let (samples, mask) = (sprite::<u8>(rng, palette, layout, pixels), u8::random(pixels, 3));
        check(chain, &samples, layout, false, None);
        check(chain, &samples, layout, false, Some(&mask));
        check(chain, &sprite::<u16>(rng, palette, layout, 99), layout, false, None);
        check(
            chain,
            &sprite::<f32>(rng, palette, layout, 99),
            layout,
            layout.channels() == 4,
            None,
        );
    }
}

#[test]
fn any_pairs_swap_as_the_scalar_crate_does() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let old = palette(&mut rng, [1, 4, 16, 17, 70][seed as usize % 5]);
        let pairs = old.iter().zip(palette(&mut rng, old.len()));
        let mut swap = Swap::new(pairs.map(|(&from, to)| (Rgb::from_u8(from), Rgb::from_u8(to))));
        swap.within = [0, 0, 1, 40][rng.usize(..4)];
        let light = if seed % 7 == 0 { Light::Linear } else { Light::Stored };
        check_on_sprites(
            &Chain::new([Filter::Swap(swap)], Coverage::default(), light).unwrap(),
            &mut rng,
            &old,
        );
    }
}

#[test]
fn so_do_hundreds_of_pairs_and_kept_colours_which_are_found_in_a_tree() {
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let (old, kept) = (palette(&mut rng, 600), palette(&mut rng, 600));
        let pairs = old.iter().zip(palette(&mut rng, old.len()));
        let mut swap = Swap::new(pairs.map(|(&from, to)| (Rgb::from_u8(from), Rgb::from_u8(to))));
        swap.within = [0, 1, 40, 255][seed as usize % 4];
        let chain = covered(Filter::Swap(swap), |coverage| {
            coverage.kept.extend(kept.iter().copied().map(Rgb::from_u8))
        });
        check_on_sprites(&chain, &mut rng, &[old, kept].concat());
    }
}

#[test]
fn a_kept_colour_stays_and_the_others_are_as_with_none_kept() {
    for (filter, seed) in filters().into_iter().zip(0..) {
        let mut rng = Rng::with_seed(seed);
        let colors = [palette(&mut rng, 5), vec![[0; 3]]].concat();
        let kept = &colors[3..];
        let keeping = covered(filter.clone(), |coverage| {
            coverage.kept.extend(kept.iter().copied().map(Rgb::from_u8))
        });
        check_on_sprites(&keeping, &mut rng, &colors);

        let before = sprite::<u8>(&mut rng, &colors, Layout::Rgb, 3000);
        for backend in Backend::available() {
            let [with, without] = [&keeping, &chain([filter.clone()])]
                .map(|chain| painted(&painter(chain, backend), &before, Layout::Rgb));
            for ((before, with), without) in
                before.as_chunks::<3>().0.iter().zip(with.chunks(3)).zip(without.chunks(3))
            {
                assert_eq!(
                    with,
                    if kept.contains(before) { before } else { without },
                    "{backend} {filter:?}"
                );
            }
        }
    }
}

#[test]
fn remembered_colours_are_right_after_more_than_can_be_remembered() {
    let chain = chain([Filter::Theme(Theme::new([rgb(0x2e3440), rgb(0xbf616a), rgb(0xeceff4)]))]);
    check(
        &chain,
        &[u8::random(4 * 45_000, 1), u8::random(4 * 3000, 1).repeat(3)].concat(),
        Layout::Bgra,
        false,
        None,
    );
}

#[test]
fn any_theme_is_within_bounds_and_leaves_its_own_colours() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut colors = u8::random(3 * rng.usize(1..40), seed).as_chunks::<3>().0.to_vec();
        colors.push(colors[0].map(|code| code ^ 1));
        let chain = chain([Filter::Theme(Theme::new(colors.iter().copied().map(Rgb::from_u8)))]);
        check(&chain, &u8::random(3 * 2000, seed), Layout::Rgb, false, None);
        for backend in Backend::available() {
            let own = colors.as_flattened();
            assert_eq!(painted(&painter(&chain, backend), own, Layout::Rgb), own, "{backend}");
        }
    }
}
