//! Writes a zip without compression. The `zip` crate's writer would bring two compressors into the page's download.

/// Version 2.0 needed, no flags, stored, at midnight on 1 January 1980.
const COMMON: [u8; 10] = [20, 0, 0, 0, 0, 0, 0, 0, 0x21, 0];

/// The files come to far less than the format's 4 GB, since a city has at most 5,000 stations.
pub fn zipped<const N: usize>(files: [(&str, String); N]) -> Vec<u8> {
    let (long, short) = (|count: usize| (count as u32).to_le_bytes(), |count: usize| (count as u16).to_le_bytes());
    let (mut zip, mut directory) = (Vec::new(), Vec::new());
    for (name, text) in files {
        let (checksum, size) = (crc32fast::hash(text.as_bytes()).to_le_bytes(), long(text.len()));
        let header = [&COMMON[..], &checksum, &size, &size, &short(name.len()), &[0; 2]].concat();
        directory.extend([&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &long(zip.len()), name.as_bytes()].concat());
        zip.extend([&b"PK\x03\x04"[..], &header, name.as_bytes(), text.as_bytes()].concat());
    }
    let end =
        [&b"PK\x05\x06\0\0\0\0"[..], &short(N), &short(N), &long(directory.len()), &long(zip.len()), &[0; 2]].concat();
    [zip, directory, end].concat()
}
