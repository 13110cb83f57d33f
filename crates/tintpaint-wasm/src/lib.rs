//! What `engine.js` calls. Nothing here is public.
//!
//! Only numbers cross the boundary. So JavaScript asks for room, fills it, and then calls a job, which
//! answers through the functions in `host.rs`. The module holds one recipe at a time.

#![cfg(target_arch = "wasm32")]
#![expect(unsafe_code, reason = "exporting or importing a function by name counts as unsafe")]

#[cfg(not(target_feature = "simd128"))]
compile_error!("this needs -Ctarget-feature=+simd128; run `node build.js`");

mod host;
mod maths;

use std::cell::RefCell;
use std::{mem, ptr};

use tintpaint_core::pipeline::strengthened;
use tintpaint_core::prepared::Draft;
use tintpaint_core::{Error, Layout, Mask, Pixels, PixelsMut, Threads};

#[derive(Default)]
struct Session {
    recipe: Draft,
    /// The next step's name, and then its colours or its point.
    texts: Vec<Vec<u8>>,
    numbers: Vec<f64>,
    pixels: Vec<u8>,
    mask: Vec<u8>,
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Tells the host of any error, and then gives the default.
fn run<T: Default>(job: impl FnOnce(&mut Session) -> Result<T, Error>) -> T {
    SESSION.with_borrow_mut(job).inspect_err(host::tell_error).unwrap_or_default()
}

/// Null if there is not the memory.
fn room(buffer: &mut Vec<u8>, len: usize) -> *mut u8 {
    if len > buffer.capacity() {
        // Growing would copy what is about to be overwritten, and hold both meanwhile.
        *buffer = Vec::new();
    }
    if buffer.try_reserve_exact(len.saturating_sub(buffer.len())).is_err() {
        return ptr::null_mut();
    }
    buffer.resize(len, 0);
    buffer.as_mut_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn text_room(len: usize) -> *mut u8 {
    let mut text = Vec::new();
    let start = room(&mut text, len);
    SESSION.with_borrow_mut(|session| session.texts.push(text));
    start
}

#[unsafe(no_mangle)]
extern "C" fn pixel_room(len: usize) -> *mut u8 {
    SESSION.with_borrow_mut(|session| room(&mut session.pixels, len))
}

#[unsafe(no_mangle)]
extern "C" fn mask_room(len: usize) -> *mut u8 {
    SESSION.with_borrow_mut(|session| room(&mut session.mask, len))
}

#[unsafe(no_mangle)]
extern "C" fn push_number(number: f64) {
    SESSION.with_borrow_mut(|session| session.numbers.push(number));
}

#[unsafe(no_mangle)]
extern "C" fn clear_recipe() {
    SESSION.with_borrow_mut(|session| session.recipe = Draft::default());
}

/// Adds the step whose texts and numbers have been given since the last.
#[unsafe(no_mangle)]
extern "C" fn add_step() {
    run(|session| {
        let (texts, numbers) = (mem::take(&mut session.texts), mem::take(&mut session.numbers));
        let mut texts = texts.iter().map(|text| str::from_utf8(text).unwrap_or_default());
        let name = texts.next().unwrap_or_default();
        session.recipe.add(name, &Vec::from_iter(texts), &numbers)
    })
}

/// Tells the recipe's own notes, and says whether it needs a whole image at once.
#[unsafe(no_mangle)]
extern "C" fn prepare() -> bool {
    run(|session| {
        let prepared = session.recipe.prepared()?;
        host::tell_notes(&prepared.notes);
        Ok(prepared.measures())
    })
}

/// Whether the mask in its room is one of plain coverage, and so can be used a piece at a time.
#[unsafe(no_mangle)]
extern "C" fn is_plain_mask(width: usize, height: usize) -> bool {
    run(|session| Ok(matches!(strengthened(Mask::new(&session.mask, width, height)?), Ok(None))))
}

/// Paints a piece of an image, which is in the pixels' room. It starts at this pixel of any mask.
#[unsafe(no_mangle)]
extern "C" fn paint_piece(start: usize, count: usize, masked: bool) {
    run(|session| {
        let pixels = PixelsMut::new(&mut session.pixels, count, 1, Layout::Rgba)?;
        let painter = session.recipe.prepared()?.painter(Threads::Calling);
        if masked {
            painter.apply_masked(pixels, Mask::new(&session.mask[start..], count, 1)?)?;
        } else {
            painter.apply(pixels);
        }
        Ok(())
    })
}

/// Paints the whole image in the pixels' room, and tells what it selected.
#[unsafe(no_mangle)]
extern "C" fn apply(width: usize, height: usize, masked: bool) {
    run(|session| {
        let pixels = PixelsMut::new(&mut session.pixels, width, height, Layout::Rgba)?;
        let mask = masked.then(|| Mask::new(&session.mask, width, height)).transpose()?;
        if let Some(selection) = session.recipe.prepared()?.apply(pixels, mask, Threads::Calling)? {
            host::tell_selection(&selection);
        }
        Ok(())
    })
}

/// Tells what it selected, and gives the address of the mask.
#[unsafe(no_mangle)]
extern "C" fn select(width: usize, height: usize) -> *const u8 {
    run(|session| {
        let pixels = Pixels::new(&session.pixels, width, height, Layout::Rgba)?;
        let (selection, mask) = session.recipe.prepared()?.on(Threads::Calling).select(pixels)?;
        session.mask = mask;
        host::tell_selection(&selection);
        Ok(session.mask.as_ptr())
    })
}
