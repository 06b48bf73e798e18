//! GTFS feeds.

mod feed;
mod network;
mod own;
mod patterns;
mod rows;

pub use feed::Feed;
pub use network::network;

use super::files::archive::{Archive, base_name};
use super::{Problem, Problems, Progress, SourceFile};
use rows::Folder;

/// `feed_publisher_name` in the feeds that Nextline writes, which are read back as they stand.
pub const PUBLISHER: &str = "Nextline";

const FILES: &str = "agency stops routes trips stop_times calendar calendar_dates shapes frequencies transfers \
    feed_info fare_attributes fare_rules pathways levels translations attributions";

/// None if the zip holds no feed. The feed may be in a folder.
pub fn read_zip(name: &str, archive: &mut Archive, progress: Progress) -> Option<Result<Feed, Problems>> {
    let telling = archive
        .members
        .iter()
        .filter(|it| ["stop_times.txt", "trips.txt", "routes.txt"].contains(&&*base_name(&it.path)));
    let path = &telling.min_by_key(|member| member.path.matches('/').count())?.path;
    let folder = path[..path.rfind(['/', '\\']).map_or(0, |slash| slash + 1)].to_owned();
    Some(Feed::read(name, &mut Folder::Zipped(archive, folder), progress))
}

/// Takes an unzipped feed out of `files`, if they hold one.
pub fn read_loose(files: &mut Vec<SourceFile>, progress: Progress) -> Option<Result<Feed, Problems>> {
    files.iter().find(|file| base_name(&file.name) == "stop_times.txt")?;
    let is_of_feed = |file: &mut SourceFile| {
        base_name(&file.name).strip_suffix(".txt").is_some_and(|name| FILES.split(' ').any(|known| known == name))
    };
    let members: Vec<SourceFile> = files.extract_if(.., is_of_feed).collect();
    Some(Feed::read(LOOSE_FEED, &mut Folder::Loose(&members), progress))
}

/// What the files of an unzipped feed are called together.
pub const LOOSE_FEED: &str = "GTFS files";

fn missing(feed: &str, file: &str) -> Problem {
    Problem::new(feed, "", format!("The feed has no {file}, which GTFS requires. Download the whole feed again."))
}
