//! Each parameter, declared once. The form, links, the command line, the report and the docs all read this table.

use serde::{Deserialize, Serialize};

use super::domain::{
    Costs, Count, Currencies, Domain, HEADWAYS, HeadwaysByLine, Lengths, OneOf, OrWord, Seeds, Stations, Targets,
    number,
};
use super::options::{
    self, Choose, Circuity, Effort, Insertion, Method, Model, Objective, Regression, Routing, RunningTimes,
};
use super::{Control, Cost, Length, LineHeadways, ModelChoice, ParameterError, StationList, Target};
use crate::city::{ChangeKind, Setup, Units, site_position};

/// The heading that a parameter stands under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Goal,
    Cost,
    Currency,
    Limits,
    Method,
    Time,
    Timetable,
    Riders,
    Sites,
    Efficiency,
    Greedy,
    Units,
    Payback,
}

impl Group {
    /// The groups under "More parameters" on the page, each with its heading. The others are in view.
    pub const FURTHER: [(Self, &str); 10] = [
        (Self::Limits, "Limits on the line"),
        (Self::Method, "Model and method"),
        (Self::Time, "Travel time"),
        (Self::Timetable, "The realistic model: trains"),
        (Self::Riders, "The realistic model: riders"),
        (Self::Sites, "The realistic model: new stations"),
        (Self::Efficiency, "The paper's efficiency"),
        (Self::Greedy, "The paper's algorithm"),
        (Self::Units, "Units"),
        (Self::Payback, "Payback"),
    ];
}

/// The earliest step from a city to its report that a parameter changes. It may change the later ones too.
///
/// What is loaded again, what is kept and what can be swept all follow from this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Affects {
    /// It changes the sites that the city has, so the workers must load the city again.
    City,
    /// It changes the scores of a given line.
    Model,
    /// It changes which lines are found, and which limits a line breaks.
    Search,
    /// It changes only how a result is shown.
    Presentation,
}

/// What is known of one parameter.
pub struct Declaration {
    pub key: &'static str,
    pub label: &'static str,
    pub group: Group,
    pub affects: Affects,
    pub default: &'static str,
    pub help: &'static str,
    pub control: fn() -> Control,
    /// The values allowed, in words.
    pub range: fn() -> String,
    read: fn(&mut Parameters, &str) -> Option<()>,
    write: fn(&Parameters) -> String,
    json: fn(&Parameters) -> serde_json::Value,
}

macro_rules! parameters {
    ($($group:ident { $($field:ident: $type:ty, $key:literal = $default:literal, $affects:ident, $domain:expr, $label:literal, $help:literal;)* })*) => {
        /// A value for each parameter, within its range. Only messages to workers serialise it; a [`Link`] stores it.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub struct Parameters { $($(pub $field: $type,)*)* #[serde(skip)] pub model_choice: ModelChoice }

        impl Default for Parameters {
            fn default() -> Self {
                Self { $($($field: $domain.read($default).expect("defaults are in range"),)*)* model_choice: ModelChoice::default() }
            }
        }

        pub static DECLARATIONS: &[Declaration] = &[$($(Declaration {
            key: $key,
            label: $label,
            group: Group::$group,
            affects: Affects::$affects,
            default: $default,
            help: $help,
            control: || $domain.control(),
            range: || $domain.range(),
            read: |parameters, text| $domain.read(text).map(|value| parameters.$field = value),
            write: |parameters| $domain.write(&parameters.$field),
            json: |parameters| $domain.json(&parameters.$field),
        },)*)*];
    };
}

