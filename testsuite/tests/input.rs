//! Files as people save them give the same result as clean ones, and `--write` keeps their form.

use std::fs;

use fgj_testsuite::{Result, Shell, binary, fgj, is_installed};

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

const FORMS: [(&str, Form); 11] = [
    ("a NUL in a comment", |text| text.replace("its line", "its line\0").into()),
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

#[test]
fn writing_keeps_an_older_encoding() -> Result {
    let shell = Shell::new()?;
    // `Привет` in Windows-1251, and `你好世界` in GBK.
    for comment in [&b"\xcf\xf0\xe8\xe2\xe5\xf2"[..], b"\xc4\xe3\xba\xc3\xca\xc0\xbd\xe7"] {
        let saved = |class: &str| [class.as_bytes(), b" // ", comment].concat();
        shell.write("a.fgj", saved("class A { me() { return this; } }"))?;
        assert_eq!(shell.run("fgj infer --write a.fgj")?.status, 0);
        let written = fs::read(shell.directory().join("a.fgj"))?;
        assert_eq!(written, saved("class A { A me() { return this; } }"));
    }
    Ok(())
}

#[test]
fn writing_keeps_access_control_lists_and_attributes_and_adds_none() -> Result {
    if !is_installed("setfacl", &["--version"]) || !is_installed("setfattr", &["--version"]) {
        return Ok(());
    }
    let shell = Shell::new()?;
    shell.write("a.fgj", "class A { me() { return this; } }")?;
    shell.write("b.fgj", "class B { me() { return this; } }")?;
    let set = "chmod 640 *.fgj && setfacl -m u:4242:rw a.fgj && setfattr -n user.mark -v 1 a.fgj";
    shell.run(&format!("{set} && setfacl -d -m u:4243:rw ."))?.success()?;
    let show = || shell.run("getfacl -n *.fgj && getfattr -d *.fgj")?.success();
    let before = show()?;
    assert!(
        before.contains("user:4242:rw-\ngroup::r--") && before.contains("user.mark"),
        "{before}"
    );
    let written = shell.run("fgj infer --write *.fgj && grep -c '[AB] me' *.fgj")?.success()?;
    assert_eq!((&*written, show()?), ("a.fgj:1\nb.fgj:1\n", before));
    Ok(())
}

/// Only root can set up another user's files, so anyone else needs `sudo`.
#[test]
fn writing_keeps_the_owner_or_says_why_not() -> Result {
    let shell = Shell::new()?;
    let is_root = shell.run("id -u")?.success()? == "0\n";
    if !is_root && !is_installed("sudo", &["-n", "true"])
        || !is_installed("setpriv", &["--version"])
    {
        return Ok(());
    }
    fs::copy(binary(), shell.directory().join("fgj"))?;
    let script = "
        chmod 755 . && mkdir -m 777 open && mkdir -m 755 shut
        for file in open/kept open/taken shut/file; do
            echo 'class A { me() { return this; } }' > $file && chown 4242:4242 $file && chmod 676 $file
        done
        ./fgj infer --write open/kept
        for file in open/taken shut/file; do
            setpriv --reuid 4243 --regid 4243 --clear-groups ./fgj infer --write $file 2>&1 | head -n 1
        done
        stat -c '%n %u:%g %a' open/* && rm -r open shut";
    shell.write("script", script)?;
    let said = shell.run(if is_root { "sh script" } else { "sudo -n sh script" })?.success()?;
    let wanted = [
        "warning[W0002]: open/taken is written, but it has left group 4242, and it now belongs \
         to you instead of user 4242",
        "error[E0003]: can't write shut/file: its directory can't be written: permission denied",
        "open/kept 4242:4242 676",
        "open/taken 4243:4243 666",
    ];
    assert_eq!(said.lines().collect::<Vec<_>>(), wanted);
    Ok(())
}
