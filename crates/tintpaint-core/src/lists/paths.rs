//! Lists of files.

use std::path::PathBuf;

use super::rows::lines;
use crate::{Error, Result};

/// The paths in a list: one a line, or split by zero bytes as `find -print0` writes them.
///
/// The text is UTF-8, or UTF-16 with a byte-order mark; on Unix, a name may be any bytes. Blank
/// lines are passed over. Quotes and spaces around a path are dropped, unless a file of that very
/// name exists. A list in another encoding is taken whole as one path, which a batch then cannot find.
pub fn parse_path_list(list: &[u8]) -> Vec<PathBuf> {
    decode_path_list(list).unwrap_or_else(|_| vec![to_path(list)])
}

/// The same, but another encoding is an error that names it.
pub fn decode_path_list(list: &[u8]) -> Result<Vec<PathBuf>> {
    let (text, encoding, is_malformed) = encoding_rs::UTF_8.decode(list);
    let is_raw = is_malformed && encoding == encoding_rs::UTF_8;
    let text = if is_raw { list } else { text.as_bytes() };
    let names = text.split(|&byte| byte == 0).filter(|name| !name.trim_ascii().is_empty());
    // Wide text would fall into its letters, and `.` and `/` among them are whole folders.
    let letters = names.clone().filter(|name| name.len() == 1).count();
    if letters > 1 && 2 * letters >= names.clone().count() {
        return Err(Error::usage(
            "the list looks like UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8, \
             or write names of one letter as ./a",
        ));
    }
    if is_malformed && !(is_raw && cfg!(unix)) {
        let problem = format!("the list is not valid {}; save it as UTF-8", encoding.name());
        return Err(Error::usage(problem));
    }
    if text.contains(&0) {
        return Ok(names.map(to_path).collect());
    }
    Ok(lines(text).filter_map(read_line).collect())
}

fn read_line(line: &[u8]) -> Option<PathBuf> {
    let (as_written, bare) = (to_path(line), tidy(line));
    let is_meant = || bare == line || as_written.symlink_metadata().is_ok();
    (!bare.is_empty()).then(|| if is_meant() { as_written.clone() } else { to_path(&bare) })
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
