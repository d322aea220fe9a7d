//! Gives a new file all that the one which it replaces has besides its text.

use std::fs::File;
use std::io;

/// Gives what could not be kept, in words. It fails rather than let in anyone who was kept out.
#[cfg(unix)]
pub fn copy(old: &File, new: &File) -> io::Result<Vec<String>> {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    /// On Linux an access control list is an extended attribute.
    const ACL: &str = "system.posix_acl_access";

    let (like, mut lost) = (old.metadata()?, Vec::new());
    let mut mode = like.mode();
    if fchown(new, None, Some(like.gid())).is_err() {
        lost.push(format!("it has left group {}", like.gid()));
        // The group that it has instead gets no more than everybody had.
        mode &= !0o070 | (mode & 0o007) << 3;
    }
    // Only root may give a file away.
    if fchown(new, Some(like.uid()), None).is_err() {
        lost.push(format!("it now belongs to you instead of user {}", like.uid()));
    }

    // A new file gets its directory's default list, which the old one need not have.
    if new.get_xattr(ACL).is_ok_and(|inherited| inherited.is_some()) {
        new.remove_xattr(ACL)?;
    }
    let names = match old.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Vec::new(),
        names => names?.collect(),
    };
    for name in names {
        let value = old.get_xattr(&name).map(Option::unwrap_or_default);
        let is_there =
            |value: &Vec<u8>| new.get_xattr(&name).is_ok_and(|has| has.as_ref() == Some(value));
        match value
            .and_then(|value| if is_there(&value) { Ok(()) } else { new.set_xattr(&name, &value) })
        {
            Err(error) if name.as_encoded_bytes().starts_with(b"system.") => return Err(error),
            Err(_) => lost.push(format!("its attribute `{}` is gone", name.display())),
            Ok(()) => {}
        }
    }
    new.set_permissions(Permissions::from_mode(mode))?;
    lost.extend((like.nlink() > 1).then(|| "its other hard links keep the old text".to_owned()));
    Ok(lost)
}

#[cfg(not(unix))]
pub fn copy(old: &File, new: &File) -> io::Result<Vec<String>> {
    new.set_permissions(old.metadata()?.permissions()).map(|()| Vec::new())
}
