//! Bytes to text and back, in the encodings that editors and shells save.

use std::fmt;

use encoding_rs::WINDOWS_1252;

/// How a file was saved, so that it can be written back the same way. The default is plain UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    scheme: Scheme,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Scheme {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Windows1252,
}

/// Why a file cannot be read as text. Displays as what the file is and what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotText {
    what: &'static str,
    advice: &'static str,
}

/// The text of a file, without its byte-order mark. Line ends stay as they are.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), NotText> {
    if let Some(known) = signature(&bytes, DOCUMENTS) {
        return Err(known);
    }
    let has_mark = bytes.starts_with(b"\xef\xbb\xbf");
    let marked_utf16 = [(b"\xff\xfe", false), (b"\xfe\xff", true)].into_iter().find(|mark| bytes.starts_with(mark.0));
    if let Some((_, big_endian)) = marked_utf16 {
        let text = utf16(&bytes[2..], big_endian).ok_or(DAMAGED)?;
        return Ok((text, Encoding { scheme: Scheme::Utf16 { big_endian }, has_mark: true }));
    }
    if is_binary(&bytes) {
        // PowerShell's `>>` appends UTF-16 to a file in any encoding.
        let head = &bytes[..memchr::memchr(0, &bytes).unwrap_or(0)];
        let otherwise = if head.contains(&b'\n') && !is_binary(head) { DAMAGED } else { BINARY };
        return unmarked_utf16(&bytes).ok_or_else(|| signature(&bytes, BINARIES).unwrap_or(otherwise));
    }
    if has_mark {
        bytes.drain(..3);
    }
    match String::from_utf8(bytes) {
        Ok(text) => Ok((text, Encoding { scheme: Scheme::Utf8, has_mark })),
        Err(_) if has_mark => Err(DAMAGED),
        Err(error) => {
            let text = WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned();
            Ok((text, Encoding { scheme: Scheme::Windows1252, has_mark }))
        }
    }
}

impl Encoding {
    /// `None` if `text` has a character that this encoding lacks, such as `∧` in Windows-1252.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        match self.scheme {
            Scheme::Utf8 => Some([mark, text].concat().into_bytes()),
            Scheme::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect())
            }
            Scheme::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

impl fmt::Display for NotText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "This is {}. {}", self.what, self.advice)
    }
}

impl std::error::Error for NotText {}

const COPY: &str = "Copy the formulas into a plain text file.";
const SAVE: &str = "Open it in an editor and save it as plain text in UTF-8.";
const UNPACK: &str = "Unpack it, and give the file inside.";
const TYPE: &str = "Type the formulas into a plain text file.";
const BINARY: NotText = NotText { what: "a binary file, not text", advice: "Give a plain text file of formulas." };
const DAMAGED: NotText =
    NotText { what: "text in a damaged or mixed encoding, or with zero bytes in it", advice: SAVE };

/// The first bytes of a kind of file, what it is, and what to do.
type Signature = (&'static [u8], &'static str, &'static str);

/// These could pass for text.
const DOCUMENTS: &[Signature] = &[
    (b"%PDF-", "a PDF, not text", COPY),
    (b"{\\rtf", "a rich text (RTF) document, not plain text", SAVE),
    (b"<!DOCTYPE html", "a web page, not plain text", "Download the raw file instead."),
    (b"<!doctype html", "a web page, not plain text", "Download the raw file instead."),
    (b"\xff\xfe\0\0", "text in UTF-32", SAVE),
    (b"\0\0\xfe\xff", "text in UTF-32", SAVE),
    (
        b"PK\x03\x04",
        "a zip archive or an office document (.docx, .odt), not text",
        "Unpack it, or save it as plain text.",
    ),
    (b"\x1f\x8b", "a gzip archive, not text", UNPACK),
    (b"\xfd7zXZ", "an xz archive, not text", UNPACK),
    (b"\x89PNG", "a PNG image, not text", TYPE),
    (b"\xff\xd8\xff", "a JPEG image, not text", TYPE),
    (b"\xd0\xcf\x11\xe0", "an office document (.doc, .xls), not text", COPY),
];

/// These could also be how a formula starts.
const BINARIES: &[Signature] =
    &[(b"GIF8", "a GIF image, not text", TYPE), (b"BZh", "a bzip2 archive, not text", UNPACK)];

fn signature(bytes: &[u8], known: &[Signature]) -> Option<NotText> {
    let &(_, what, advice) = known.iter().find(|entry| bytes.trim_ascii_start().starts_with(entry.0))?;
    Some(NotText { what, advice })
}

fn utf16(bytes: &[u8], big_endian: bool) -> Option<String> {
    let (pairs, odd) = bytes.as_chunks();
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let text: String = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()?;
    (odd.is_empty() && !is_binary(text.as_bytes())).then_some(text)
}

/// A stray control character is left to the reader, which can point at it.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4_096)];
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 27..=31)).count();
    memchr::memchr(0, bytes).is_some() || controls > 2 + head.len() / 32
}

/// Logic is mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<(String, Encoding)> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even = zeros(0);
    let odd = zeros(1);
    let big_endian = even > odd;
    let text = utf16(bytes, big_endian).filter(|_| even.max(odd) * 8 >= bytes.len())?;
    Some((text, Encoding { scheme: Scheme::Utf16 { big_endian }, has_mark: false }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_comes_back_byte_for_byte() {
        let text = "¬Größe v “B”\r\n–C\r";
        let unicode = [Scheme::Utf8, Scheme::Utf16 { big_endian: false }, Scheme::Utf16 { big_endian: true }];
        let encodings = unicode.into_iter().flat_map(|scheme| [(scheme, false), (scheme, true)]);
        for (scheme, has_mark) in encodings.chain([(Scheme::Windows1252, false)]) {
            let encoding = Encoding { scheme, has_mark };
            assert_eq!(decode(encoding.encode(text).unwrap()), Ok((text.to_owned(), encoding)));
        }
    }

    #[test]
    fn windows_1252_refuses_what_it_cannot_hold() {
        let (text, encoding) = decode(b"\xacA \x96B".to_vec()).unwrap();
        assert_eq!(text, "¬A –B");
        assert_eq!(encoding.encode("A ∧ B"), None);
    }

    #[test]
    fn other_files_are_named() {
        let cases: [(&[u8], &str); 8] = [
            (b"-A B\nA\0\r\0\n\0", "mixed"),
            (b"%PDF-1.7\n", "PDF"),
            (b"PK\x03\x04\x14\0", "zip"),
            (b"\x89PNG\r\n", "image"),
            (b"{\\rtf1 A}", "RTF"),
            (b"\x7fELF\x02\x01\x01\0\0\0", "binary"),
            (&[0; 64], "binary"),
            (b"\xff\xfeA\0B", "damaged"),
        ];
        for (bytes, word) in cases {
            assert!(decode(bytes.to_vec()).unwrap_err().to_string().contains(word), "{word}");
        }
        assert!(decode(b"GIF8 -> BZh".to_vec()).is_ok());
    }
}
