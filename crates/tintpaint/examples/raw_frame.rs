//! Recolours padded BGRA frames, as a camera or a window system hands them over.

use tintpaint::{Layout, PixelsMut, Recipe, Threads};

fn main() -> Result<(), tintpaint::Error> {
    let (width, height, pitch) = (1366, 768, 5504);
    let mut frame = [40u8, 90, 200, 255].repeat(pitch / 4 * height);

    // Prepare once; applying allocates nothing, and here starts no thread.
    let painter = Recipe::new().shift_hue(60.0).threads(Threads::Calling).prepare()?;
    for _ in 0..3 {
        painter.apply(PixelsMut::new(&mut frame, width, height, Layout::Bgra)?.with_stride(pitch)?);
        println!("first pixel {:?}, padding {:?}", &frame[..4], &frame[pitch - 4..pitch]);
    }
    Ok(())
}
