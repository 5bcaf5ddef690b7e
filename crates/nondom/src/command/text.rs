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

/// Three significant digits of a bound that is not negative.
pub fn rounded_up(value: f64) -> String {
    let unit = 10f64.powf(value.log10().floor() - 2.0);
    // The last digits of 0.3 must not make it 0.301.
    short(if unit.is_normal() { (value / unit - 1e-9).ceil() * unit } else { value })
}

/// Rounded up, as befits a bound.
pub fn percentage(gap: f64) -> String {
    format!("{}%", (gap * 1e4).ceil() / 100.0)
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
    fn a_bound_is_rounded_up() {
        assert_eq!([0.0, 0.1 + 0.2, 12.31, 1000.0, 123_001.0].map(rounded_up), ["0", "0.3", "12.4", "1000", "124000"]);
    }

    #[test]
    fn wide_and_combining_characters_keep_the_columns_in_line() {
        let table = [["費用", "1"], ["cou\u{302}t", "20"]].map(|row| row.map(String::from).to_vec());
        assert_eq!(aligned(&table, 1..2), "  費用   1\n  cou\u{302}t  20");
    }
}
