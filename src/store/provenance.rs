//! What is known of a city's data, as a project stores it. Add fields with defaults, and change none.

use serde::{Deserialize, Serialize};

use crate::city::{DemandKind, DemandPeriod, Doubt, DoubtKind, Fix, Flag, Note, Provenance, Unmatched};

#[derive(Serialize, Deserialize)]
pub struct StoredProvenance {
    name: Option<String>,
    credit: Option<String>,
    demand: StoredDemandKind,
    #[serde(default)]
    period: Option<StoredPeriod>,
    same_station_trips: f64,
    unmatched: Vec<StoredUnmatched>,
    /// The notes as the command line words them.
    notes: Vec<String>,
    /// The same notes as the page words them. Releases 1 and 2 did not store these.
    #[serde(default)]
    page_notes: Vec<String>,
    #[serde(default)]
    doubts: Vec<StoredDoubt>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredDemandKind {
    Observed,
    Estimated,
    None,
}

#[derive(Serialize, Deserialize)]
struct StoredPeriod {
    label: String,
    days: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct StoredUnmatched {
    name: String,
    trips: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredDoubt {
    key: String,
    /// The finding as the command line words it.
    finding: String,
    /// The finding as the page words it. Release 2 did not store this.
    #[serde(default)]
    page_finding: Option<String>,
    stations: Vec<String>,
    fixes: Vec<StoredFix>,
}

#[derive(Serialize, Deserialize)]
struct StoredFix {
    label: String,
    /// Each flag is its name and its argument.
    flags: Vec<[String; 2]>,
}

impl StoredProvenance {
    pub fn new(provenance: &Provenance) -> Self {
        let Provenance { name, credit, demand, period, same_station_trips, unmatched, notes, doubts, built: _ } =
            provenance.clone();
        let demand = match demand {
            DemandKind::Observed => StoredDemandKind::Observed,
            DemandKind::Estimated => StoredDemandKind::Estimated,
            DemandKind::None => StoredDemandKind::None,
        };
        Self {
            name,
            credit,
            demand,
            period: period.map(|DemandPeriod { label, days }| StoredPeriod { label, days }),
            same_station_trips,
            unmatched: unmatched.into_iter().map(|Unmatched { name, trips }| StoredUnmatched { name, trips }).collect(),
            notes: notes.iter().map(Note::with_flags).collect(),
            page_notes: notes.into_iter().map(|note| note.text).collect(),
            doubts: doubts.into_iter().map(StoredDoubt::new).collect(),
        }
    }

    pub fn restore(self) -> Provenance {
        let Self { name, credit, demand, period, same_station_trips, unmatched, notes, page_notes, doubts } = self;
        let mut page_notes = page_notes.into_iter();
        let note =
            |flagged: String| Note::worded(page_notes.next().unwrap_or_else(|| released_for_page(&flagged)), flagged);
        let demand = match demand {
            StoredDemandKind::Observed => DemandKind::Observed,
            StoredDemandKind::Estimated => DemandKind::Estimated,
            StoredDemandKind::None => DemandKind::None,
        };
        Provenance {
            name,
            credit,
            demand,
            period: period.map(|StoredPeriod { label, days }| DemandPeriod { label, days }),
            same_station_trips,
            unmatched: unmatched.into_iter().map(|StoredUnmatched { name, trips }| Unmatched { name, trips }).collect(),
            notes: notes.into_iter().map(note).collect(),
            doubts: doubts.into_iter().map(StoredDoubt::restore).collect(),
            built: Vec::new(),
        }
    }
}

impl StoredDoubt {
    fn new(Doubt { key, finding, finding_with_flags, stations, fixes, kind: _ }: Doubt) -> Self {
        let fix = |Fix { label, flags }| StoredFix {
            label,
            flags: flags.iter().map(|flag| [flag.key.name().to_owned(), flag.argument()]).collect(),
        };
        let fixes = fixes.into_iter().map(fix).collect();
        Self { key, finding: finding_with_flags, page_finding: Some(finding), stations, fixes }
    }

    /// Leaves out a fix with a flag that this release does not know.
    fn restore(self) -> Doubt {
        let Self { key, finding, page_finding, stations, fixes } = self;
        let fix = |StoredFix { label, flags }| {
            let flags: Option<Vec<Flag>> = flags.iter().map(|[name, argument]| Flag::parse(name, argument)).collect();
            Some(Fix::new(label, flags?))
        };
        Doubt {
            kind: DoubtKind::of_doubt(&key),
            key,
            finding: page_finding.unwrap_or_else(|| released_for_page(&finding)),
            finding_with_flags: finding,
            stations,
            fixes: fixes.into_iter().filter_map(fix).collect(),
        }
    }
}

/// Words for the page a note or a finding that release 1 or 2 stored. Those ended with their flags, either in brackets
/// or in one of four phrases.
fn released_for_page(text: &str) -> String {
    const ENDINGS: [(&str, &str); 4] = [
        (" with --read station-line=….", " under review."),
        (" with --read station-line=COLUMN.", " under review."),
        (", or give --read label=PROPERTY.", ", or choose another property under review."),
        (" Give --match NAME=STATION for each.", " Match each to its station under review."),
    ];
    if let Some((clause, _)) = text.strip_suffix(").").and_then(|text| text.rsplit_once(" (--")) {
        return format!("{clause}.");
    }
    let reworded = ENDINGS.iter().find_map(|(old, new)| Some(format!("{}{new}", text.strip_suffix(old)?)));
    reworded.unwrap_or_else(|| text.to_owned())
}
