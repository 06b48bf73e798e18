//! The PROJ string of each EPSG code.

// Projections and datums, one a line, and three columns with a row for each code. Codes and projections are given as
// steps from the row before, which halves their download.
include!(concat!(env!("OUT_DIR"), "/epsg.rs"));

pub fn definition(epsg: u32) -> Option<String> {
    let row = running_sums(CODE_STEPS).position(|code| u32::from(code) == epsg)?;
    let projection = PROJECTIONS.split('\n').nth(running_sums(PROJECTION_STEPS).nth(row)?.into())?;
    Some(format!("{projection} {}", DATUMS.split('\n').nth(DATUM_OF[row].into())?))
}

fn running_sums(steps: &[u16]) -> impl Iterator<Item = u16> {
    steps.iter().scan(0_u16, |sum, &step| {
        *sum = sum.wrapping_add(step);
        Some(*sum)
    })
}

#[cfg(test)]
mod tests {
    use super::definition;

    #[test]
    fn early_late_and_unknown_codes() {
        assert_eq!(definition(4326).unwrap(), "+proj=longlat +datum=WGS84");
        assert_eq!(definition(32_733).unwrap(), "+proj=utm +zone=33 +south +datum=WGS84");
        let long_island = definition(2263).unwrap();
        assert!(long_island.contains("+lat_0=40.1666667 +lon_0=-74 +x_0=300000 ") && long_island.ends_with("us-ft"));
        assert_eq!([definition(0), definition(1999), definition(70_000)], [None, None, None]);
    }
}
