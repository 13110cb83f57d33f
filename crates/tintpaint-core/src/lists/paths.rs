//! Lists of files.

use std::path::PathBuf;

use super::{lines, to_utf8};

/// The paths in a list: one a line, or split by zero bytes as `find -print0` writes them.
///
/// UTF-16, byte-order marks and blank lines are understood. Quotes and spaces around a path are
/// dropped, unless a file of that very name exists.
pub fn parse_path_list(list: &[u8]) -> Vec<PathBuf> {
    let text = to_utf8(list);
    if text.contains(&0) {
        return text
            .split(|&byte| byte == 0)
            .filter(|name| !name.trim_ascii().is_empty())
            .map(to_path)
            .collect();
    }
    let paths = lines(&text).filter_map(|line| {
        let bare = tidy(line);
        let as_written = to_path(line);
        let exists = || as_written.symlink_metadata().is_ok();
        (!bare.is_empty())
            .then(|| if bare == line || exists() { as_written.clone() } else { to_path(&bare) })
    });
    paths.collect()
}

/// Without the spaces, empty cells and quotes that people and spreadsheets add.
fn tidy(line: &[u8]) -> Vec<u8> {
    let Ok(line) = str::from_utf8(line) else { return line.trim_ascii().to_vec() };
    let line =
        line.trim_start().trim_end_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';'));
    let quoted = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.map_or(line.to_owned(), |inside| inside.replace("\"\"", "\"")).into_bytes()
}

#[cfg(unix)]
fn to_path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn to_path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
