//! Recolours a buffer of the `image` crate: `cargo run --example image_buffer IN.png OUT.png`.

use tintpaint::{Recipe, image};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("give an input and an output PNG".into());
    };
    let mut photo = image::open(input)?;
    Recipe::new().tint("teal".parse()?).whiten(0.2).apply(&mut photo)?;
    Ok(photo.save(output)?)
}
