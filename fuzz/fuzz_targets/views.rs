//! Views of any size, stride and crop: one that is accepted changes its own pixels and no others.

#![no_main]

use std::sync::LazyLock;

use tintpaint::{Brush, Layout, Painter, PixelsMut, Recipe, Rect};

/// Each turns black to white, by another path.
static PAINTERS: LazyLock<[Painter; 3]> = LazyLock::new(|| {
    let recipes = [
        Recipe::new().whiten(1.0),
        Recipe::new().add_blackness(-1.0),
        Recipe::new().shift_hue(9.0).whiten(1.0),
    ];
    recipes.map(|recipe| recipe.prepare().unwrap())
});

/// Mostly small numbers, and now and then a huge one.
fn size(number: u16) -> usize {
    if number < 0xF000 { usize::from(number % 300) } else { usize::MAX >> (number % 40) }
}

/// A brush's diameter and two points.
type Stroke = (f32, [f64; 4]);

libfuzzer_sys::fuzz_target!(|input: (u16, u8, [u16; 7], Option<Stroke>)| {
    let (len, choice, numbers, stroke) = input;
    let [width, height, stride, x, y, crop_width, crop_height] = numbers.map(size);
    let (layout, painter) =
        ([Layout::Rgb, Layout::Bgra][usize::from(choice % 2)], &PAINTERS[usize::from(choice % 3)]);
    let mut samples = vec![0u8; len.into()];
    let Ok(view) = PixelsMut::new(&mut samples, width, height, layout)
        .and_then(|view| view.with_stride(stride))
    else {
        return;
    };
    let view = view.crop(Rect { x, y, width: crop_width, height: crop_height });
    let (columns, rows) = view.size();
    match stroke {
        None => painter.apply(view),
        Some((diameter, [a, b, c, d])) => drop(
            Brush::soft(diameter.into())
                .and_then(|brush| brush.stroke(painter, view, &[(a, b), (c, d)])),
        ),
    }
    for (index, &sample) in samples.iter().enumerate() {
        let (row, column) = (index / stride.max(1), index % stride.max(1));
        let within = |at: usize, start: usize, count: usize| {
            at.checked_sub(start).is_some_and(|offset| offset < count)
        };
        let inside = within(row, y, rows)
            && within(column / layout.channels(), x, columns)
            && column % layout.channels() < 3;
        assert!(if inside { stroke.is_some() || sample == 255 } else { sample == 0 });
    }
});
