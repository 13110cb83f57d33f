//! What a file on Windows has that the standard library cannot reach: its access list, and its named
//! streams, such as the `Zone.Identifier` that marks a download.

#![expect(unsafe_code, reason = "Windows offers these only as C functions")]

use std::ffi::OsString;
use std::fs::File;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::path::Path;
use std::{io, ptr};

use windows_sys::Win32::Foundation::INVALID_HANDLE_VALUE;
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetFileSecurityW, SE_DACL_AUTO_INHERIT_REQ, SetFileSecurityW,
    SetSecurityDescriptorControl,
};
use windows_sys::Win32::Storage::FileSystem::{
    FindClose, FindFirstStreamW, FindNextStreamW, FindStreamInfoStandard, WIN32_FIND_STREAM_DATA,
};

/// The stream that holds the file's own bytes.
const MAIN_STREAM: &str = "::$DATA";

pub(super) fn copy_access_list(from: &Path, to: &Path) -> io::Result<()> {
    let mut descriptor = access_list(from)?;
    // Most files have just what their folder hands down.
    if descriptor == access_list(to)? {
        return Ok(());
    }
    let (descriptor, to) = (descriptor.as_mut_ptr().cast(), wide(to));
    // SAFETY: Windows made the descriptor, which outlives both calls, and the name ends in a zero.
    check(unsafe {
        // Without this request, the list would lose its mark of following the folder's.
        SetSecurityDescriptorControl(
            descriptor,
            SE_DACL_AUTO_INHERIT_REQ,
            SE_DACL_AUTO_INHERIT_REQ,
        );
        SetFileSecurityW(to.as_ptr(), DACL_SECURITY_INFORMATION, descriptor)
    })
}

/// A security descriptor with only the access list, in words for its alignment.
fn access_list(path: &Path) -> io::Result<Vec<u32>> {
    let (name, part, mut bytes) = (wide(path), DACL_SECURITY_INFORMATION, 0);
    // SAFETY: the name ends in a zero. Given no room, the call only says how much it needs.
    unsafe { GetFileSecurityW(name.as_ptr(), part, ptr::null_mut(), 0, &mut bytes) };
    let mut descriptor = vec![0; (bytes as usize).div_ceil(size_of::<u32>())];
    // SAFETY: as before, and `descriptor` has room for `bytes`.
    check(unsafe {
        GetFileSecurityW(name.as_ptr(), part, descriptor.as_mut_ptr().cast(), bytes, &mut bytes)
    })?;
    Ok(descriptor)
}

/// Copies as many as can be.
pub(super) fn copy_streams(from: &Path, to: &Path) {
    for name in stream_names(from).into_iter().filter(|name| name != MAIN_STREAM) {
        let [from, to] = [from, to].map(|file| OsString::from_iter([file.as_os_str(), &name]));
        let _ = File::open(from).and_then(|mut from| io::copy(&mut from, &mut File::create(to)?));
    }
}

/// Each as `:name:$DATA`, which opens the stream when it follows the file's path.
fn stream_names(path: &Path) -> Vec<OsString> {
    let (path, mut names) = (wide(path), Vec::new());
    let mut found = WIN32_FIND_STREAM_DATA::default();
    // SAFETY: the path ends in a zero, and `found` is the structure that this level fills.
    let search = unsafe {
        FindFirstStreamW(path.as_ptr(), FindStreamInfoStandard, (&raw mut found).cast(), 0)
    };
    if search == INVALID_HANDLE_VALUE {
        return names;
    }
    loop {
        names.extend(found.cStreamName.split(|&unit| unit == 0).next().map(OsString::from_wide));
        // SAFETY: `search` is open, and `found` is as before.
        if unsafe { FindNextStreamW(search, (&raw mut found).cast()) } == 0 {
            break;
        }
    }
    // SAFETY: `search` is open, and is not used again.
    unsafe { FindClose(search) };
    names
}

fn wide(path: &Path) -> Vec<u16> {
    path.as_os_str().encode_wide().chain([0]).collect()
}

fn check(succeeded: i32) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
