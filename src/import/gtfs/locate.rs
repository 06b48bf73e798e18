//! Finds the feeds in a zip, or one among the user's files.

use std::collections::BTreeSet;

use super::feed::Feed;
use super::parse::parse_feed;
use super::rows::FeedSource;
use crate::import::files::archive::{Archive, base_name};
use crate::import::{Problems, Progress, SourceFile};

/// What the files of an unzipped feed are called together.
pub const UNZIPPED_FEED_NAME: &str = "GTFS files";
const MAX_FEEDS: usize = 50;

/// The names of the files that the GTFS reference defines, without `.txt`.
const FEED_FILES: &str = "agency stops routes trips stop_times calendar calendar_dates shapes frequencies transfers \
    feed_info fare_attributes fare_rules pathways levels translations attributions timeframes rider_categories fare_media \
    fare_products fare_leg_rules fare_leg_join_rules fare_transfer_rules areas stop_areas networks route_networks \
    location_groups location_group_stops booking_rules";
/// A `.txt` file with one of these columns extends the feed.
const FEED_COLUMNS: [&str; 5] = ["agency_id", "route_id", "trip_id", "service_id", "fare_id"];

/// Reads the feed of each folder that has one, and returns each with its name. Their files are taken off the archive's
/// list.
pub fn read_zip(name: &str, archive: &mut Archive, progress: Progress) -> Result<Vec<(String, Feed)>, Problems> {
    let folders_with = |files: &[&str]| -> BTreeSet<String> {
        let paths =
            archive.members.iter().map(|member| &member.path).filter(|path| files.contains(&base_name(path).as_str()));
        paths.map(|path| folder_of(path).to_owned()).take(MAX_FEEDS).collect()
    };
    // A feed that lacks its stop times still gets the message that says so.
    let folders = Some(folders_with(&["stop_times.txt"])).filter(|whole| !whole.is_empty());
    let folders = folders.unwrap_or_else(|| folders_with(&["trips.txt", "routes.txt"]));
    let mut feeds = Vec::new();
    for folder in &folders {
        let own_name = if folders.len() == 1 {
            name.to_owned()
        } else {
            format!("{name}/{folder}").trim_end_matches(['/', '\\']).to_owned()
        };
        let feed = parse_feed(&own_name, FeedSource::Zip { archive, folder: folder.clone() }, progress)?;
        feeds.push((own_name, feed));
    }
    archive.members.retain(|member| {
        let name = base_name(&member.path);
        !(folders.contains(folder_of(&member.path)) && (name.ends_with(".txt") || name == "locations.geojson"))
    });
    Ok(feeds)
}

/// Returns the folder of `path` with its last slash, or "" if it has none.
fn folder_of(path: &str) -> &str {
    path.rfind(['/', '\\']).map_or("", |slash| &path[..=slash])
}

/// Removes the files of an unzipped feed from `files`, and reads them. Returns `None` if there is no feed.
pub fn read_unzipped(files: &mut Vec<SourceFile>, progress: Progress) -> Option<Result<Feed, Problems>> {
    if !files.iter().any(|file| base_name(&file.name) == "stop_times.txt") {
        return None;
    }
    let feed_files: Vec<SourceFile> = files.extract_if(.., |file| is_feed_file(file)).collect();
    Some(parse_feed(UNZIPPED_FEED_NAME, FeedSource::Files(&feed_files), progress))
}

fn is_feed_file(file: &SourceFile) -> bool {
    let name = base_name(&file.name);
    let Some(stem) = name.strip_suffix(".txt") else { return name == "locations.geojson" };
    let start = String::from_utf8_lossy(&file.bytes[..file.bytes.len().min(1000)]);
    let header = start.lines().next().unwrap_or_default();
    FEED_FILES.split(' ').any(|known| known == stem) || FEED_COLUMNS.iter().any(|column| header.contains(column))
}
