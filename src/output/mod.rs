//! Writing a file so that it is either complete or untouched.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use system::Standard;

mod system;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub(crate) struct OutputError {
    path: PathBuf,
    cause: io::Error,
}

/// Replaces the file at `path` by `contents` in one step, keeping its permissions and any symbolic
/// link to it. A device or a pipe, such as `/dev/stdout`, is written to directly.
pub(crate) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), OutputError> {
    let written = destination(path).and_then(|destination| match destination {
        Destination::File(file) => replace(&file, contents.as_ref()),
        Destination::Stream => append(path, contents.as_ref()),
    });
    written.map_err(at(path))
}

/// Fails now if [`write_file`] is sure to fail later, so that no long run is wasted.
pub(crate) fn check_writable(path: &Path) -> Result<(), OutputError> {
    let checked = destination(path).and_then(|destination| match destination {
        Destination::File(file) => check_file(&file),
        Destination::Stream => check_stream(path),
    });
    checked.map_err(at(path))
}

/// Whether writing to one of the paths would spoil the file at the other.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let place = |path| match destination(path).ok()? {
        Destination::File(file) => Some(
            directory_of(&file)
                .canonicalize()
                .ok()?
                .join(file.file_name()?),
        ),
        Destination::Stream => None,
    };
    match (place(first), place(second)) {
        (None, None) => false,
        (Some(first), Some(second)) if first == second => true,
        _ => fs::metadata(first).is_ok_and(|first| {
            fs::metadata(second).is_ok_and(|second| system::is_same(&first, &second))
        }),
    }
}

/// Waits until `file` is on the disk, where the file system can. Some report a full disk only here.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    use ErrorKind::{InvalidInput, Unsupported};
    match file.sync_data() {
        Err(error) if matches!(error.kind(), InvalidInput | Unsupported) => Ok(()),
        synced => synced,
    }
}

/// Creates a directory and its parents, unless it exists.
pub(crate) fn create_directory(path: &Path) -> Result<(), OutputError> {
    fs::create_dir_all(path).map_err(at(path))
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> OutputError {
    move |cause| OutputError {
        path: path.to_owned(),
        cause,
    }
}

enum Destination {
    /// A regular file, existing or not, with all links followed.
    File(PathBuf),
    Stream,
}

fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // These name open descriptors. Replacing the file behind one would cut its writer off.
        let directory = directory_of(&path).canonicalize()?;
        if directory.ends_with("fd")
            && (directory.starts_with("/proc") || directory.starts_with("/dev"))
        {
            return Ok(Destination::Stream);
        }
        let kind = match fs::symlink_metadata(&path) {
            Ok(metadata) => metadata.file_type(),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let names_directory = path.to_string_lossy().ends_with(std::path::is_separator);
                return match names_directory || path.file_name().is_none() {
                    true => Err(error),
                    false => Ok(Destination::File(path)),
                };
            }
            Err(error) => return Err(error),
        };
        if kind.is_symlink() {
            path = directory_of(&path).join(fs::read_link(&path)?);
        } else if kind.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        } else if kind.is_file() {
            return Ok(Destination::File(path));
        } else {
            return Ok(Destination::Stream);
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn directory_of(file: &Path) -> &Path {
    let parent = file.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

fn check_file(file: &Path) -> io::Result<()> {
    let Some(existing) = existing(file)? else {
        return temporary_beside(file, None).map(drop);
    };
    if let Some(stream) = Standard::ALL.iter().find(|stream| stream.is(&existing)) {
        return Err(stream.in_use());
    }
    let directory = fs::metadata(directory_of(file))?;
    match temporary_beside(file, Some(&existing)) {
        Ok(ours) if system::may_replace(&existing, &directory, &ours.as_file().metadata()?) => {
            Ok(())
        }
        Err(error) if !is_pinned(&error) => Err(error),
        _ => open_in_place(file).map(drop),
    }
}

fn check_stream(stream: &Path) -> io::Result<()> {
    let target = fs::metadata(stream)?;
    if target.is_file() && Standard::Input.is(&target) {
        return Err(Standard::Input.in_use());
    }
    // To open a pipe would wait for its reader, and to close it would send the reader away.
    if system::is_pipe(&target) || Standard::Output.is(&target) || Standard::Error.is(&target) {
        return Ok(());
    }
    OpenOptions::new().append(true).open(stream).map(drop)
}

/// What is known of the file that would be replaced, unless it must not be.
fn existing(file: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(file) {
        Ok(metadata) if metadata.permissions().readonly() => Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "the file is read-only",
        )),
        metadata => Ok(metadata.ok()),
    }
}

