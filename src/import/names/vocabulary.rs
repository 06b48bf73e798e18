//! Keywords, in many languages, that show what a header or a label means.
//!
//! Guesses rest mainly on what a column holds. These keywords decide between columns that hold alike values.

use super::{tokenize, tokenize_header};

/// Words in lower case without accents. One that ends in `*` is a prefix; one in a script without spaces is found
/// anywhere in a word.
#[derive(Clone, Copy)]
pub struct Vocabulary(&'static str);

pub const STATION: Vocabulary = Vocabulary(
    "station stn sta bahnhof bhf bf gare estacion estacao estacio stazione stacja stanice istasyonu stasiun \
     станция станція",
);
pub const MODE: Vocabulary = Vocabulary("metro metrorail subway underground tube mrt lrt rail");
pub const PLATFORM: Vocabulary = Vocabulary(
    "platform entrance exit gleis bahnsteig eingang ausgang quai sortie anden acceso salida binario northbound \
     southbound eastbound westbound inbound outbound",
);
pub const DIRECTION: Vocabulary =
    Vocabulary("northbound southbound eastbound westbound inbound outbound nb sb eb wb clockwise anticlockwise");
pub const SIDE: Vocabulary = Vocabulary(
    "north south east west upper lower old new main nord sud ost est ouest norte sur este oeste oost noord zuid alt neu",
);
pub const CENTRE: Vocabulary = Vocabulary("downtown hbf centraal centrale");

pub const NAME: Vocabulary = Vocabulary(
    "name* nom nombre nome naam navn namn nimi nazwa nazev nev adi ad nama label title bezeichnung denominacion \
     stationname stopname назв* наимен* 名 이름 명칭 역명 역사명",
);
pub const STOP: Vocabulary = Vocabulary(
    "station* stop stn bahnhof haltestelle gare arret estacion estacao parada stazione fermata stacja станц* 駅 站 역",
);
pub const ID: Vocabulary = Vocabulary(
    "id code codes ref kod codigo codice cod nr no stationid stopid kurzel код コード 番号 编号 編號 代碼 代码 코드 번호",
);
/// Numbers that software gives to rows, which change with each export.
pub const ROW_NUMBER: Vocabulary = Vocabulary("objectid object fid gid ogc globalid global guid uuid index");
pub const LINE: Vocabulary = Vocabulary(
    "line lines linename route routes linie linien ligne lignes linea lineas linee linha linhas linia linja lijn \
     linka hat ruta corridor service services serves лини* ліні* маршрут* สาย 線 线 호선 노선",
);
pub const COLOUR: Vocabulary = Vocabulary("colour* color* farbe couleur cor kleur kolor stroke hex цвет 色 색");
pub const SEQUENCE: Vocabulary = Vocabulary(
    "seq* order ordre orden ordem ordine reihenfolge folge volgorde kolejnosc position sira поряд* 順 顺 序 순서 순번",
);
pub const BRANCH: Vocabulary = Vocabulary("branch pattern variant direction richtung sens sentido ramal");
/// Values that say that a station is not, or is no longer, in service.
pub const UNBUILT: Vocabulary = Vocabulary(
    "construction underconstruction planned proposed future unbuilt closed abandoned disused demolished geplant bau \
     stillgelegt projete travaux construccion obras proyectad* planificad* construcao projetad* costruzione progetto \
     gepland aanleg budowie planowan* insaat planlanan строящ* строит* проектир* закрыт* 在建 规划 規劃 建設中 計画 공사 예정",
);
pub const PARENT: Vocabulary = Vocabulary("parent complex hub");
pub const TRANSFER: Vocabulary =
    Vocabulary("transf* interchange* umstieg correspond* transbordo перес* 乗換 换乘 환승");
pub const WEIGHT: Vocabulary = Vocabulary(
    "weight entries ridership boardings passengers riders footfall patronage fahrgaste einsteiger voyageurs \
     frequentation pasajeros passageiros passeggeri пассажир* 乗降 乗車人員 客流 승차",
);
pub const POPULATION: Vocabulary = Vocabulary(
    "population* pop totpop totalpop poptotal resident* inhabitants people persons einwohner* bevolkerung* ew poblacion \
     habitantes habitants populacao popolazione abitanti residenti inwoners bevolking befolkning* ludnosc obyvatel* nufus \
     penduduk населен* жител* 人口 인구",
);
pub const JOBS: Vocabulary = Vocabulary(
    "job* employment employees emp totemp workplace* arbeitsplatz* beschaftigte* emploi* empleo* emprego* addetti banen \
     従業者 就业 종사자",
);
/// What a column of numbers about a zone is when it is no count of people.
pub const ZONE_MEASURE: Vocabulary = Vocabulary(
    "dens* popden* dichte area* shape flache superficie perimeter sq sqkm km2 ha hectares pct perc* rate ratio mean avg \
     average median per income year jahr x y bounding bbox",
);
pub const WATER: Vocabulary = Vocabulary(
    "water* river* lake lakes hydro* canal* coast* sea ocean reservoir* wasser* gewasser* fluss* eau eaux fleuve* riviere* \
     agua* rios lago* acque fiumi вод* реки 河 湖 水域 하천",
);
pub const PARK: Vocabulary = Vocabulary(
    "park parks parkland* greenspace* forest* wood woods woodland* garden* grass grunanlage* grunflache* wald parc parcs \
     parque* parchi bosque* парк* 公園 公园 공원",
);
pub const BOUNDARY: Vocabulary =
    Vocabulary("boundar* border* admin* grenze* limite* limits confini границ* 境界 边界 경계");
pub const LATITUDE: Vocabulary =
    Vocabulary("lat latitud* breite breitengrad enlem y ycoord northing широта 緯度 纬度 위도");
pub const LONGITUDE: Vocabulary = Vocabulary(
    "lon lng long longitud* lange laenge langengrad boylam x xcoord easting долгота довгота 経度 经度 經度 경도",
);

pub const ORIGIN: Vocabulary = Vocabulary(
    "origin* orig from o start* entry entries ent enter* board* source src depart* von quelle einstieg* origen \
     origem desde entrada embarque subida montee kalkis binis tapin tapon checkin touchon \
     partenza van herkomst откуда отправ* звідки 出発 発駅 乗車 入場 起 进站 進站 出发 출발 승차",
);
pub const DESTINATION: Vocabulary = Vocabulary(
    "dest* to d end exit* ext alight* target dst arriv* nach ziel* ausstieg* hasta salida desembarque bajada \
     descente varis inis tapout tapoff checkout touchoff vers naar bestemming куда \
     назнач* прибыт* куди 到着 着駅 降車 出場 终 終 迄 訖 出站 到达 目的 도착 하차",
);
pub const COUNT: Vocabulary = Vocabulary(
    "trips trip riders ridership passengers passenger pax count journeys flow flows volume demand customers \
     travellers fahrten fahrgaste anzahl reisende voyages voyageurs trajets deplacements viajes viajeros pasajeros \
     viagens passageiros viaggi passeggeri reizigers ritten podroze yolcu поезд* пассажир* колич* 人数 人數 人次 人員 \
     客流 乗客 인원 승객 통행 건수",
);
/// What a column of numbers is when it is not a count, even beside a word such as "trip".
pub const MEASURE: Vocabulary = Vocabulary(
    "id code duration distance length km miles minutes min seconds fare price cost lat latitude lon lng \
     longitude percent share rank age card time timestamp pay fee birth tarif* preis prix precio preco dauer duree \
     duracion duracao distancia entfernung edad idade карт* время стоимост* цена 卡号 卡號 金额 金額 票價 票价 運賃 距離 距离 \
     요금 운임 거리",
);
pub const PERIOD: Vocabulary = Vocabulary(
    "hour hr year month day weekday date week period zone line route stunde jahr monat tag datum heure annee mois \
     jour hora ano anno mes dia fecha ora uur jaar час год 時 时 年 月 日 시간 연도 년 일자",
);
/// Values that name a kind of day.
pub const DAY_KIND: Vocabulary = Vocabulary(
    "weekday* workday* weekend* holiday* monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat \
     sun werktag* samstag sonntag semaine samedi dimanche laborable* sabado domingo festivo* util feriale sabato domenica \
     будн* выходн* 平日 休日 土曜 工作日 周末 평일 휴일 주말",
);
pub const WEEKDAY: Vocabulary = Vocabulary("weekday* workday* werktag* laborable* feriale будн* 平日 工作日 평일");
/// Headers of a column whose values are whole days, or longer.
pub const DAYS_OR_LONGER: Vocabulary = Vocabulary(
    "year month day weekday date week jahr monat tag datum annee mois jour ano anno mes dia fecha jaar год месяц 年 月 연도 일자",
);
pub const MONTH: Vocabulary = Vocabulary("month monat mois mes mese maand месяц 月");
pub const TOTAL: Vocabulary = Vocabulary(
    "total totals totale totali totaal totaux totales subtotal sum summe gesamt gesamtsumme insgesamt toplam \
     razem ogolem ensemble celkem yhteensa итого всего всього разом 合計 合计 総計 總計 总计 小計 小计 합계 총계 소계",
);
const ALL: Vocabulary = Vocabulary("all alle tous todos todas tutti entries exits boardings alightings daily");

impl Vocabulary {
    /// Returns whether `word` is in this vocabulary. It must come from [`tokenize()`].
    pub fn has(self, word: &str) -> bool {
        self.entries().any(|entry| match entry.strip_suffix('*') {
            Some(prefix) => word.starts_with(prefix),
            None => entry == word,
        })
    }

    /// Returns the index of the first word of `header` that is in this vocabulary.
    pub fn position_in(self, header: &str) -> Option<usize> {
        tokenize_header(header).iter().position(|word| self.has(word) || self.has_cjk_entry_within(word))
    }

    pub fn is_in(self, header: &str) -> bool {
        self.position_in(header).is_some()
    }

    fn has_cjk_entry_within(self, word: &str) -> bool {
        const FIRST_CJK: char = '\u{2e80}';
        !word.is_ascii()
            && self.entries().any(|entry| entry.starts_with(|first| first >= FIRST_CJK) && word.contains(entry))
    }

    fn entries(self) -> impl Iterator<Item = &'static str> {
        self.0.split(' ')
    }
}

