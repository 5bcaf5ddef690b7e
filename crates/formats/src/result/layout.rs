//! The layout of JSON results: a line for each field, and for each piece or solution of a list.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

const FIELD_BREAK: &[u8] = b"\n  ";
const ITEM_BREAK: &[u8] = b"\n    ";

/// Writes an object in that layout.
pub(super) fn write_lines(document: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    // serde_json writes token by token, which is slow through `dyn`.
    let mut out = BufWriter::new(out);
    document.serialize(&mut Serializer::with_formatter(&mut out, Lines::default()))?;
    out.flush()
}

#[derive(Default)]
struct Lines {
    /// The number of open brackets: 1 in the document, and 2 in the value of one of its fields.
    depth: usize,
    field: Field,
}

/// What the value of the document's current field has proved to be.
#[derive(Clone, Copy, Default, PartialEq)]
enum Field {
    #[default]
    Other,
    /// A list that stays on one line, unless its first item opens a bracket.
    List,
    ListOfLines,
}

impl Lines {
    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: u8) -> io::Result<()> {
        self.depth += 1;
        match self.depth {
            2 if bracket == b'[' => self.field = Field::List,
            2 => self.field = Field::Other,
            3 if self.field == Field::List => {
                self.field = Field::ListOfLines;
                out.write_all(ITEM_BREAK)?;
            }
            _ => {}
        }
        out.write_all(&[bracket])
    }

    fn is_in_list_of_lines(&self) -> bool {
        self.depth == 2 && self.field == Field::ListOfLines
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b'[')
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        if is_first {
            Ok(())
        } else if self.is_in_list_of_lines() {
            out.write_all(b",")?;
            out.write_all(ITEM_BREAK)
        } else {
            out.write_all(b", ")
        }
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        if self.is_in_list_of_lines() {
            out.write_all(FIELD_BREAK)?;
        }
        self.depth -= 1;
        out.write_all(b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b'{')
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        match (self.depth, is_first) {
            (1, true) => out.write_all(FIELD_BREAK),
            (1, false) => {
                out.write_all(b",")?;
                out.write_all(FIELD_BREAK)
            }
            (_, true) => Ok(()),
            (_, false) => out.write_all(b", "),
        }
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}\n" } else { b"}" })
    }
}
