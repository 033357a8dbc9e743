//! Reading a file within the memory budget, and replacing one atomically.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::control::{poll, reserve};
use crate::syntax::{Diagnostic, Result};

/// Bytes between two polls.
const CHUNK: usize = 1 << 20;

fn describe(error: &io::Error) -> Diagnostic {
    let text = error.to_string();
    Diagnostic::new(text.split(" (os error").next().unwrap_or_default().to_lowercase())
}

/// A leading `~/` is the home folder, as in a shell.
pub fn expand(path: &str) -> PathBuf {
    path.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() && metadata.len() < CHUNK as u64 => {
            fs::read(path).map_err(|error| describe(&error))
        }
        Ok(metadata) => {
            reserve(4.0 * metadata.len() as f64);
            let path = path.to_owned();
            read_stream(move || File::open(path))
        }
        Err(error) => Err(describe(&error)),
    }
}

/// Reads on another thread, since a pipe can block for ever, and a device need never end.
pub fn read_stream<R: Read>(open: impl FnOnce() -> io::Result<R> + Send + 'static) -> Result<Vec<u8>> {
    let (sender, chunks) = mpsc::sync_channel(1);
    let produce = move || -> io::Result<()> {
        let mut stream = open()?;
        loop {
            let mut chunk = Vec::new();
            if stream.by_ref().take(CHUNK as u64).read_to_end(&mut chunk)? == 0 || sender.send(chunk).is_err()
            {
                return Ok(());
            }
        }
    };
    let producer = std::thread::Builder::new().spawn(produce).map_err(|error| describe(&error))?;
    let mut bytes = Vec::new();
    loop {
        reserve(3.0 * bytes.len() as f64);
        match chunks.recv_timeout(Duration::from_millis(50)) {
            Ok(chunk) => bytes.extend(chunk),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    producer
        .join()
        .unwrap_or_else(|_| Err(io::Error::other("the reader failed")))
        .map(|()| bytes)
        .map_err(|error| describe(&error))
}

/// Writes a new file beside the old, and renames it over that once it is safely on disk. A symbolic link is
/// followed, and the old file's permissions are kept.
pub fn replace(path: &Path, text: &str) -> Result<()> {
    let attempt = || -> io::Result<()> {
        let path = final_target(path);
        let old = fs::metadata(&path).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("this is not a regular file")),
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("the file is read-only"));
            }
            _ => {}
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Unlike a temporary file's, these permissions are what any new file would get.
        let mut file =
            tempfile::Builder::new().prefix(".adjsh-").make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        for chunk in text.as_bytes().chunks(CHUNK) {
            poll();
            file.as_file_mut().write_all(chunk)?;
        }
        file.as_file().sync_all()?;
        poll();
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| describe(&error))
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fn final_target(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}