parameters! {
    Goal {
        build: ChangeKind, "build" = "line", Search, OneOf(options::BUILDS), "Build",
            "A line of its own, or an extension of the services that end at one station. Require a terminus to start there.";
        objective: Objective, "objective" = "time-saved", Search, OneOf(Objective::OPTIONS), "Objective",
            "What the best line has most of.";
        max_length: Length, "max-length" = "20", Search, Lengths, "Maximum length", "The new line is at most this long.";
        budget_millions: Option<f64>, "budget" = "none", Search, OrWord("none", number(0.001, 1e12, "million")), "Budget",
            "The most that track and new stations may cost together. The maximum length holds too.";
    }
    Cost {
        cost: Cost, "cost" = "dc", Model, Costs, "Construction cost",
            "Millions per km in your own currency, or a mean of the Eno Center's database in US$: dc, us or world.";
        station_cost_millions: f64, "station-cost" = "0", Model, number(0.0, 1e9, "million each"), "Cost of a new station",
            "Added for each stop where there is no station today, in the currency of the construction cost.";
    }
    Currency {
        currency: String, "currency" = "", Presentation, Currencies, "Currency",
            "Names the currency of a construction cost that you give as a number. Nothing is converted.";
        value_per_hour: f64, "value-of-time" = "18", Presentation, number(0.0, 1e9, "per hour"), "Value of time",
            "What an hour of a rider's time is worth, in the currency of the construction cost. It sets the payback.";
    }
    Limits {
        min_length: Length, "min-length" = "5", Search, Lengths, "Minimum length", "The new line is at least this long.";
        max_circuity: f64, "max-circuity" = "1.5", Search, number(1.0, 100.0, "times"), "Maximum circuity",
            "The length along the line, over the straight-line distance, stays below this.";
        circuity: Circuity, "circuity" = "all-pairs", Search, OneOf(Circuity::OPTIONS), "Circuity is measured",
            "Between which stations the maximum holds.";
        require: StationList, "require" = "", City, Stations, "Required stations", "The line stops at each of these.";
        exclude: StationList, "exclude" = "", City, Stations, "Excluded stations",
            "The line stops at none of these. They keep their demand.";
    }
    Method {
        model: Model, "model" = "simple", City, OneOf(Model::OPTIONS), "Model",
            "The simple model has one speed and no waiting. The realistic one has timetables, waits, walks and new trips.";
        method: Method, "method" = "search", Search, OneOf(Method::OPTIONS), "Method",
            "The search scores the whole network for each line it tries. The greedy is the paper's algorithm.";
        routing: Routing, "routing" = "matched", Model, OneOf(Routing::OPTIONS), "Routing",
            "Which route riders take, in the simple model and the paper's scores. Only under matched routing can a new line make no trip worse.";
        effort: Effort, "effort" = "normal", Search, OneOf(Effort::OPTIONS), "Effort",
            "How many lines the search tries. It is a count, so the answer is the same on every machine.";
        seed: u64, "seed" = "1", Search, Seeds, "Seed", "Starts the search's random numbers. One seed gives one answer.";
    }
    Time {
        speed_kmh: f64, "speed" = "45", Model, number(1.0, 1000.0, "km/h"), "Speed", "Of a train between stops. The realistic model prefers the city's timetable.";
        stop_minutes: f64, "stop-minutes" = "0.75", Model, number(0.0, 120.0, "min"), "Time per stop",
            "Lost at each station passed.";
        transfer_minutes: f64, "transfer-minutes" = "5", Model, number(0.0, 1000.0, "min"), "Time per transfer",
            "Lost at each change of service. In the realistic model the first ride pays it too, for reaching the platform.";
        unserved_detour: f64, "unserved-detour" = "4", Model, number(1.0, 1000.0, "times"), "Detour when unserved",
            "In the simple model, a trip with no route today costs a ride of this many times its straight-line distance.";
    }
    Timetable {
        new_headway_minutes: f64, "new-headway" = "5", Model, HEADWAYS, "Headway of the new line",
            "The time between its trains, each way. An extension keeps the headways of its services.";
        new_speed_kmh: Option<f64>, "new-speed" = "auto", Model, OrWord("auto", number(1.0, 1000.0, "km/h")), "Speed on new track",
            "Between stops. With auto, trains run as on the city's own lines.";
        running_times: RunningTimes, "running-times" = "timetable", Model, OneOf(RunningTimes::OPTIONS), "Running times",
            "Whether the minutes that the city's files give are used.";
        headway_minutes: f64, "headway" = "5", Model, HEADWAYS, "Headway where none is given",
            "The time between trains on a line whose files give none.";
        line_headways: LineHeadways, "line-headways" = "", Model, HeadwaysByLine, "Headways of today's lines",
            "The time between a line's trains where they are most frequent. All its services change in proportion.";
    }
    Riders {
        wait_weight: f64, "wait-weight" = "2", Model, number(0.0, 100.0, "times"), "Weight of waiting",
            "How many minutes of riding a minute of waiting feels like.";
        walk_weight: f64, "walk-weight" = "2", Model, number(0.0, 100.0, "times"), "Weight of walking",
            "How many minutes of riding a minute of walking feels like.";
        max_walk: Length, "max-walk" = "0.8", Model, Lengths, "Longest walk",
            "Riders may walk between two stations that are at most this far apart, in a straight line.";
        feeder_minutes: f64, "feeder-minutes" = "25", Model, number(0.0, 1000.0, "min"), "Time to take a bus or car",
            "What going by bus or car costs, besides its distance.";
        feeder_speed: f64, "feeder-speed" = "18", Model, number(1.0, 1000.0, "km/h"), "Speed of that bus or car",
            "Along the streets, to a station or where no train goes.";
        sensitivity: f64, "sensitivity" = "0.015", Model, number(0.0, 1.0, "per minute"), "Sensitivity to time",
            "A trip is made exp(this × minutes saved) times as often. At 0 there are no new trips.";
    }
    Sites {
        sites: usize, "sites" = "300", City, Count(2000), "Sites",
            "In a city with zones, places for new stations are suggested until it has this many.";
        job_weight: f64, "job-weight" = "1", Model, number(0.0, 1000.0, "people"), "Weight of a job",
            "How many residents a job counts as, when a station's trips are shared among the places around it.";
        catchment_decay: f64, "catchment-decay" = "0.035", Model, number(0.0, 1.0, "per minute"), "Catchment decay",
            "How fast people's use of a station falls with the minutes that it takes to get there.";
    }
    Efficiency {
        transfer_weight: f64, "transfer-weight" = "0", Model, number(0.0, 1000.0, "per transfer"), "Transfer weight",
            "What a change of service adds to a route's complexity.";
        stop_weight: f64, "stop-weight" = "0.25", Model, number(0.0, 1000.0, "per stop"), "Stop weight",
            "What a station passed adds to a route's complexity.";
        distance_weight: f64, "distance-weight" = "2", Model, number(0.0, 1000.0, "per mile"), "Distance weight",
            "What a mile adds to a route's complexity.";
        adjustment_weight: f64, "adjustment-weight" = "1", Model, number(0.001, 1000.0, "per mile"), "Adjustment weight",
            "Complexity is divided by this times the straight-line miles.";
        power: f64, "power" = "4", Model, number(0.1, 16.0, "exponent"), "Power",
            "The higher it is, the more the worst routes count.";
        regression: Regression, "regression" = "log-log", Model, OneOf(Regression::OPTIONS), "Network regression",
            "How construction cost, then total efficiency, enter network efficiency.";
        line_regression: Regression, "line-regression" = "log-log", Model, OneOf(Regression::OPTIONS), "Line regression",
            "The same, for the efficiency of one line alone.";
    }
    Greedy {
        target: Target, "target" = "average", Search, Targets, "Target",
            "The greedy stops at a line efficiency below this number, or below that of today's average, best or worst line.";
        choose: Choose, "choose" = "objective", Search, OneOf(Choose::OPTIONS), "Choose by",
            "How the greedy picks among its complete candidates.";
        corridor_height: f64, "corridor-height" = "0.5", Search, number(0.0, 100.0, "times the length"), "Corridor height",
            "The width of the rhombus between two stations in which stops are sought.";
        demand_weight: f64, "demand-weight" = "10", Search, number(0.0, 1e6, "per mile"), "Demand weight",
            "How fast a trip's weight on a pair along its route falls with the miles that it rides beyond that pair.";
        insertion: Insertion, "insertion" = "one-end", Search, OneOf(Insertion::OPTIONS), "Insertion",
            "Whether a candidate that holds neither end of a pair may take both.";
    }
    Units {
        units: Units, "units" = "km", Presentation, OneOf(options::UNITS), "Units", "What lengths are shown in.";
    }
    Payback {
        periods_per_year: f64, "periods-per-year" = "300", Presentation, number(0.001, 1e6, "a year"), "Demand periods a year",
            "A year's trips over the trips in your demand: about 300 for a weekday, 900 for a morning peak.";
    }
}

