//! From a list's text to its rows, and from a row to its cells.

use super::cell::is_bare_hex;
use super::lines;
use crate::Error;
use crate::error::Result;

/// How far down a header may be.
pub(super) const TOP_ROWS: usize = 8;

/// The last of equals wins, and a comma is the likeliest to be part of a name.
const DELIMITERS: [u8; 4] = *b",|;\t";

/// A line that holds something, with its number.
pub(super) type Row<'a> = (usize, &'a str);

pub(super) fn on_line(number: usize, error: Error) -> Error {
    Error::usage(format!("line {number}: {error}"))
}

/// Without blank lines and remarks. The last remark above them stays if it `heads` them.
pub(super) fn rows(text: &[u8], heads: fn(&str, &[Row<'_>]) -> bool) -> Result<Vec<Row<'_>>> {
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
    let rows_split_by =
        |&delimiter: &u8| rows.iter().filter(|(_, line)| cells(line, delimiter).len() > 1).count();
    DELIMITERS.into_iter().max_by_key(rows_split_by).unwrap_or(b',')
}

/// The trimmed cells of a row. A delimiter inside `rgb(…)` splits nothing, even without quotes.
pub(super) fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let mut cells: Vec<String> = Vec::new();
    for cell in &reader.records().next().and_then(|record| record.ok()).unwrap_or_default() {
        match cells.last_mut().filter(|open| open.contains('(') && !open.contains(')')) {
            Some(open) => open.extend([",", cell]),
            None => cells.push(cell.to_owned()),
        }
    }
    let tidy = |cell: &String| {
        // Spreadsheets keep hex from turning into a number by `="000080"` or `'000080`.
        let guarded = cell.trim().strip_prefix(['=', '\'']).map(|rest| rest.trim_matches('"'));
        let cell = guarded.filter(|rest| is_bare_hex(rest)).unwrap_or(cell.trim());
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).to_owned()
    };
    cells.iter().map(tidy).collect()
}
