//! Finding the name and the colour in the rows of a CSV list.

use super::NamedColor;
use super::cell::{is_color, is_in_numbers, is_lettered_hex, read_color};
use super::header::{Columns, read_header};
use super::rows::{Row, TOP_ROWS, cells, delimiter};
use crate::{Error, Result};

/// How many rows below a header show what its columns hold.
const SAMPLED_ROWS: usize = 64;

/// How the rows of a CSV list are laid out.
pub(super) struct Table {
    delimiter: u8,
    header: Option<Header>,
    /// With no header, whether the colours come before the names.
    color_first: bool,
}

#[derive(Clone, Copy)]
struct Header {
    row: usize,
    columns: Columns,
}

impl Table {
    pub(super) fn detect(rows: &[Row<'_>]) -> Self {
        let delimiter = delimiter(rows);
        let all: Vec<_> = rows
            .iter()
            .take(TOP_ROWS + SAMPLED_ROWS)
            .map(|(_, line)| cells(line, delimiter))
            .collect();
        let mut header = None;
        for (row, cells) in all.iter().enumerate().take(TOP_ROWS) {
            match read_header(cells, &all[row + 1..]) {
                Some(columns) => header = Some(Header { row, columns }),
                // Only a title can stand above a header, and a title holds no colour.
                None if cells.iter().any(|cell| is_color(cell)) => break,
                None => {}
            }
        }
        let has_hex = |column: usize| {
            all.iter()
                .filter_map(|row| row.get(column))
                .any(|cell| is_in_numbers(cell) || is_lettered_hex(cell))
        };
        let starts_with_color = |row: &Vec<String>| row.first().is_some_and(|cell| is_color(cell));
        let color_first = has_hex(0) && !has_hex(1) && all.iter().all(starts_with_color);
        Self { delimiter, header, color_first }
    }

    /// Whether `line`, which starts like a remark, heads `rows`, as `# Item,Name,Hex` does.
    pub(super) fn is_headed_by(line: &str, rows: &[Row<'_>]) -> bool {
        let table = Self::detect(&[&[(0, line)], rows].concat());
        let width = |line| cells(line, table.delimiter).len();
        matches!(table.header, Some(Header { row: 0, .. }))
            && width(line) > 2
            && rows.first().is_some_and(|(_, below)| width(below) == width(line))
    }

    pub(super) fn read(&self, row: usize, line: &str) -> Result<Option<NamedColor>> {
        let cells = cells(line, self.delimiter);
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (name, text) = match (self.header, &filled[..]) {
            (Some(header), _) if row <= header.row => return Ok(None),
            (Some(Header { columns, .. }), _) => {
                (columns.name.map_or("", cell), cell(columns.color))
            }
            (None, &[text]) => ("", text),
            (None, &[text, name])
                if self.color_first || is_in_numbers(text) && !is_in_numbers(name) =>
            {
                (name, text)
            }
            (None, &[name, text]) => (name, text),
            (None, _) => {
                return Err(Error::usage(format!(
                    "{line:?} has {} cells; give a name and a colour, or head those columns Name and Colour",
                    filled.len()
                )));
            }
        };
        let unnamed = read_color(text)?;
        Ok(Some(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) }))
    }
}