/// A value for one parameter, as links and `--set` write it.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting {
    pub key: &'static str,
    pub value: String,
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}={}", self.key, self.value)
    }
}

impl Declaration {
    pub fn of(key: &str) -> Result<&'static Self, ParameterError> {
        DECLARATIONS.iter().find(|declared| declared.key == key).ok_or_else(|| {
            let start: String = key.chars().take(40).collect();
            let nearest = DECLARATIONS.iter().min_by_key(|declared| strsim::levenshtein(declared.key, &start));
            ParameterError::UnknownKey { key: start, nearest: nearest.map_or("", |declared| declared.key) }
        })
    }

    pub fn in_group(group: Group) -> impl Iterator<Item = &'static Self> {
        DECLARATIONS.iter().filter(move |declared| declared.group == group)
    }

    /// Returns a length's number in `units`: as it was given if that was in them, else to a hundredth.
    pub fn length_in(&self, parameters: &Parameters, units: Units) -> String {
        let in_units = |length: Length| {
            if length.units == units { length.amount } else { (length.km() / units.km() * 100.0).round() / 100.0 }
        };
        Lengths.read(&self.text(parameters)).map(|length| in_units(length).to_string()).unwrap_or_default()
    }

    pub fn differs(&self, a: &Parameters, b: &Parameters) -> bool {
        (self.json)(a) != (self.json)(b)
    }

    /// Returns the value as links and `--set` write it.
    pub fn text(&self, parameters: &Parameters) -> String {
        (self.write)(parameters)
    }
}

