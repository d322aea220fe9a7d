//! From the bytes of a file to its text, and back. Line ends are part of the text.

use std::fmt::{self, Display, Formatter};

use crate::detection::{self, Guess};

const BOM: char = '\u{feff}';

/// How a file's text was stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        bom: bool,
    },
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    /// One from before Unicode, such as Windows-1251 or GBK.
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub encoding: Encoding,
    /// It has no byte-order mark.
    pub text: String,
    /// Whether the bytes would make sense as another text too.
    pub is_unsure: bool,
}

/// Why some bytes are no text that we can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotText {
    Binary,
    Utf32,
    BrokenUtf16,
    BrokenUtf8 {
        line: usize,
    },
    /// They are not in the encoding that the user named.
    NotAsNamed {
        encoding: Encoding,
        line: usize,
    },
}

impl Encoding {
    /// Takes the names that browsers use, and those of javac, such as `Cp1251` and `MS932`.
    pub fn named(name: &str) -> Option<Encoding> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        let page = ["cp", "ms", "windows-"].iter().find_map(|prefix| name.strip_prefix(prefix));
        let label = match page {
            Some("874") => "windows-874",
            Some("932") => "windows-31j",
            Some("936") => "gbk",
            Some("949") => "euc-kr",
            Some("950") => "big5",
            Some("65001") => "utf-8",
            _ => &name,
        };
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?;
        Some(match encoding.name() {
            "UTF-8" => Encoding::Utf8 { bom: false },
            "UTF-16LE" => Encoding::Utf16 { big_endian: false, bom: false },
            "UTF-16BE" => Encoding::Utf16 { big_endian: true, bom: false },
            _ => Encoding::Legacy(encoding),
        })
    }

    /// Finds the encoding and the text. A byte-order mark, or the zero bytes of UTF-16, settle the
    /// matter. Otherwise the encoding is the one that the user has `named`, UTF-8, or a guess.
    pub fn decode(bytes: Vec<u8>, named: Option<Encoding>) -> Result<Decoded, NotText> {
        let utf16 = |big_endian, bom| Encoding::Utf16 { big_endian, bom };
        let (encoding, text) = match (&bytes[..], named) {
            ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => return Err(NotText::Utf32),
            ([0xff, 0xfe, rest @ ..], _) => (utf16(false, true), decode_utf16(rest, false)?),
            ([0xfe, 0xff, rest @ ..], _) => (utf16(true, true), decode_utf16(rest, true)?),
            // A program starts with ASCII, whose zero bytes give the order away.
            ([1..0x80, 0, 1..0x80, 0, ..] | [0, 1..0x80, 0, 1..0x80, ..], _) => {
                let big_endian = bytes[0] == 0;
                let text = decode_utf16(&bytes, big_endian).map_err(|_| NotText::Binary)?;
                (utf16(big_endian, false), text)
            }
            (_, Some(named @ Encoding::Utf16 { big_endian, .. })) => {
                (named, decode_utf16(&bytes, big_endian)?)
            }
            _ if detection::is_binary(&bytes) => return Err(NotText::Binary),
            ([0xef, 0xbb, 0xbf, rest @ ..], _) => {
                (Encoding::Utf8 { bom: true }, decode_utf8(rest.to_vec())?)
            }
            (_, Some(named @ Encoding::Legacy(legacy))) => (named, decode_legacy(&bytes, legacy)?),
            (_, None) if str::from_utf8(&bytes).is_err() && !detection::is_damaged_utf8(&bytes) => {
                let Guess { encoding, is_unsure } = detection::guess(&bytes);
                let text = decode_legacy(&bytes, encoding)?;
                return Ok(Decoded { encoding: Encoding::Legacy(encoding), text, is_unsure });
            }
            _ => (Encoding::Utf8 { bom: false }, decode_utf8(bytes)?),
        };
        match detection::is_binary(text.as_bytes()) {
            true => Err(NotText::Binary),
            false => Ok(Decoded { encoding, text, is_unsure: false }),
        }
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
            Encoding::Legacy(legacy) => {
                let is_missing = |c: &char| legacy.encode(c.encode_utf8(&mut [0; 4])).2;
                match text.chars().filter(|c| !c.is_ascii()).find(is_missing) {
                    Some(missing) => Err(missing),
                    None => Ok(legacy.encode(text).0.into_owned()),
                }
            }
        }
    }
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, NotText> {
    String::from_utf8(bytes).map_err(|error| NotText::BrokenUtf8 {
        line: line_after(&error.as_bytes()[..error.utf8_error().valid_up_to()]),
    })
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, NotText> {
    let encoding = if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or(NotText::BrokenUtf16)
}

fn decode_legacy(bytes: &[u8], legacy: &'static encoding_rs::Encoding) -> Result<String, NotText> {
    let (text, is_damaged) = legacy.decode_without_bom_handling(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged) {
        None => Ok(text.into_owned()),
        Some(damage) => {
            let line = line_after(text[..damage].as_bytes());
            Err(NotText::NotAsNamed { encoding: Encoding::Legacy(legacy), line })
        }
    }
}

/// The number of the line in which `start` ends.
fn line_after(start: &[u8]) -> usize {
    let count = |end| start.iter().filter(|&&byte| byte == end).count();
    count(b'\n').max(count(b'\r')) + 1
}

impl Display for Encoding {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Encoding::Utf8 { .. } => f.write_str("UTF-8"),
            Encoding::Utf16 { .. } => f.write_str("UTF-16"),
            Encoding::Legacy(legacy) => f.write_str(&legacy.name().replace("windows", "Windows")),
        }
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
            NotText::NotAsNamed { encoding, line } => write!(f, "line {line} is not in {encoding}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(name: &str) -> Encoding {
        Encoding::named(name).unwrap()
    }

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
            (b"A\r\xe4\x80", named("Cp1252")),
        ];
        for (bytes, encoding) in stored {
            let decoded = Encoding::decode(bytes.to_vec(), Some(encoding)).unwrap();
            assert_eq!((decoded.encoding, &*decoded.text), (encoding, "A\rä€"));
            assert_eq!(encoding.encode("A\rä€").as_deref(), Ok(bytes));
        }
    }

    #[test]
    fn bytes_that_are_no_text_say_why() {
        let why = |bytes: &[u8]| Encoding::decode(bytes.to_vec(), None).unwrap_err();
        assert_eq!(why(b"\xca\xfe\xba\xbe\0\0\0\x3d"), NotText::Binary);
        assert_eq!(why(b"ustar\0\0\0\0"), NotText::Binary);
        assert_eq!(why(b"\xff\xfe\0\0A\0\0\0"), NotText::Utf32);
        assert_eq!(why(b"\xff\xfeA\0B"), NotText::BrokenUtf16);
        assert_eq!(why(b"\xc3\xa4\r\n\xe4"), NotText::BrokenUtf8 { line: 2 });
        let refused = Encoding::decode(b"\n\xe4 ".to_vec(), Some(named("GBK"))).unwrap_err();
        assert_eq!(refused.to_string(), "line 2 is not in GBK");
    }

    #[test]
    fn javac_s_names_are_known() {
        let names = ["UTF8", "Cp1251", "ISO8859_2", "MS932", "SJIS", "EUC_KR", "cp936", "KOI8_R"];
        let wanted = "UTF-8 Windows-1251 ISO-8859-2 Shift_JIS Shift_JIS EUC-KR GBK KOI8-R";
        assert_eq!(names.map(|name| named(name).to_string()).join(" "), wanted);
        assert_eq!(Encoding::named("Klingon"), None);
    }

    #[test]
    fn windows_1252_has_no_room_for_other_scripts() {
        assert_eq!(named("latin1").encode("äλ"), Err('λ'));
    }
}
