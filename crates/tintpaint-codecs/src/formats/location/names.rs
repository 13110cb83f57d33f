//! Which names of properties stand for a place.

/// A part of a namespace's name or of its usual prefix, and the properties that are places there
/// though their names could mean something else.
const BY_SCHEMA: [(&str, &[&str]); 13] = [
    ("photoshop", &["State"]),
    ("iptc", &["Location", "State"]),
    ("mediapro", &["Location"]),
    ("expressionmedia", &["Location"]),
    ("prism", &["location"]),
    ("pmi", &["location"]),
    ("acdsee", &["location"]),
    ("dc", &["coverage", "spatial", "Location"]),
    ("geo", &["long", "alt", "lat_long", "point", "pos"]),
    ("cell", &["mcc", "mnc", "lac", "cellid", "cgi"]),
    ("dwc", &["continent", "county", "municipality", "island", "waterBody", "higherGeography"]),
    ("dwc", &["locality", "verbatimLocality", "verbatimCoordinates", "footprintWKT"]),
    ("dwc", &["dctermsLocation", "locationRemarks"]),
];

const IN_ANY_SCHEMA: [&str; 19] = [
    "City",
    "Country",
    "CountryCode",
    "CountryName",
    "Sublocation",
    "Sub-location",
    "ProvinceState",
    "StateProvince",
    "WorldRegion",
    "Landmark",
    "LocationCreated",
    "LocationShown",
    "LocationName",
    "ShotLocation",
    "Geolocation",
    "EarthPose",
    "Lat",
    "Lon",
    "Lng",
];

/// Drones have many, such as `AbsoluteAltitude`. DJI spells one of them `GpsLongtitude`.
const COORDINATES: [&str; 4] = ["latitude", "longitude", "longtitude", "altitude"];
/// As in `LRFTargetLat`.
const SHORT_COORDINATES: [&str; 4] = ["Lat", "Lon", "Lng", "Alt"];

/// IPTC's datasets: the location as a code and a name; city, sublocation, province; the country twice.
pub(super) const IPTC_PLACES: [u8; 7] = [26, 27, 90, 92, 95, 100, 101];

fn contains(text: &str, word: &str) -> bool {
    text.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

/// Those of the schemas that matter here which `namespace` may be.
pub(super) fn schemas(namespace: &str) -> impl Iterator<Item = &'static str> {
    BY_SCHEMA.iter().map(|(schema, _)| *schema).filter(move |schema| contains(namespace, schema))
}

/// `name` has no prefix.
pub(super) fn is_place(name: &str, is_in_schema: impl Fn(&'static str) -> bool) -> bool {
    let is_among = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let is_suffix = |short: &&str| name.strip_suffix(short).is_some_and(|rest| !rest.is_empty());
    name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("gps"))
        || name.contains("GPS")
        // A film's latitude is its range of exposure.
        || COORDINATES.iter().any(|word| contains(name, word)) && !name.starts_with("ISOSpeed")
        || SHORT_COORDINATES.iter().any(is_suffix)
        || is_among(&IN_ANY_SCHEMA)
        || BY_SCHEMA.iter().any(|(schema, names)| is_among(names) && is_in_schema(schema))
}

/// Whether the addresses inside a property of this name are a person's, and so are credit.
pub(super) fn is_credit(name: &str) -> bool {
    ["contact", "creator", "licens", "owner"].iter().any(|word| contains(name, word))
}

/// For the name of a text or an attribute, such as ImageMagick's `exif:GPSLatitude` or `iptc:2:90`.
pub(crate) fn is_place_key(key: &str) -> bool {
    let (prefix, name) = key.rsplit_once([':', '/', '.']).unwrap_or_default();
    let name = if name.is_empty() { key } else { name };
    let is_dataset = || name.parse().is_ok_and(|number| IPTC_PLACES.contains(&number));
    let is_in_schema = |schema| contains(prefix, schema);
    !is_credit(prefix) && is_place(name, is_in_schema)
        || key.split([':', '/', '.']).any(|part| is_place(part, |_| false) && part != name)
        || key.eq_ignore_ascii_case("location")
        || prefix.eq_ignore_ascii_case("iptc:2") && is_dataset()
}

/// Geotagging programs add keywords such as `geo:lat=48.858`.
pub(super) fn is_geotag(keyword: &[u8]) -> bool {
    [b"geo:lat=", b"geo:lon=", b"geo:alt="].iter().any(|start| keyword.starts_with(*start))
}
