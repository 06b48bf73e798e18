//! The search against each release's, on real cities.

use nextline::City;

use crate::data::data_folder;
use crate::released_gains::assert_search_is_no_worse;

pub fn the_search_is_no_worse() {
    for name in ["washington", "bengaluru", "london"] {
        let folder = data_folder().join("clean").join(name);
        let files = ["network.geojson", "demand.csv"].map(|file| (file, std::fs::read(folder.join(file)).unwrap()));
        assert_search_is_no_worse(name, &City::read(files).unwrap());
    }
}
