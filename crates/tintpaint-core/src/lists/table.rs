//! Finding the name and the colour in the rows of a CSV list.

use super::cell::{NamedColor, is_color, is_in_numbers, is_lettered_hex, read_color};
use super::header::{Columns, read_header};
use super::rows::{Row, TOP_ROWS, column_of};
use crate::{Error, Result};

/// How many rows below a header show what its columns hold.
const SAMPLED_ROWS: usize = 64;

/// How the rows of a CSV list are laid out.
pub(super) struct Table {
    /// If there is a header.
    columns: Option<Columns>,
    /// Those above it are titles and the header.
    pub(super) first_row: usize,
    /// With no header, whether the colours come before the names.
    color_first: bool,
}

impl Table {
    pub(super) fn detect(rows: &[Row]) -> Self {
        let rows = &rows[..rows.len().min(TOP_ROWS + SAMPLED_ROWS)];
        let has_hex = |column| {
            column_of(rows, column).any(|cell| is_in_numbers(cell) || is_lettered_hex(cell))
        };
        let color_first = has_hex(0) && !has_hex(1) && column_of(rows, 0).all(is_color);
        let mut table = Self { columns: None, first_row: 0, color_first };
        for (index, row) in rows.iter().enumerate().take(TOP_ROWS) {
            match read_header(&row.cells, &rows[index + 1..]) {
                columns @ Some(_) => table = Self { columns, first_row: index + 1, color_first },
                // Only a title can stand above a header, and a title holds no colour.
                None if row.cells.iter().any(|cell| is_color(cell)) => break,
                None => {}
            }
        }
        table
    }

    /// Whether the first row, which starts like a remark, heads the rest, as `# Item,Name,Hex` does.
    pub(super) fn starts_with_header(rows: &[Row]) -> bool {
        let [top, below, ..] = rows else { return false };
        top.cells.len() > 2
            && top.cells.len() == below.cells.len()
            && Self::detect(rows).first_row == 1
    }

    pub(super) fn read(&self, Row { text: line, cells, .. }: &Row) -> Result<NamedColor> {
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (name, text) = match (self.columns, &filled[..]) {
            (Some(columns), _) => (columns.name.map_or("", cell), cell(columns.color)),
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
        Ok(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) })
    }
}
