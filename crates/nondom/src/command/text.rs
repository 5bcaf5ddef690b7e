//! Numbers and tables, for a person.

use nondom_formats::printable;
use unicode_width::UnicodeWidthStr;

/// The columns in `right` are flush right, and the others flush left. Widths are those on a terminal.
pub fn aligned(table: &[Vec<String>], right: std::ops::Range<usize>) -> String {
    let table: Vec<Vec<String>> = table.iter().map(|row| row.iter().map(|cell| printable(cell)).collect()).collect();
    let width =
        |column: usize| table.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.width());
            if !right.contains(&column) { format!("  {cell}{padding}") } else { format!("  {padding}{cell}") }
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    table.iter().map(line).collect::<Vec<String>>().join("\n")
}

/// At most ten significant digits. Files hold them all.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub fn grouped(count: usize) -> String {
    indicatif::HumanCount(count as u64).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_and_combining_characters_keep_the_columns_in_line() {
        let table = [["費用", "1"], ["cou\u{302}t", "20"]].map(|row| row.map(String::from).to_vec());
        assert_eq!(aligned(&table, 1..2), "  費用   1\n  cou\u{302}t  20");
    }
}
