//! From C's pointers to Rust's references. Each `what` names the argument, for the error.
//!
//! # Safety
//! A pointer is null, or else valid for `'a`.

use std::ffi::{CStr, OsString, c_char};
use std::slice;

use tintpaint_core::{Error, Result};

pub(crate) fn null(what: &str) -> Error {
    Error::usage(format!("{what} is NULL"))
}

pub(crate) unsafe fn required<'a, T>(pointer: *const T, what: &str) -> Result<&'a T> {
    // SAFETY: the module's rule.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(what))
}

pub(crate) unsafe fn required_mut<'a, T>(pointer: *mut T, what: &str) -> Result<&'a mut T> {
    // SAFETY: the module's rule.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(what))
}

/// An empty list may be null.
pub(crate) unsafe fn list<'a, T>(items: *const T, count: usize, what: &str) -> Result<&'a [T]> {
    match count {
        0 => Ok(&[]),
        _ if items.is_null() => Err(null(what)),
        _ if count > isize::MAX as usize / size_of::<T>() => {
            Err(Error::usage(format!("{what} cannot hold {count} items; check its count")))
        }
        // SAFETY: the module's rule, and the checks above.
        _ => Ok(unsafe { slice::from_raw_parts(items, count) }),
    }
}

pub(crate) unsafe fn bytes<'a>(text: *const c_char, what: &str) -> Result<&'a [u8]> {
    if text.is_null() {
        return Err(null(what));
    }
    // SAFETY: the module's rule.
    Ok(unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// The texts before the first null. A null list is empty.
pub(crate) unsafe fn until_null<'a>(texts: *const *const c_char) -> Vec<&'a [u8]> {
    if texts.is_null() {
        return Vec::new();
    }
    // SAFETY: the module's rule; nothing is read past the null.
    (0..).map_while(|index| unsafe { bytes(*texts.add(index), "") }.ok()).collect()
}

pub(crate) fn utf8(text: &[u8]) -> Result<&str> {
    str::from_utf8(text).map_err(|_| {
        Error::usage(format!("\"{}\" is not UTF-8; convert it to that", text.escape_ascii()))
    })
}

/// Unix takes any bytes as a name. Elsewhere they must be UTF-8.
pub(crate) fn path(name: &[u8]) -> Result<OsString> {
    #[cfg(unix)]
    return Ok(std::os::unix::ffi::OsStringExt::from_vec(name.to_vec()));
    #[cfg(not(unix))]
    return utf8(name).map(OsString::from);
}
