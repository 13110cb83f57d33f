//! From a list's bytes to its rows and cells.

use tintpaint_codecs::picture::Headroom;

use super::cell::{is_bare_hex, is_color};
use crate::recipe::MAX_STEPS;
use crate::{Error, Result};

/// How far down a header may be.
pub(super) const TOP_ROWS: usize = 8;
const MAX_ROWS: usize = MAX_STEPS + TOP_ROWS;

/// For a row's cells and its colours, up to the painter that is made of them.
const ROW_BYTES: usize = 1024;

/// The last of equals wins, and a comma is the likeliest to be part of a name.
const DELIMITERS: [u8; 4] = *b",|;\t";

/// What decoding leaves for a byte that is not UTF-8.
const UNDECODED: char = char::REPLACEMENT_CHARACTER;

/// One line, or those of a quoted cell with line breaks.
#[derive(Clone)]
pub(super) struct Row {
    /// That of its first line.
    pub(super) number: usize,
    pub(super) text: String,
    pub(super) cells: Vec<String>,
}

impl Row {
    fn is_remark(&self) -> bool {
        let starts = ["# ", "//", "sep=", "\"sep="];
        self.text == "#" || starts.iter().any(|start| self.text.starts_with(start))
    }

    fn is_data(&self) -> bool {
        !self.is_remark()
            && self.text.contains(|c: char| !c.is_whitespace() && !",;|\"".contains(c))
    }

    /// Names the line. Bytes that are not UTF-8 are the likelier cause of any `error`.
    pub(super) fn blame(&self, error: Error) -> Error {
        on_line(self.number, require_decoded(&self.text).err().unwrap_or(error))
    }

    /// Refuses what would otherwise lose a row or a colour in silence.
    fn check(&self) -> Result<()> {
        if self.text.contains('\n') && self.text.matches('"').count() % 2 == 1 {
            return Err(Error::usage("a quote opens here and is never closed; close or remove it"));
        }
        for cell in self.cells.iter().filter(|cell| cell.contains(UNDECODED)) {
            // Such as a no-break space beside a colour. Short hex does not count, or `Café` would.
            let rest = cell.replace(UNDECODED, "");
            if is_color(&rest) && u16::from_str_radix(&rest, 16).is_err() {
                require_decoded(cell)?;
            }
        }
        Ok(())
    }
}

pub(super) fn column_of(rows: &[Row], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().filter_map(move |row| row.cells.get(column)).map(String::as_str)
}

pub(super) fn on_line(number: usize, error: Error) -> Error {
    error.within(format!("line {number}"))
}

/// For text that the result depends on. Elsewhere in a list, any bytes will do.
pub(super) fn require_decoded(text: &str) -> Result<()> {
    if !text.contains(UNDECODED) {
        return Ok(());
    }
    let problem = format!("{text:?} is not UTF-8; retype it, or save the list as \"CSV UTF-8\"");
    Err(Error::usage(problem))
}

/// The lines under any of the three line endings, without the marks that joined files carry.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_suffix(b"\x1A").unwrap_or(text);
    let lines = text.split(|&byte| byte == b'\n').flat_map(|line| {
        let end = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
        line[..end].split(|&byte| byte == b'\r')
    });
    lines.map(|line| line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line))
}

/// Without blank lines and remarks. The last remark above them stays if it then `is_header`.
pub(super) fn rows(list: &[u8], is_header: fn(&[Row]) -> bool) -> Result<Vec<Row>> {
    let (text, ..) = encoding_rs::UTF_8.decode(list);
    // A stray one, as some exports leave, does no harm.
    if 4 * text.matches('\0').count() > text.len() {
        return Err(Error::usage(
            "the list is full of zero bytes, like UTF-32, or UTF-16 with no byte-order mark; save it as \"CSV UTF-8\"",
        ));
    }
    let line_count = lines(text.as_bytes()).take(MAX_STEPS).count();
    drop(Headroom::new(line_count * ROW_BYTES + 3 * text.len())?);
    // The reader counts only `\n` as a line, and sees a quote only at the very start of a cell.
    let mut plain = String::with_capacity(text.len() + 1);
    for line in lines(text.as_bytes()) {
        let line = String::from_utf8_lossy(line);
        let line = line.trim_start_matches(is_padding);
        // A quote in a remark must not swallow the rows below it.
        let is_remark = line.starts_with("# ") || line.starts_with("//");
        plain.extend(line.chars().filter(|&c| !(is_remark && c == '"')));
        plain.push('\n');
    }

    let (mut rows, mut top_remark) = (Vec::new(), None);
    for row in read(&plain, delimiter(&plain)) {
        row.check().map_err(|error| on_line(row.number, error))?;
        if row.is_data() && rows.len() == MAX_ROWS {
            let problem = format!("the list is over the limit of {MAX_STEPS} rows; split it");
            return Err(Error::usage(problem));
        } else if row.is_data() {
            rows.push(row);
        } else if row.is_remark() && rows.is_empty() {
            top_remark = Some(row);
        }
    }
    if let Some(remark) = top_remark {
        rows.insert(0, remark);
        if !is_header(&rows) {
            rows.remove(0);
        }
    }
    Ok(rows)
}

fn is_padding(c: char) -> bool {
    matches!(c, ' ' | '\u{200B}' | '\u{FEFF}')
}

/// The one that splits the most rows, and leaves the fewest whole.
fn delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| -> i32 {
        let rows = read(text, delimiter).filter(Row::is_data).take(MAX_ROWS);
        rows.map(|row| if row.cells.len() > 1 { 1 } else { -1 }).sum()
    };
    DELIMITERS.into_iter().max_by_key(score).unwrap_or(b',')
}

fn read(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    std::iter::from_fn(move || {
        let start = reader.position().clone();
        // Text in memory cannot fail to be read.
        reader.read_record(&mut record).ok().filter(|&is_read| is_read)?;
        let span = text.get(start.byte() as usize..reader.position().byte() as usize)?;
        // The reader passes over empty lines.
        let empty_lines = span.len() - span.trim_start_matches('\n').len();
        Some(Row {
            number: start.line() as usize + empty_lines,
            text: span.trim_matches('\n').trim_end_matches(is_padding).to_owned(),
            cells: cells(&record),
        })
    })
}

/// The trimmed cells of a row. A delimiter inside `rgb(…)` splits nothing, even without quotes.
fn cells(record: &csv::StringRecord) -> Vec<String> {
    let (mut cells, mut is_open) = (Vec::<String>::new(), false);
    for field in record {
        match cells.last_mut().filter(|_| is_open) {
            Some(open) => open.extend([",", field]),
            None => cells.push(field.to_owned()),
        }
        is_open = (is_open || field.contains('(')) && !field.contains(')');
    }
    let tidy = |cell: &String| {
        let cell = cell.trim_end_matches(is_padding).trim();
        // Spreadsheets keep hex from turning into a number by `="000080"` or `'000080`.
        let guarded = cell.strip_prefix(['=', '\'']).map(|rest| rest.trim_matches('"'));
        let cell = guarded.filter(|rest| is_bare_hex(rest)).unwrap_or(cell);
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).to_owned()
    };
    cells.iter().map(tidy).collect()
}
