//! From a list's text to its rows, and from a row to its cells.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{Cursor, SeekFrom};

use tintpaint_codecs::picture::Headroom;

use super::cell::is_bare_hex;
use super::lines;
use crate::recipe::MAX_STEPS;
use crate::{Error, Result};

/// How far down a header may be.
pub(super) const TOP_ROWS: usize = 8;

/// The last of equals wins, and a comma is the likeliest to be part of a name.
const DELIMITERS: [u8; 4] = *b",|;\t";

/// A line that holds something, with its number.
pub(super) type Row<'a> = (usize, &'a str);

pub(super) fn on_line(number: usize, error: Error) -> Error {
    error.within(format!("line {number}"))
}

/// Without blank lines and remarks. The last remark above them stays if it `heads` them.
pub(super) fn rows(text: &[u8], heads: fn(&str, &[Row<'_>]) -> bool) -> Result<Vec<Row<'_>>> {
    /// For a row's cells and its colours, up to the painter that is made of them.
    const ROW_BYTES: usize = 1024;
    let count = lines(text).take(MAX_STEPS).count();
    drop(Headroom::new(count * ROW_BYTES + text.len())?);
    let (mut rows, mut top_remark) = (Vec::new(), None);
    for Record { number, text: line } in records(text) {
        let line = str::from_utf8(line).map_err(|_| {
            let line = String::from_utf8_lossy(line);
            on_line(
                number,
                Error::usage(format!("{line:?} is not UTF-8; save the list as \"CSV UTF-8\"")),
            )
        })?;
        let line = line.trim_matches(|c: char| c == ' ' || c == '\u{200B}');
        let is_remark = line == "#"
            || ["# ", "//", "sep=", "\"sep="].iter().any(|start| line.starts_with(start));
        if !is_remark && line.chars().any(|c| !c.is_whitespace() && !",;|\"".contains(c)) {
            if rows.len() == MAX_STEPS + TOP_ROWS {
                return Err(Error::usage(format!(
                    "the list is over the limit of {MAX_STEPS} rows; split it"
                )));
            }
            rows.push((number, line));
        } else if is_remark && rows.is_empty() {
            top_remark = Some((number, line));
        }
    }
    if let Some(header) = top_remark.filter(|(_, line)| heads(line, &rows)) {
        rows.insert(0, header);
    }
    Ok(rows)
}

struct Record<'a> {
    /// That of its first line.
    number: usize,
    text: &'a [u8],
}

/// The lines. Those of one quoted cell, as a spreadsheet saves it, count as one.
fn records(text: &[u8]) -> Vec<Record<'_>> {
    let is_odd = |line: &[u8]| memchr::memchr_iter(b'"', line).count() % 2 == 1;
    // An inch mark has no delimiter before it.
    let opens_cell = |line: &[u8]| {
        let last = memchr::memrchr(b'"', line);
        is_odd(line) && last.is_some_and(|at| at == 0 || DELIMITERS.contains(&line[at - 1]))
    };
    let start_of = |line: &[u8]| line.as_ptr().addr() - text.as_ptr().addr();
    let (mut records, mut open) = (Vec::<Record<'_>>::new(), None::<usize>);
    for (line, number) in lines(text).zip(1..) {
        match open.take_if(|_| is_odd(line)) {
            Some(first) => {
                records.truncate(first + 1);
                records[first].text =
                    &text[start_of(records[first].text)..start_of(line) + line.len()];
            }
            None => {
                open = open.or(opens_cell(line).then_some(records.len()));
                records.push(Record { number, text: line });
            }
        }
    }
    records
}

pub(super) fn delimiter(rows: &[Row<'_>]) -> u8 {
    let rows_split_by = |&delimiter: &u8| {
        let lines = rows.iter().filter(|(_, line)| line.as_bytes().contains(&delimiter));
        lines.filter(|(_, line)| cells(line, delimiter).len() > 1).count()
    };
    DELIMITERS.into_iter().max_by_key(rows_split_by).unwrap_or(b',')
}

/// The fields of a row, as CSV has them.
fn fields(line: &str, delimiter: u8) -> csv::StringRecord {
    type Reader = csv::Reader<Cursor<Vec<u8>>>;
    // To build a reader takes far longer than to read a row, so there is one for each delimiter.
    thread_local!(static READERS: RefCell<BTreeMap<u8, Reader>> = RefCell::default());
    READERS.with_borrow_mut(|readers| {
        let reader = readers.entry(delimiter).or_insert_with(|| {
            let mut builder = csv::ReaderBuilder::new();
            builder.has_headers(false).flexible(true).delimiter(delimiter);
            builder.from_reader(Cursor::default())
        });
        *reader.get_mut() = Cursor::new(line.into());
        let mut record = csv::StringRecord::new();
        let rewound = reader.seek_raw(SeekFrom::Start(0), csv::Position::new());
        rewound.and_then(|()| reader.read_record(&mut record)).map(|_| record).unwrap_or_default()
    })
}

/// The trimmed cells of a row. A delimiter inside `rgb(…)` splits nothing, even without quotes.
pub(super) fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let (mut cells, mut is_open) = (Vec::<String>::new(), false);
    for field in &fields(line, delimiter) {
        match cells.last_mut().filter(|_| is_open) {
            Some(open) => open.extend([",", field]),
            None => cells.push(field.to_owned()),
        }
        is_open = (is_open || field.contains('(')) && !field.contains(')');
    }
    let tidy = |cell: &String| {
        // Spreadsheets keep hex from turning into a number by `="000080"` or `'000080`.
        let guarded = cell.trim().strip_prefix(['=', '\'']).map(|rest| rest.trim_matches('"'));
        let cell = guarded.filter(|rest| is_bare_hex(rest)).unwrap_or(cell.trim());
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).to_owned()
    };
    cells.iter().map(tidy).collect()
}
