//! Paints two strokes: `cargo run --example brush fixtures/coffee.png stroke.png`.

use tintpaint::{Brush, Layout, PixelsMut, Recipe, image};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("give an input and an output PNG".into());
    };
    let mut photo = image::open(input)?.into_rgb8();
    let (width, height) = (photo.width() as usize, photo.height() as usize);
    let place = |across: f64, down: f64| (across * width as f64, down * height as f64);

    let wave: Vec<_> = (0..=50)
        .map(|step| f64::from(step) / 50.0)
        .map(|along| place(along, 0.45 + 0.2 * (9.0 * along).sin()))
        .collect();
    let teal = Recipe::new().tint("teal".parse()?).prepare()?;
    let mut pixels = PixelsMut::new(&mut photo, width, height, Layout::Rgb)?;
    let touched = Brush::soft(140.0)?.stroke(&teal, pixels.reborrow(), &wave)?;
    println!("the wave touched {touched:?}");

    // This one crosses itself, and is no whiter there.
    let knot = [place(0.7, 0.95), place(0.95, 0.7), place(0.95, 0.95), place(0.7, 0.7)];
    let white = Recipe::new().whiten(0.5).prepare()?;
    Brush::hard(16.0)?.stroke(&white, pixels, &knot)?;
    Ok(photo.save(output)?)
}
