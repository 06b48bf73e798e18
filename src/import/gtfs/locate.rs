//! Finds a feed in a zip, or among the user's files.

use super::feed::Feed;
use super::parse::parse_feed;
use super::rows::FeedSource;
use crate::import::files::archive::{Archive, base_name};
use crate::import::{Problems, Progress, SourceFile};

/// What the files of an unzipped feed are called together.
pub const UNZIPPED_FEED_NAME: &str = "GTFS files";

/// Without `.txt`.
const FEED_FILES: &str = "agency stops routes trips stop_times calendar calendar_dates shapes frequencies transfers \
    feed_info fare_attributes fare_rules pathways levels translations attributions";

/// None if the zip holds no feed. The feed may be in a folder; of several, the least nested is read.
pub fn read_zip(name: &str, archive: &mut Archive, progress: Progress) -> Option<Result<Feed, Problems>> {
    let path = archive
        .members
        .iter()
        .map(|member| &member.path)
        .filter(|path| matches!(base_name(path).as_str(), "stop_times.txt" | "trips.txt" | "routes.txt"))
        .min_by_key(|path| path.matches('/').count())?;
    let folder = match path.rfind(['/', '\\']) {
        Some(slash) => path[..=slash].to_owned(),
        None => String::new(),
    };
    Some(parse_feed(name, FeedSource::Zip { archive, folder }, progress))
}

/// Removes the files of an unzipped feed from `files`, and reads them. None if there is no feed.
pub fn read_unzipped(files: &mut Vec<SourceFile>, progress: Progress) -> Option<Result<Feed, Problems>> {
    if !files.iter().any(|file| base_name(&file.name) == "stop_times.txt") {
        return None;
    }
    let feed_files: Vec<SourceFile> = files.extract_if(.., |file| is_feed_file(&file.name)).collect();
    Some(parse_feed(UNZIPPED_FEED_NAME, FeedSource::Files(&feed_files), progress))
}

fn is_feed_file(path: &str) -> bool {
    base_name(path).strip_suffix(".txt").is_some_and(|name| FEED_FILES.split(' ').any(|known| known == name))
}