impl Parameters {
    /// Sets one parameter. It leaves everything as it was if the key or the value is bad.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), ParameterError> {
        let declared = Declaration::of(key.trim())?;
        (declared.read)(self, value.trim()).ok_or_else(|| ParameterError::BadValue {
            key: declared.key,
            value: value.to_owned(),
            range: (declared.range)(),
        })?;
        self.model_choice.is_made |= declared.key == "model";
        Ok(())
    }

    /// Where no model was chosen, a city with zones gets the realistic one.
    pub fn default_model_for(&mut self, has_zones: bool) {
        if has_zones && !self.model_choice.is_made {
            self.model = Model::Realistic;
        }
    }

    /// Returns `setup` with all that the parameters which affect the city ask of it.
    pub fn complete(&self, mut setup: Setup) -> Setup {
        // To the simple model, a site without trips of its own is of no use.
        setup.site_count = if self.model == Model::Realistic { self.sites } else { 0 };
        // An excluded position need not be a site, but is made one so that the limit names a station of the city.
        let limits = self.require.0.iter().chain(&self.exclude.0);
        setup.named_stations.extend(limits.filter(|id| site_position(id).is_some()).cloned());
        setup
    }

    /// Returns whether the two differ in a parameter that affects this step, or an earlier one.
    pub fn differs_in(&self, other: &Self, step: Affects) -> bool {
        DECLARATIONS.iter().any(|declared| declared.affects <= step && declared.differs(self, other))
    }

    /// Returns the cost of building, in millions.
    pub fn cost_of(&self, km: f64, new_stations: usize) -> f64 {
        self.cost.of_km(km) + self.station_cost_millions * new_stations as f64
    }

    /// Applies settings that Nextline itself made. One that is out of range is passed over.
    pub fn apply(&mut self, settings: &[Setting]) {
        for setting in settings {
            self.set(setting.key, &setting.value).ok();
        }
    }

    /// Returns the settings that turn `base` into these parameters.
    pub fn changes_from(&self, base: &Self) -> Vec<Setting> {
        let changed = DECLARATIONS.iter().filter(|declared| declared.differs(self, base));
        changed.map(|declared| Setting { key: declared.key, value: declared.text(self) }).collect()
    }

    /// Returns these parameters with presentation reset, so that equal ones give equal results.
    pub fn for_planning(&self) -> Self {
        let mut planning = self.clone();
        for declared in DECLARATIONS.iter().filter(|declared| declared.affects == Affects::Presentation) {
            (declared.read)(&mut planning, declared.default);
        }
        planning
    }

    /// Returns every key with its value. Lengths are in km.
    pub fn to_json(&self) -> serde_json::Value {
        DECLARATIONS.iter().map(|declared| (declared.key, (declared.json)(self))).collect()
    }
}

/// Lists every parameter, for the docs and the command line.
pub fn markdown_table() -> String {
    let row = |declared: &Declaration| {
        let unit = match (declared.control)() {
            Control::Number { unit, .. } => unit,
            Control::Length => "km or mi",
            Control::LineHeadways => "min",
            Control::Select(_) | Control::Stations | Control::Text => "",
        };
        let default = if declared.default.is_empty() { "none".to_owned() } else { format!("`{}`", declared.default) };
        format!("| `{}` | {default} | {unit} | {} | {} |\n", declared.key, (declared.range)(), declared.help)
    };
    "| key | default | unit | takes | meaning |\n|---|---|---|---|---|\n".to_owned()
        + &DECLARATIONS.iter().map(row).collect::<String>()
}
