//! What surrounds every call: no panic leaves it, and its error and notes wait for the caller.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::ptr;
use std::sync::Once;

use tintpaint_core::{ErrorKind, Notes, Result, SelectedPart, Selection, Vocabulary};

use crate::selection::tintpaint_selection;

/// How errors and notes name things in C.
const C: Vocabulary = Vocabulary {
    step: |name, values| match values {
        [] => format!("tintpaint_{name}()"),
        _ => format!("tintpaint_{name}(recipe, \"{}\")", values.join("\", \"")),
    },
    file_option: |name| match name {
        // A switch is its bare name.
        "accept_doubtful" | "indexed" | "keep_location" | "strip" => format!("\"{name}\""),
        _ => format!("{name}="),
    },
    other: |term| match term {
        "`tintpaint color`" => Some("the command `tintpaint color`"),
        "`tintpaint palette`" => Some("the command `tintpaint palette`"),
        "`tintpaint palette --exact`" => Some("the image's own numbers"),
        "--box" | "--from" => None,
        _ => (Vocabulary::RUST.other)(term),
    },
    has_batches: false,
    ..Vocabulary::RUST
};

/// How a call ended. After any but TINTPAINT_OK, tintpaint_error() has the cause and the fix.
/// Later versions may add more.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum tintpaint_status {
    TINTPAINT_OK = 0,
    /// A pointer, a size, a setting or an option is wrong.
    TINTPAINT_ERROR_USAGE = 1,
    /// A file could not be read or written.
    TINTPAINT_ERROR_IO = 2,
    /// The file is not an image, or is of a kind that this build does not handle.
    TINTPAINT_ERROR_UNSUPPORTED = 3,
    /// The file is truncated or corrupt.
    TINTPAINT_ERROR_DAMAGED = 4,
    /// The image is over the pixel limit, or does not fit in memory.
    TINTPAINT_ERROR_TOO_LARGE = 5,
    /// The image does not fit a point, the mask or the output's format.
    TINTPAINT_ERROR_MISMATCH = 6,
    /// A bug in tintpaint. An image may be half painted.
    TINTPAINT_ERROR_INTERNAL = 7,
    /// Nothing was selected in a file, so none was written.
    TINTPAINT_ERROR_SELECTION = 8,
}

use tintpaint_status::*;

const fn status_of(kind: ErrorKind) -> tintpaint_status {
    match kind {
        ErrorKind::Io => TINTPAINT_ERROR_IO,
        ErrorKind::Unsupported => TINTPAINT_ERROR_UNSUPPORTED,
        ErrorKind::Damaged => TINTPAINT_ERROR_DAMAGED,
        ErrorKind::TooLarge => TINTPAINT_ERROR_TOO_LARGE,
        ErrorKind::Mismatch => TINTPAINT_ERROR_MISMATCH,
        ErrorKind::Selection => TINTPAINT_ERROR_SELECTION,
        _ => TINTPAINT_ERROR_USAGE,
    }
}

/// What a call that went well has to tell.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) notes: Notes,
    pub(crate) selection: Option<Selection>,
}

/// What the last call on a thread left.
#[derive(Default)]
struct Said {
    error: Option<CString>,
    /// Each one's code and words.
    notes: Vec<[CString; 2]>,
    /// Each one's name, and what it covered.
    parts: Vec<(CString, tintpaint_selection)>,
}

thread_local! {
    static SAID: RefCell<Said> = RefCell::default();
    static WORKS_FOR_US: Cell<bool> = const { Cell::new(false) };
}

/// Panics on this thread become errors, so they are not to be printed.
pub(crate) fn adopt_thread() {
    WORKS_FOR_US.set(true);
}

/// A program that links us statically may have Rust code of its own, whose panics still print.
fn keep_our_panics_quiet() {
    let theirs = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !WORKS_FOR_US.get() {
            theirs(info);
        }
    }));
}

