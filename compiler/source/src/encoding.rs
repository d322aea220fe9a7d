//! From the bytes of a file to its text, and back. Line ends are part of the text.

use std::fmt::{self, Display, Formatter};

use encoding_rs::WINDOWS_1252;

const BOM: char = '\u{feff}';

/// How a file's text was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { bom: bool },
    Utf16 { big_endian: bool, bom: bool },
    Windows1252,
}

/// Why some bytes are no text that we can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotText {
    Binary,
    Utf32,
    BrokenUtf16,
    BrokenUtf8 { line: usize },
}

impl Encoding {
    /// Finds the encoding and the text, which has no byte-order mark.
    pub fn decode(bytes: Vec<u8>) -> Result<(Encoding, String), NotText> {
        let utf16 = |big_endian, bom| Encoding::Utf16 { big_endian, bom };
        let (encoding, text) = match *bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(NotText::Utf32),
            [0xff, 0xfe, ref rest @ ..] => (utf16(false, true), decode_utf16(rest, false)?),
            [0xfe, 0xff, ref rest @ ..] => (utf16(true, true), decode_utf16(rest, true)?),
            // A program starts with ASCII, whose zero bytes give the order away.
            [1..0x80, 0, 1..0x80, 0, ..] | [0, 1..0x80, 0, 1..0x80, ..] => {
                let big_endian = bytes[0] == 0;
                let text = decode_utf16(&bytes, big_endian).map_err(|_| NotText::Binary)?;
                (utf16(big_endian, false), text)
            }
            _ if bytes.contains(&0) => return Err(NotText::Binary),
            _ => return decode_bytewise(bytes),
        };
        if text.contains('\0') { Err(NotText::Binary) } else { Ok((encoding, text)) }
    }

    /// The inverse of [`Encoding::decode`]. Fails with the first character that can't be stored.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let marked = |bom: bool| format!("{}{text}", String::from_iter(bom.then_some(BOM)));
        match self {
            Encoding::Utf8 { bom } => Ok(marked(bom).into_bytes()),
            Encoding::Utf16 { big_endian, bom } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(marked(bom).encode_utf16().flat_map(bytes).collect())
            }
            Encoding::Windows1252 => {
                let is_missing = |c: &char| WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4])).2;
                match text.chars().filter(|c| !c.is_ascii()).find(is_missing) {
                    Some(missing) => Err(missing),
                    None => Ok(WINDOWS_1252.encode(text).0.into_owned()),
                }
            }
        }
    }
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, NotText> {
    let encoding = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or(NotText::BrokenUtf16)
}

/// UTF-8 if it is valid, and otherwise Windows-1252, unless the file is plainly damaged UTF-8:
/// reading that as Windows-1252 would silently garble the characters that are still whole.
fn decode_bytewise(bytes: Vec<u8>) -> Result<(Encoding, String), NotText> {
    let error = match String::from_utf8(bytes) {
        Ok(mut text) => {
            let bom = text.starts_with(BOM);
            if bom {
                text.remove(0);
            }
            return Ok((Encoding::Utf8 { bom }, text));
        }
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let whole = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let whole = whole.filter(|c| !c.is_ascii()).count();
    let broken = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if whole >= broken || bytes.starts_with(b"\xef\xbb\xbf") {
        let valid = &bytes[..error.utf8_error().valid_up_to()];
        let count = |end| valid.iter().filter(|&&byte| byte == end).count();
        return Err(NotText::BrokenUtf8 { line: count(b'\n').max(count(b'\r')) + 1 });
    }
    Ok((Encoding::Windows1252, WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()))
}

impl Display for Encoding {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Encoding::Utf8 { .. } => "UTF-8",
            Encoding::Utf16 { .. } => "UTF-16",
            Encoding::Windows1252 => "Windows-1252",
        })
    }
}

impl Display for NotText {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            NotText::Binary => f.write_str("it is a binary file, not text"),
            NotText::Utf32 => f.write_str("it is in UTF-32"),
            NotText::BrokenUtf16 => f.write_str("it starts as UTF-16, but is damaged or cut off"),
            NotText::BrokenUtf8 { line } => {
                write!(f, "it is in UTF-8, but line {line} is damaged or in another encoding")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text_and_the_same_bytes_back() {
        let utf16 = |big_endian, bom| Encoding::Utf16 { big_endian, bom };
        let stored: [(&[u8], Encoding); 7] = [
            (b"A\r\xc3\xa4\xe2\x82\xac", Encoding::Utf8 { bom: false }),
            (b"\xef\xbb\xbfA\r\xc3\xa4\xe2\x82\xac", Encoding::Utf8 { bom: true }),
            (b"\xff\xfeA\0\r\0\xe4\0\xac\x20", utf16(false, true)),
            (b"\xfe\xff\0A\0\r\0\xe4\x20\xac", utf16(true, true)),
            (b"A\0\r\0\xe4\0\xac\x20", utf16(false, false)),
            (b"\0A\0\r\0\xe4\x20\xac", utf16(true, false)),
            (b"A\r\xe4\x80", Encoding::Windows1252),
        ];
        for (bytes, encoding) in stored {
            assert_eq!(Encoding::decode(bytes.to_vec()), Ok((encoding, "A\rä€".to_owned())));
            assert_eq!(encoding.encode("A\rä€").as_deref(), Ok(bytes));
        }
    }

    #[test]
    fn bytes_that_are_no_text_say_why() {
        let why = |bytes: &[u8]| Encoding::decode(bytes.to_vec()).unwrap_err();
        assert_eq!(why(b"\xca\xfe\xba\xbe\0\0\0\x3d"), NotText::Binary);
        assert_eq!(why(b"\xff\xfe\0\0A\0\0\0"), NotText::Utf32);
        assert_eq!(why(b"\xff\xfeA\0B"), NotText::BrokenUtf16);
        assert_eq!(why(b"\xc3\xa4\r\n\xe4"), NotText::BrokenUtf8 { line: 2 });
    }

    #[test]
    fn windows_1252_has_no_room_for_other_scripts() {
        assert_eq!(Encoding::Windows1252.encode("äλ"), Err('λ'));
    }
}
