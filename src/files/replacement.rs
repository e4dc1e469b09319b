//! Replaces a file by a new one that has the same owner, group, mode and extended attributes.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
use rustix::io::Errno;
use tempfile::NamedTempFile;

use super::folder_of;

/// Linux's limit on the value of an extended attribute, and on the list of their names.
const ATTRIBUTE_BYTES: usize = 64 << 10;

/// All that a new file must share with the old one.
#[derive(PartialEq)]
struct Properties {
    owner: u32,
    group: u32,
    mode: u32,
    /// By name. An access control list is one of them.
    attributes: BTreeMap<Vec<u8>, Vec<u8>>,
}

/// `old` is the file at `path`. After an error it is still there, unchanged.
pub fn replace(path: &Path, old: &File, content: &[u8]) -> io::Result<()> {
    if old.metadata()?.nlink() > 1 {
        return Err(io::Error::other("a rename would split its hard links"));
    }
    let wanted = Properties::of(old)?;
    let mut draft = NamedTempFile::new_in(folder_of(path))?;
    draft.write_all(content)?;
    wanted.give_to(draft.as_file())?;
    // Some file systems accept a change of owner or mode, and ignore it.
    if Properties::of(draft.as_file())? != wanted {
        return Err(io::Error::other("a new file cannot have its properties"));
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

impl Properties {
    fn of(file: &File) -> io::Result<Properties> {
        let metadata = file.metadata()?;
        Ok(Properties {
            owner: metadata.uid(),
            group: metadata.gid(),
            mode: metadata.mode(),
            attributes: attributes(file)?,
        })
    }

    fn give_to(&self, file: &File) -> io::Result<()> {
        fchown(file, Some(self.owner), Some(self.group))?;
        // A new file inherits its folder's default access control list.
        let inherited = attributes(file)?;
        for name in inherited.keys() {
            if !self.attributes.contains_key(name) {
                fremovexattr(file, name.as_slice())?;
            }
        }
        for (name, value) in &self.attributes {
            if inherited.get(name) != Some(value) {
                fsetxattr(file, name.as_slice(), value, XattrFlags::empty())?;
            }
        }
        // The mode comes last, since a change of owner clears its set-user-ID bit.
        Ok(rustix::fs::fchmod(file, self.mode.into())?)
    }
}

fn attributes(file: &File) -> io::Result<BTreeMap<Vec<u8>, Vec<u8>>> {
    let mut names = vec![0; ATTRIBUTE_BYTES];
    let length = match flistxattr(file, &mut names[..]) {
        Err(Errno::NOTSUP) => 0,
        listed => listed?,
    };
    let mut attributes = BTreeMap::new();
    let mut value = vec![0; ATTRIBUTE_BYTES];
    for name in names[..length].split(|&byte| byte == 0) {
        if !name.is_empty() {
            let length = fgetxattr(file, name, &mut value[..])?;
            attributes.insert(name.to_vec(), value[..length].to_vec());
        }
    }
    Ok(attributes)
}
