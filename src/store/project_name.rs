//! Tells a project file from other files, without the readers.

pub const PROJECT_FILE: &str = "project.nextline.json";

/// Returns whether a file is meant as a project, from its name and its first bytes.
pub fn is_project(name: &str, start: &[u8]) -> bool {
    // Without its zero bytes, UTF-16 shows the mark too.
    let start = String::from_utf8_lossy(&start[..start.len().min(1024)]).replace('\0', "");
    name.ends_with(".nextline.json") || start.contains("\"nextline_project\"")
}
