//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Writes under a temporary name, then renames: a failure leaves an earlier file as it was.
///
/// An earlier file's permissions are kept, and a symbolic link is followed. A pipe or a device is written in place.
pub(crate) fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    replace(path, write).map_err(|source| Error::Write { path: path.into(), source })
}

/// Fails now if [`write_atomically`] could not begin later. It leaves no file behind.
pub(crate) fn check_writable(path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    try_writing(path).map_err(|source| Error::Write { path: path.into(), source })
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if is_special(path) {
        return fill(&File::create(path)?, write);
    }
    let target = resolved(path);
    let temporary = temporary_beside(&target)?;
    fill(temporary.as_file(), write)?;
    temporary.as_file().sync_data()?;
    temporary.persist(target)?;
    Ok(())
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, file);
    write(&mut buffered)?;
    buffered.flush()
}

fn try_writing(path: &Path) -> io::Result<()> {
    // Opening a pipe would wait for its reader, and then end that reader's input.
    if is_pipe(path) {
        return Ok(());
    }
    if is_special(path) {
        return File::create(path)?.write(&[]).map(drop);
    }
    // A full disk can still make an empty file.
    temporary_beside(&resolved(path))?.write_all(b"\n")
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    fs::metadata(path).is_ok_and(|metadata| metadata.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    false
}

/// A pipe or a device, which a rename would destroy.
fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Follows links, also to a file that does not exist yet, so that their target is replaced and they stay.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    /// As many as Linux follows. More are a circle.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let target = std::iter::successors(Some(path.into()), follow).take(MOST_LINKS).last().unwrap_or_default();
    match (fs::canonicalize(parent_of(&target)), target.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => target,
    }
}

/// The folder that holds a file's bytes, wherever links to it lie.
#[cfg(feature = "command")]
pub(crate) fn folder_of(path: &Path) -> PathBuf {
    parent_of(&resolved(path)).into()
}

fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = parent_of(target);
    let create = |path: &Path| File::create_new(path);
    let temporary = tempfile::Builder::new().prefix(".nondom-").suffix(".tmp").make_in(folder, create)?;
    if let Ok(metadata) = fs::metadata(target) {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(temporary)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_earlier_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        write_atomically(&path, |out| out.write_all(b"earlier")).unwrap();
        let result = write_atomically(&path, |out| {
            // More than any buffer holds.
            out.write_all(&[b'x'; 1 << 18])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(matches!(result, Err(Error::Write { source, .. }) if source.kind() == io::ErrorKind::StorageFull));
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        check_writable(folder.path().join("other")).unwrap();
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_write_keeps_a_link_and_the_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        let link = folder.path().join("link");
        fs::write(&target, "earlier").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&target, &link).unwrap();
        write_atomically(&link, |out| out.write_all(b"later")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "later");
        assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
