//! Files as people save them give the same result as clean ones, and `--write` keeps their form.

use std::fs;

use fgj_testsuite::{Result, Shell, fgj};

const CLEAN: &str = "\
// Größe: a comment that must end with its line
class Maß { }
class Paar<X, Y> {
    X fst; /* and
    */ Y snd;
    dreh() { return new Paar(this.snd, this.fst); }
    mit(fst) { return new Paar(fst, this.snd); }
}
new Paar(new Maß(), \"5 €\").dreh()
";

/// A way of saving a text.
type Form = fn(&str) -> Vec<u8>;

const FORMS: [(&str, Form); 10] = [
    ("UTF-8 with a BOM", |text| format!("\u{feff}{text}").into()),
    ("UTF-16 LE", |text| utf16(text, u16::to_le_bytes)),
    ("UTF-16 BE", |text| utf16(text, u16::to_be_bytes)),
    ("Windows-1252", windows_1252),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("tabs", |text| text.replace("    ", "\t").into()),
    ("no-break spaces", |text| text.replace("    ", "\u{a0}").replace("new ", "new\u{a0}").into()),
    ("no final newline", |text| text.trim_end().into()),
    ("Notepad's Unicode", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| if c == '€' { 0x80 } else { u8::try_from(c).unwrap() }).collect()
}

#[test]
fn every_form_has_the_same_signatures_and_value() -> Result {
    let signatures = "Paar.dreh: () -> Paar<Y, X>\nPaar.mit: <Z> (Z) -> Paar<Z, Y>\n";
    for (name, save) in FORMS {
        assert_eq!(
            fgj(&["infer", "--signatures", "-"], save(CLEAN)).success()?,
            signatures,
            "{name}"
        );
        let value = fgj(&["run", "-"], save(CLEAN)).success()?;
        assert_eq!(value, "new Paar(\"5 €\", new Maß())\n", "{name}");
    }
    Ok(())
}

#[test]
fn every_form_has_its_errors_in_the_same_place() {
    for (name, save) in FORMS {
        let answer = fgj(&["check", "-"], save(&CLEAN.replace(").dreh()", ").dreht()")));
        assert_eq!(answer.status, 1, "{name}");
        assert!(answer.stderr.contains("<stdin>:9:28"), "{name}: {answer}");
    }
}

#[test]
fn writing_keeps_every_form() -> Result {
    let completion = fgj(&["infer", "-"], CLEAN).success()?;
    assert!(completion.contains("<Z> Paar<Z, Y> mit(Z fst)"));
    let shell = Shell::new()?;
    for (name, save) in FORMS {
        shell.write("paar.fgj", save(CLEAN))?;
        assert_eq!(shell.run("fgj infer --write paar.fgj")?.success()?, "");
        assert_eq!(fs::read(shell.directory().join("paar.fgj"))?, save(&completion), "{name}");
    }
    Ok(())
}