/// An empty file in the same directory, with the permissions that `file` has or would get.
fn temporary_beside(
    file: &Path,
    existing: Option<&Metadata>,
) -> io::Result<tempfile::NamedTempFile> {
    // tempfile's own opener would make the file private, and put its name into error messages.
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if let Some(existing) = existing {
        system::permit_no_more_than(existing, &mut options);
    }
    let mut builder = tempfile::Builder::new();
    let builder = builder.prefix(".ptct-");
    let temporary = builder.make_in(directory_of(file), |path| options.open(path))?;
    if let Some(existing) = existing {
        // This only gives back what the umask took, and FAT and some network drives refuse it.
        let _ = temporary.as_file().set_permissions(existing.permissions());
    }
    Ok(temporary)
}

fn replace(file: &Path, contents: &[u8]) -> io::Result<()> {
    let existing = existing(file)?;
    let renamed = temporary_beside(file, existing.as_ref()).and_then(|temporary| {
        temporary.as_file().write_all(contents)?;
        sync(temporary.as_file())?;
        temporary.persist(file).map_err(|error| error.error)
    });
    match renamed {
        Err(error) if existing.is_some() && is_pinned(&error) => overwrite(file, contents),
        renamed => renamed.map(drop),
    }
}

/// Whether the error may only mean that the file cannot give way to another: it is someone else's
/// in a sticky folder, or in a folder that is closed to us, or mounted into a container.
fn is_pinned(error: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(
        error.kind(),
        PermissionDenied | ReadOnlyFilesystem | ResourceBusy
    )
}

fn open_in_place(file: &Path) -> io::Result<File> {
    // With `create`, Linux applies its protection of files in shared folders, as it does to `>`.
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(false).open(file)
}

/// Writes the part past the old end first, so that a full disk shows before anything is lost.
fn overwrite(file: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = open_in_place(file)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let (start, rest) = contents.split_at(old_length.min(contents.len() as u64) as usize);
    if let Err(error) = file.write_all(rest).and_then(|()| sync(&file)) {
        let _ = file.set_len(old_length);
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(contents.len() as u64)?;
    sync(&file)
}

fn append(stream: &Path, contents: &[u8]) -> io::Result<()> {
    let target = fs::metadata(stream)?;
    // Opened afresh, a redirected standard stream would get an offset of its own.
    let mut writer: Box<dyn Write> = if Standard::Output.is(&target) {
        Box::new(io::stdout())
    } else if Standard::Error.is(&target) {
        Box::new(io::stderr())
    } else {
        Box::new(OpenOptions::new().append(true).open(stream)?)
    };
    match writer.write_all(contents).and_then(|()| writer.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, plain] = ["file", "link", "plain"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_file(&link, "first").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&file), mode(&plain));

        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        write_file(&link, "second").unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "second");
        assert_eq!(mode(&file), 0o640);
        assert!(link.is_symlink());
    }

    #[test]
    fn a_failure_leaves_everything_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let (file, looped) = (folder.path().join("file"), folder.path().join("loop"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        symlink("loop", &looped).unwrap();
        for (path, cause) in [
            (file.clone(), "read-only"),
            (looped, "symbolic links"),
            (folder.path().to_owned(), "is a directory"),
            (folder.path().join("missing/"), "No such file"),
            ("/dev/fd/999".into(), "No such file"),
            (folder.path().join("missing/file"), "No such file"),
        ] {
            assert!(check_writable(&path).is_err());
            let message = write_file(&path, "new").unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