/// Returns whether `header` is a time of day, such as "7", "07:00", "06-07", "7am" or "07시".
pub fn is_time_of_day(header: &str) -> bool {
    const UNITS: [&str; 11] = ["h", "hr", "am", "pm", "to", "uhr", "시", "시간대", "時", "时", "時台"];
    let first_number = header.split(|letter: char| !letter.is_ascii_digit()).find(|digits| !digits.is_empty());
    // A service day runs past midnight, to 25:00 and later.
    let is_hour = first_number.is_some_and(|hour| hour.parse().is_ok_and(|hour: u8| hour < 30));
    is_hour && tokenize(&header.replace(char::is_numeric, " ")).iter().all(|word| UNITS.contains(&word.as_str()))
}

/// Returns whether a label stands for a sum of other rows or columns: "Grand total", "All day", "Exits".
pub fn is_total(label: &str) -> bool {
    if TOTAL.is_in(label) {
        return true;
    }
    match tokenize(label).as_slice() {
        [word] => ALL.has(word) || ["計", "计", "계", "전체", "全日", "終日"].contains(&word.as_str()),
        [first, second] if first == "all" => ["day", "days", "week", "periods", "stations"].contains(&second.as_str()),
        [first, _] => ["alle", "tous", "toutes", "tutti"].contains(&first.as_str()),
        _ => false,
    }
}

pub fn is_year(label: &str) -> bool {
    label.parse().is_ok_and(|year: u32| (1950..=2100).contains(&year))
}
