//! Between paths and `file:` URIs, which no two editors spell alike.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// An unsaved buffer has no path, and neither has a file that this system can't reach.
pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let bytes = decode(&uri.0, cfg!(windows))?;
    #[cfg(unix)]
    let path = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes);
    #[cfg(not(unix))]
    let path = String::from_utf8(bytes).ok()?;
    Some(path.into())
}

pub(crate) fn uri_of(path: &Path) -> Uri {
    encode(path.as_os_str().as_encoded_bytes(), cfg!(windows)).into()
}

/// The URI of `path` that starts as the editor spells `near`, and how many components they share.
pub(crate) fn uri_near(path: &Path, near: &Uri) -> Option<(usize, Uri)> {
    let (known, mut start) = (path_of(near)?, near.0.trim_end_matches('/'));
    for above in known.ancestors() {
        if let Ok(rest) = path.strip_prefix(above) {
            let segment = |name: &std::ffi::OsStr| {
                format!("/{}", percent_encode(name.as_encoded_bytes(), ESCAPED))
            };
            let uri = rest.iter().map(segment).fold(start.to_owned(), |uri, next| uri + &next);
            return Some((above.components().count(), uri.into()));
        }
        start = start.rsplit_once('/')?.0;
    }
    None
}

fn decode(uri: &str, is_windows: bool) -> Option<Vec<u8>> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest: Vec<u8> = percent_decode_str(rest).collect();
    let (host, path) = match rest.strip_prefix(b"//") {
        Some(rest) => rest.split_at(rest.iter().position(|&byte| byte == b'/')?),
        None => (&b""[..], &rest[..]),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case(b"localhost");
    if !is_windows {
        return (is_local && path.starts_with(b"/")).then(|| path.to_vec());
    }
    let path = match (host, path) {
        ([drive, b':'], rest) => [&[drive.to_ascii_uppercase(), b':'], rest].concat(),
        _ if !is_local => [b"//", host, path].concat(),
        (_, [b'/', drive, b':', rest @ ..]) => [&[drive.to_ascii_uppercase(), b':'], rest].concat(),
        _ => path.to_vec(),
    };
    Some(path.iter().map(|&byte| if byte == b'/' { b'\\' } else { byte }).collect())
}

fn encode(path: &[u8], is_windows: bool) -> String {
    let slash = |&byte: &u8| if is_windows && byte == b'\\' { b'/' } else { byte };
    let path: Vec<u8> = path.iter().map(slash).collect();
    match &path[..] {
        [b'/', b'/', share @ ..] if is_windows => {
            format!("file://{}", percent_encode(share, ESCAPED))
        }
        [drive, b':', rest @ ..] if is_windows => {
            format!("file:///{}:{}", char::from(*drive), percent_encode(rest, ESCAPED))
        }
        _ => format!("file://{}", percent_encode(&path, ESCAPED)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(uri: &str, is_windows: bool) -> Option<String> {
        decode(uri, is_windows).map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn every_spelling_on_unix_has_one_path() {
        for uri in ["file:///c++/a", "file:/c%2B%2b/a", "FILE://localhost/c++/a"] {
            assert_eq!(decoded(uri, false).as_deref(), Some("/c++/a"), "{uri}");
        }
        assert_eq!(["untitled:1", "file://server/a"].map(|uri| decoded(uri, false)), [None, None]);
        assert_eq!(encode("/a b/ö#1%.fgj".as_bytes(), false), "file:///a%20b/%C3%B6%231%25.fgj");
    }

    #[test]
    fn every_spelling_on_windows_has_one_path() {
        for uri in ["file:///C:/p/a", "file:///c%3A/p/a", "file:/c:/p/a", "file://C:/p/a"] {
            assert_eq!(decoded(uri, true).as_deref(), Some(r"C:\p\a"), "{uri}");
        }
        for uri in ["file://server/share/a", "file:////server/share/a"] {
            assert_eq!(decoded(uri, true).as_deref(), Some(r"\\server\share\a"), "{uri}");
        }
        assert_eq!(encode(br"C:\p q\a", true), "file:///C:/p%20q/a");
        assert_eq!(encode(br"\\server\share\a", true), "file://server/share/a");
    }

    #[test]
    #[cfg(unix)]
    fn a_neighbour_is_spelt_as_the_editor_spells_its_directory() {
        let near = |path| uri_near(Path::new(path), &"file:/c++/p%281%29/a.fgj".into()).unwrap();
        assert_eq!(near("/c++/p(1)/b c.fgj"), (3, "file:/c++/p%281%29/b%20c.fgj".into()));
        assert_eq!(near("/c++/lib/d.fgj"), (2, "file:/c++/lib/d.fgj".into()));
        assert_eq!(near("/e.fgj"), (1, "file:/e.fgj".into()));
    }
}