pub(crate) fn guarded(work: impl FnOnce() -> Result<Outcome>) -> tintpaint_status {
    static FIRST_CALL: Once = Once::new();
    let was_ours = WORKS_FOR_US.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(|| {
        FIRST_CALL.call_once(keep_our_panics_quiet);
        work()
    }));
    WORKS_FOR_US.set(was_ours);

    let (status, error, Outcome { notes, selection }) = match result {
        Ok(Ok(outcome)) => (TINTPAINT_OK, String::new(), outcome),
        Ok(Err(error)) => (status_of(error.kind()), error.worded(&C), Outcome::default()),
        Err(panic) => (TINTPAINT_ERROR_INTERNAL, bug(&*panic), Outcome::default()),
    };
    let notes = notes.worded(&C).map(|(code, words)| [code.name(), &words].map(c_text));
    let error = (status != TINTPAINT_OK).then(|| c_text(&error));
    let told = |SelectedPart { name, color, share, sure, .. }| {
        (c_text(&name), tintpaint_selection::new(color, share, sure))
    };
    let parts = selection.into_iter().flat_map(|selection| selection.parts).map(told).collect();
    // A C++ destructor may call us after the thread's storage has gone.
    let _ = SAID.try_with(|last| last.replace(Said { error, notes: notes.collect(), parts }));
    status
}

fn bug(panic: &(dyn std::any::Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let detail = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no detail");
    format!("a bug in tintpaint stopped the call ({detail}); please report it")
}

pub(crate) fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Why this thread's last call failed, or "" if it did not. Never NULL.
///
/// Only the calls that return a status count, and the text lasts until the next of them.
#[unsafe(no_mangle)]
pub extern "C" fn tintpaint_error() -> *const c_char {
    let error = SAID.try_with(|said| said.borrow().error.as_ref().map(|error| error.as_ptr()));
    error.ok().flatten().unwrap_or(c"".as_ptr())
}

/// One note of this thread's last call, counted from 0, or NULL after the last.
///
/// A note says what a file could not keep, which option had no use, or what is in doubt. Its wording may change, so `code`,
/// unless it is NULL, receives a name that does not. Both last as the text of tintpaint_error() does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_note(index: usize, code: *mut *const c_char) -> *const c_char {
    let addresses = |note: &[CString; 2]| note.each_ref().map(|text| text.as_ptr());
    let note = SAID.try_with(|said| said.borrow().notes.get(index).map(addresses));
    let [name, words] = note.ok().flatten().unwrap_or([ptr::null(); 2]);
    if !code.is_null() {
        // SAFETY: by the header's rules, a pointer that is not null is valid.
        unsafe { code.write(name) };
    }
    words
}

/// The name of one part of the recipe that this thread's last call selected or applied, counted from 0,
/// or NULL after the last. Unless it is NULL, `selection` receives what that part covered.
///
/// A recipe without tintpaint_part() has none. The name lasts as the text of tintpaint_error() does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_selected_part(
    index: usize,
    selection: *mut tintpaint_selection,
) -> *const c_char {
    let part = SAID.try_with(|said| {
        said.borrow().parts.get(index).map(|(name, found)| (name.as_ptr(), *found))
    });
    let Some((name, found)) = part.ok().flatten() else { return ptr::null() };
    if !selection.is_null() {
        // SAFETY: by the header's rules, a pointer that is not null is valid.
        unsafe { selection.write(found) };
    }
    name
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    /// No input is known to cause a panic, so the C tests cannot show this.
    #[test]
    fn a_panic_on_any_thread_becomes_an_error() {
        let pool = crate::pool::Pool::shared().unwrap();
        let status = guarded(|| pool.install(|| panic!("row {} is missing", 3)));
        assert_eq!(status, TINTPAINT_ERROR_INTERNAL);
        // SAFETY: the text lasts until the next call.
        let error = unsafe { CStr::from_ptr(tintpaint_error()) }.to_str().unwrap();
        assert!(error.contains("row 3 is missing"), "{error}");
        assert_eq!(guarded(|| Ok(Outcome::default())), TINTPAINT_OK);
    }
}
