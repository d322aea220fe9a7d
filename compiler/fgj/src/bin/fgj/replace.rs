//! Replaces the text of several files: of all of them, or of none.

use std::fmt::Display;
use std::fs::{self, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fgj_source::{Code, Diagnostic};
use tempfile::NamedTempFile;

use crate::input::{Origin, cause, is_stdin, name};

pub struct Change<'c> {
    pub origin: &'c Origin,
    pub before: &'c str,
    pub after: &'c str,
}

/// A change that needs only a rename to be made, and another to be undone.
struct Staged<'c> {
    path: &'c Path,
    /// The file itself, if `path` is a symbolic link.
    target: PathBuf,
    before: NamedTempFile,
    after: NamedTempFile,
}

pub fn replace_all<'c>(changes: impl Iterator<Item = Change<'c>>) -> Result<(), Diagnostic> {
    let changes = changes.filter(|c| c.before != c.after || is_stdin(&c.origin.path));
    let staged: Vec<Staged> = changes.map(stage).collect::<Result<_, _>>()?;
    commit(staged)
}

fn stage(Change { origin, before, after }: Change<'_>) -> Result<Staged<'_>, Diagnostic> {
    let Origin { path, encoding } = origin;
    let failed = |error: io::Error| unwritable(path, cause(&error));
    if is_stdin(path) || !fs::metadata(path).map_err(failed)?.is_file() {
        return Err(unwritable(path, "it is not a regular file"));
    }
    let target = fs::canonicalize(path).map_err(failed)?;
    let metadata = fs::metadata(&target).map_err(failed)?;
    if metadata.permissions().readonly() {
        return Err(unwritable(path, "it is read-only"));
    }
    // A rename would get round the file's own permissions.
    fs::OpenOptions::new().write(true).open(&target).map_err(failed)?;

    let encode = |text| {
        let missing = |c| unwritable(path, format!("it is in {encoding}, which has no `{c}`"));
        encoding.encode(text).map_err(|c| missing(c).help("save the file as UTF-8"))
    };
    let (before, after) = (encode(before)?, encode(after)?);
    if fs::read(&target).map_err(failed)? != before {
        return Err(unwritable(path, "it has changed since it was read"));
    }
    let beside = |bytes| write_beside(&target, &metadata, bytes).map_err(failed);
    Ok(Staged { path, before: beside(&before)?, after: beside(&after)?, target })
}

/// A rename is atomic only within one file system, so the copy goes in the file's own directory.
fn write_beside(target: &Path, like: &Metadata, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut copy = NamedTempFile::with_prefix_in(".fgj-", target.parent().unwrap_or(target))?;
    copy.as_file_mut().write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away. Anyone else may still be able to keep its group.
        let _ = fchown(copy.as_file(), Some(like.uid()), Some(like.gid()))
            .or_else(|_| fchown(copy.as_file(), None, Some(like.gid())));
    }
    copy.as_file().set_permissions(like.permissions())?;
    copy.as_file().sync_all()?;
    Ok(copy)
}

fn commit(staged: Vec<Staged>) -> Result<(), Diagnostic> {
    let mut replaced: Vec<(NamedTempFile, PathBuf)> = Vec::new();
    for Staged { path, target, before, after } in staged {
        if let Err(failure) = after.persist(&target) {
            let mut diagnostic = unwritable(path, cause(&failure.error));
            for (before, target) in replaced {
                if let Err(Ok((_, kept))) = before.persist(&target).map_err(|f| f.file.keep()) {
                    let (target, kept) = (target.display(), kept.display());
                    diagnostic = diagnostic.note(format!("the old text of {target} is in {kept}"));
                }
            }
            return Err(diagnostic);
        }
        replaced.push((before, target));
    }
    Ok(())
}

pub fn unwritable(path: &Path, why: impl Display) -> Diagnostic {
    Diagnostic::new(Code::Unwritable, format!("can't write {}: {why}", name(path)))
}

#[cfg(test)]
mod tests {
    use fgj_source::Encoding;

    use super::*;

    fn file(directory: &Path, name: &str) -> Origin {
        fs::write(directory.join(name), "old").unwrap();
        Origin { path: directory.join(name), encoding: Encoding::Utf8 { bom: false } }
    }

    fn change(origin: &Origin) -> Change<'_> {
        Change { origin, before: "old", after: "new" }
    }

    #[test]
    fn a_rename_that_fails_undoes_those_before_it() {
        let directory = tempfile::tempdir().unwrap();
        let origins = ["a", "b"].map(|name| file(directory.path(), name));
        let staged = origins.iter().map(|origin| stage(change(origin)).unwrap()).collect();
        fs::remove_file(&origins[1].path).unwrap();
        fs::create_dir(&origins[1].path).unwrap();

        assert_eq!(commit(staged).unwrap_err().code, Code::Unwritable);
        assert_eq!(fs::read_to_string(&origins[0].path).unwrap(), "old");
        assert_eq!(fs::read_dir(&directory).unwrap().count(), 2);
    }

    #[test]
    fn an_edit_made_during_inference_is_not_lost() {
        let directory = tempfile::tempdir().unwrap();
        let origin = file(directory.path(), "a");
        fs::write(&origin.path, "edited").unwrap();

        assert!(replace_all([change(&origin)].into_iter()).is_err());
        assert_eq!(fs::read_to_string(&origin.path).unwrap(), "edited");
    }
}
