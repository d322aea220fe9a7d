//! Replaces the text of several files: of all of them, or of none.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use fgj_source::{Code, Diagnostic, Encoding};
use tempfile::NamedTempFile;

use crate::attributes;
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
    /// What the new file lacks of the old one.
    lost: Vec<String>,
}

/// Gives a warning for each file of which not all could be kept.
pub fn replace_all<'c>(
    changes: impl Iterator<Item = Change<'c>>,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let changes = changes.filter(|c| c.before != c.after || is_stdin(&c.origin.path));
    let staged: Vec<Staged> = changes.map(stage).collect::<Result<_, _>>()?;
    let warning = |staged: &Staged| {
        let message =
            format!("{} is written, but {}", name(staged.path), staged.lost.join(", and "));
        (!staged.lost.is_empty()).then(|| Diagnostic::new(Code::NotKept, message))
    };
    let warnings = staged.iter().filter_map(warning).collect();
    commit(staged).map(|()| warnings)
}

fn stage(Change { origin, before, after }: Change<'_>) -> Result<Staged<'_>, Diagnostic> {
    let Origin { path, encoding } = origin;
    let failed = |error: io::Error| unwritable(path, cause(&error));
    if is_stdin(path) || !fs::metadata(path).map_err(failed)?.is_file() {
        return Err(unwritable(path, "it is not a regular file"));
    }
    let target = fs::canonicalize(path).map_err(failed)?;
    if fs::metadata(&target).map_err(failed)?.permissions().readonly() {
        return Err(unwritable(path, "it is read-only"));
    }
    // A rename would get round the file's own permissions.
    let old = File::options().read(true).write(true).open(&target).map_err(failed)?;

    let encode = |text| {
        let missing = |c| unwritable(path, format!("it is in {encoding}, which has no `{c}`"));
        encoding.encode(text).map_err(|c| missing(c).help("save the file as UTF-8"))
    };
    let (stored, after) = (fs::read(&target).map_err(failed)?, encode(after)?);
    if stored != encode(before)? {
        // Shift_JIS and others have two spellings of some characters.
        let is_same = Encoding::decode(stored, Some(*encoding)).is_ok_and(|now| now.text == before);
        let respelt = format!("some of its characters would get other bytes in {encoding}");
        return Err(match is_same {
            true => unwritable(path, respelt).help("save the file as UTF-8"),
            false => unwritable(path, "it has changed since it was read"),
        });
    }

    // A rename is atomic only within one file system, so the copy goes in the file's own directory.
    let directory = target.parent().unwrap_or(&target);
    let beside = |bytes: &[u8]| {
        let mut copy = NamedTempFile::with_prefix_in(".fgj-", directory).map_err(|error| {
            let why = format!("its directory can't be written: {}", cause(&error));
            unwritable(path, why).note("a file is replaced by a new one that is made beside it")
        })?;
        copy.as_file_mut().write_all(bytes).map_err(failed)?;
        let lost = attributes::copy(&old, copy.as_file()).map_err(|error| {
            unwritable(path, format!("its permissions can't be kept: {}", cause(&error)))
        })?;
        copy.as_file().sync_all().map_err(failed).map(|()| (copy, lost))
    };
    let ((before, _), (after, lost)) = (beside(&stored)?, beside(&after)?);
    Ok(Staged { path, target, before, after, lost })
}

fn commit(staged: Vec<Staged>) -> Result<(), Diagnostic> {
    let mut replaced: Vec<(NamedTempFile, PathBuf)> = Vec::new();
    for Staged { path, target, before, after, .. } in staged {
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
