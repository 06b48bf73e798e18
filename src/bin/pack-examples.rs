//! A step of the site's build: `pack-examples OUT FOLDER...` packs the clean cities in the folders as examples.
//!
//! The planners then need no parser, and a city that would not open fails the build and not a visit.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use nextline::internal::import::clean::{BACKDROP_FILE, DEMAND_FILE, NETWORK_FILE, ZONES_FILE, read_whole_city};
use serde_json::{Value, json};

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let Some((out, folders)) = arguments.split_first() else { return ExitCode::from(2) };
    pack_all(out, folders)
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn pack_all(out: &Path, folders: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(out)?;
    // By id, so that a host's own city replaces one of the same name.
    let mut names = BTreeMap::new();
    for folder in folders {
        let inside = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let cities: Vec<PathBuf> =
            inside.chain([folder.clone()]).filter(|city| city.join(NETWORK_FILE).is_file()).collect();
        if cities.is_empty() {
            return Err(
                format!("{} holds no clean city. Give each a folder with a {NETWORK_FILE}.", folder.display()).into()
            );
        }
        for city in cities {
            let fix = "Make clean files with: nextline inspect FILE... --out FOLDER";
            let (id, name) = pack(&city, out).map_err(|error| format!("in {}: {error}\n{fix}", city.display()))?;
            names.insert(id, name);
        }
    }
    let index: Value = names.iter().map(|(id, name)| json!({ "id": id, "name": name })).collect();
    Ok(fs::write(out.join("index.json"), index.to_string())?)
}

/// Gives the city's id, which is its folder's name, and the name to show.
fn pack(folder: &Path, out: &Path) -> Result<(String, String), Box<dyn Error>> {
    let id = folder.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let optional =
        |name: &str| Some(folder.join(name)).filter(|file| file.exists()).map(fs::read_to_string).transpose();
    let (demand, zones, backdrop) = (optional(DEMAND_FILE)?, optional(ZONES_FILE)?, optional(BACKDROP_FILE)?);
    let mut city = read_whole_city(
        &fs::read_to_string(folder.join(NETWORK_FILE))?,
        demand.as_deref(),
        zones.as_deref(),
        backdrop.as_deref(),
    )?;
    let name = city.provenance.name.get_or_insert_with(|| titled(&id)).clone();
    let packed = postcard::to_allocvec(&city).map_err(|error| error.to_string())?;
    fs::write(out.join(format!("{id}.city")), packed)?;
    Ok((id, name))
}

/// "our-town" gives "Our Town".
fn titled(id: &str) -> String {
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    id.split(['-', '_']).map(capitalised).collect::<Vec<String>>().join(" ")
}
