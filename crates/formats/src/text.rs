//! From a file's bytes to its text, however it was packed, encoded or broken into lines.

use std::borrow::Cow;
use std::io::{self, BufReader, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::Fault;
use crate::limits::{LARGEST_MODEL, Limited, check_size};

/// The detector reads only some megabytes a second, so it gets at most this many bytes.
const LARGEST_SAMPLE: usize = 1 << 16;

/// The encoding of a stream is that of its first so many bytes.
const HEAD: usize = 1 << 20;

/// Whether a file that begins with these bytes is packed with gzip.
pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(&[0x1f, 0x8b])
}

/// The content of a gzip file. Any other file is its own content.
pub(crate) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    if !is_gzip(bytes) {
        return Ok(Cow::Borrowed(bytes));
    }
    check_size(bytes, LARGEST_MODEL, "holds")?;
    let mut unpacked = Vec::new();
    let mut reader = flate2::read::MultiGzDecoder::new(bytes).take(LARGEST_MODEL + 1);
    reader.read_to_end(&mut unpacked).map_err(|error| Fault::whole(format!("the gzip data are damaged: {error}")))?;
    check_size(&unpacked, LARGEST_MODEL, "unpacks to")?;
    Ok(Cow::Owned(unpacked))
}

/// The text as it stands. A byte order mark outranks the detector's guess.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    let (text, encoding, is_malformed) = encoding_of(bytes).decode(bytes);
    if is_malformed {
        let at = text.find('\u{fffd}').unwrap_or(0);
        return Err(Fault::at(line_at(&text, at), format!("the text is not valid {}", encoding.name())));
    }
    Ok(text)
}

/// The text of at most `limit` bytes of a stream, plain or packed with gzip. The reader of the text must check UTF-8.
pub(crate) fn text_stream<'a>(stream: impl Read + 'a, limit: u64) -> io::Result<BufReader<Box<dyn Read + 'a>>> {
    let (mut head, mut rest) = split_head(Box::new(Limited::new(stream, limit, "holds")))?;
    if is_gzip(&head) {
        let unpacked = flate2::read::MultiGzDecoder::new(Cursor::new(head).chain(rest));
        (head, rest) = split_head(Box::new(Limited::new(unpacked, LARGEST_MODEL, "unpacks to")))?;
    }
    // The head may end within a character.
    let encoding = encoding_of(&head[..head.iter().rposition(u8::is_ascii).unwrap_or(0)]);
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding((encoding != UTF_8).then_some(encoding)).bom_override(true).utf8_passthru(true).strip_bom(true);
    Ok(BufReader::with_capacity(1 << 16, Box::new(decoder.build(Cursor::new(head).chain(rest)))))
}

fn split_head<'a>(mut stream: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD as u64).read_to_end(&mut head)?;
    Ok((head, stream))
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample(bytes), false);
    // A few names are little to go by, and the hint of a Western domain settles a close call for Latin-1.
    detector.guess(Some(b"fr"), Utf8Detection::Allow)
}

/// The first words that are not ASCII, since the others look the same in every encoding.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let words = lines.flat_map(|line| line.split(u8::is_ascii_whitespace)).filter(|word| !word.is_ascii());
    words.flat_map(|word| word.iter().chain(b" ")).copied().take(LARGEST_SAMPLE).collect()
}

/// A model's text, with `\n` as its only line break, and with plain blanks and minus signs.
pub(crate) fn model_text(bytes: &[u8]) -> Result<String, Fault> {
    check_size(bytes, LARGEST_MODEL, "holds")?;
    let bytes = unpack(bytes)?;
    let text = decode(&bytes)?;
    let mut text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if let Some(at) = text.find('\0') {
        let cause = "this is not a text file; it may be plain or packed with gzip, and UTF-16 needs a byte order mark";
        return Err(Fault::at(line_at(&text, at), cause));
    }
    if !text.is_ascii() {
        // Text pasted from a page or a word processor.
        let plain = |c: char| match c {
            '\u{feff}' | '\u{200b}' => None,
            '\u{2212}' => Some('-'),
            _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
            _ => Some(c),
        };
        text = text.chars().filter_map(plain).collect();
    }
    Ok(text)
}

fn line_at(text: &str, at: usize) -> usize {
    text[..at].matches('\n').count() + 1
}

/// The lines, counted from 1.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines())
}
