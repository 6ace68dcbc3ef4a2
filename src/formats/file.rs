//! Reading within the size limit, and writing that never leaves half a file.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::base::{Error, Result, limits};

/// Reads at most one byte past the limit, so that an endless source is refused too.
pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    File::open(path).and_then(read_limited).map_err(|error| Error::file(path, error))
}

/// Tells whether a file still holds what was read from it or written to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        bytes.hash(&mut hasher);
        Self(hasher.finish())
    }
}

/// Writes a file beside `path` and renames it into place. A link is followed, and permissions are kept.
pub fn write_atomically(path: &Path, text: &str) -> Result<Fingerprint> {
    let write = || -> io::Result<()> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let existing = fs::metadata(&target).ok();
        match &existing {
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("the file is read-only")),
            // A device or a pipe cannot be replaced.
            Some(old) if !old.is_file() => return fs::write(&target, text),
            _ => {}
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        // Creating the file ourselves gives it the usual permissions, not a temporary file's private ones.
        let mut file = tempfile::Builder::new().prefix(".downwind").make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = existing {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map(|()| Fingerprint::of(text.as_bytes())).map_err(|error| Error::file(path, error))
}
