//! Reads zip files, with limits on their size and number of members.

use std::io::{Cursor, Read};

use zip::ZipArchive;

const MAX_UNZIPPED_BYTES: u64 = 2_000_000_000;
const MAX_MEMBERS: usize = 10_000;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    pub members: Vec<Member>,
}

#[derive(Clone)]
pub struct Member {
    pub path: String,
    pub size: u64,
    index: usize,
}

/// Returns the message for a file that a parser cannot read.
pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("It is cut off, damaged or locked with a password ({cause}). Download or save it again.")
}

pub fn check_unzipped(bytes: u64) -> Result<(), String> {
    let message = "It unzips to more than 2 GB, which is the limit. Keep only the part that you need.";
    if bytes > MAX_UNZIPPED_BYTES { Err(message.into()) } else { Ok(()) }
}

/// Returns the last part of a path, in lower case.
pub fn base_name(path: &str) -> String {
    path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase()
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if zip.len() > MAX_MEMBERS {
            return Err("It holds more than 10,000 files, which is the limit. Add only those of the city.".into());
        }
        let mut members = Vec::new();
        let mut total = 0_u64;
        for index in 0..zip.len() {
            let member = zip.by_index_raw(index).map_err(damaged)?;
            let path = String::from_utf8_lossy(member.name_raw()).into_owned();
            total = total.saturating_add(member.size());
            // macOS adds a hidden metadata file for each file.
            if !member.is_dir() && !base_name(&path).starts_with('.') {
                members.push(Member { path, size: member.size(), index });
            }
        }
        check_unzipped(total)?;
        Ok(Self { zip, members })
    }

    pub fn member(&self, path: &str) -> Option<Member> {
        self.members.iter().find(|member| member.path.eq_ignore_ascii_case(path)).cloned()
    }

    /// Returns a reader of `member`. It stops at the declared size, which is what the limit was checked against.
    pub fn stream(&mut self, member: &Member) -> Result<impl Read + '_, String> {
        Ok(self.zip.by_index(member.index).map_err(damaged)?.take(member.size + 1))
    }

    pub fn bytes(&mut self, member: &Member) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        let size = self.stream(member)?.read_to_end(&mut bytes).map_err(damaged)?;
        if size as u64 == member.size { Ok(bytes) } else { Err(damaged("a size is wrong")) }
    }

    /// Checks every member's size and checksum, before a library that trusts them reads it.
    pub fn verify(&mut self) -> Result<(), String> {
        for member in self.members.clone() {
            if std::io::copy(&mut self.stream(&member)?, &mut std::io::sink()).map_err(damaged)? != member.size {
                return Err(damaged("a size is wrong"));
            }
        }
        Ok(())
    }
}
