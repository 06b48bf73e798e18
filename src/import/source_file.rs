//! A file as the user gave it.

pub const MAX_FILE_BYTES: u64 = 500_000_000;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub bytes: Vec<u8>,
}
