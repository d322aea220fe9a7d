//! Telling what bytes are that are not plain UTF-8.

use std::collections::BTreeSet;
use std::ops::Range;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

/// The detector leans towards the encodings of a country if it is given one. This one has
/// Windows-1252.
const WEST: &str = "de";

/// A country for each of the encodings that are most in use.
const COUNTRIES: [&str; 8] = [WEST, "cz", "tr", "ru", "cn", "tw", "jp", "kr"];

pub(crate) struct Guess {
    pub encoding: &'static Encoding,
    /// Whether the detector would read another plausible text, were the file from some country.
    pub is_unsure: bool,
}

pub(crate) fn guess(bytes: &[u8]) -> Guess {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let from =
        |country: Option<&str>| detector.guess(country.map(str::as_bytes), Utf8Detection::Deny);
    let text = |encoding: &'static Encoding| encoding.decode_without_bom_handling(bytes).0;

    // Left alone, it takes `£5` for the Polish `Ł5`. One character is too little to go by.
    let mut encoding = from(None);
    if from(Some(WEST)) == WINDOWS_1252 && encoding.is_single_byte() {
        let (western, other) = (text(WINDOWS_1252), text(encoding));
        let differences: BTreeSet<_> =
            western.chars().zip(other.chars()).filter(|(a, b)| a != b).collect();
        if differences.len() < 2 {
            encoding = WINDOWS_1252;
        }
    }
    let read = text(encoding);
    let is_rival = |other: &str| other != read && !pairs(other).any(mixes_scripts);
    let mut others = COUNTRIES.iter().map(|&country| from(Some(country)));
    Guess { encoding, is_unsure: others.any(|other| other != encoding && is_rival(&text(other))) }
}

/// A stray zero byte in valid UTF-8 is left to the lexer, which allows it in a comment as javac does.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    const BYTES_FOR_A_ZERO: usize = 16;
    let zeros = || bytes.iter().filter(|&&byte| byte == 0).count();
    bytes.contains(&0)
        && (zeros() * BYTES_FOR_A_ZERO > bytes.len() || str::from_utf8(bytes).is_err())
}

/// Whether most of what is not ASCII is whole UTF-8, which any other encoding would garble. Other
/// encodings make a whole character by chance, too: the `ß“` of Windows-1252's `„Gruß“` is a letter
/// of N'Ko.
pub(crate) fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole +=
            pairs(chunk.valid()).filter(|&pair| !pair.1.is_ascii() && !mixes_scripts(pair)).count();
        broken += chunk.invalid().len();
    }
    whole >= broken
}

/// Each character after the one before it.
fn pairs(text: &str) -> impl Iterator<Item = (char, char)> {
    [' '].into_iter().chain(text.chars()).zip(text.chars())
}

/// Whether a letter of another script follows a Latin one within a word, as in `GruЯ`.
fn mixes_scripts((before, c): (char, char)) -> bool {
    const LAST_LATIN: char = '\u{24f}';
    const PUNCTUATION_AND_SYMBOLS: Range<char> = '\u{2000}'..'\u{2c00}';
    before.is_ascii_alphabetic() && c > LAST_LATIN && !PUNCTUATION_AND_SYMBOLS.contains(&c)
}

#[cfg(test)]
mod tests {
    use crate::{Decoded, Encoding};

    /// Whether a string literal comes back as it was, and whether the guess is unsure.
    fn detect(name: &str, text: &str) -> (bool, bool) {
        let saved = format!("class A {{ m() {{ return \"{text}\"; }} }}");
        let bytes = Encoding::named(name).unwrap().encode(&saved).unwrap();
        let Decoded { text, is_unsure, .. } = Encoding::decode(bytes, None).unwrap();
        (text == saved, is_unsure)
    }

    #[test]
    fn a_few_words_are_enough() {
        for (name, texts) in [
            ("cp1251", &["Привет"][..]),
            ("koi8-r", &["Возвращает первый элемент списка"]),
            ("gbk", &["你好世界", "返回列表的第一个元素"]),
            ("big5", &["返回列表的第一個元素"]),
            ("sjis", &["こんにちは"]),
            ("euc-kr", &["안녕하세요"]),
            ("cp1250", &["Łódź", "Příliš žluťoučký kůň"]),
            ("cp1253", &["Καλημέρα κόσμε"]),
            ("cp1254", &["Merhaba dünya, çalışıyor"]),
            (
                "cp1252",
                &["„Gruß“", "«CAFÉ»", "5 €", "£5", "naïve", "año", "it’s “x” – y", "x² ½ µ"],
            ),
        ] {
            texts.iter().for_each(|text| assert!(detect(name, text).0, "{text}"));
        }
    }

    #[test]
    fn a_wrong_guess_is_an_unsure_one() {
        for (name, text) in [("cp1251", "да"), ("gbk", "你好"), ("cp1250", "dziękuję")] {
            assert_eq!(detect(name, text), (false, true), "{text}");
        }
    }

    #[test]
    fn a_plain_case_is_sure() {
        for (name, text) in [
            ("cp1252", "Größe"),
            ("cp1252", "„Gruß“"),
            ("cp1252", "café"),
            ("cp1251", "Возвращает первый элемент списка"),
        ] {
            assert_eq!(detect(name, text), (true, false), "{text}");
        }
    }
}
