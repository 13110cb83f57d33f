//! Telling from their names which channels make a layer, and whether it holds colours or data.

use heck::ToSnakeCase;

/// The spellings of red, green, blue and alpha, which match in any letter case.
const SPELLINGS: [[&str; 4]; 2] = [["R", "G", "B", "A"], ["red", "green", "blue", "alpha"]];

/// The channels of one picture.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Channels {
    /// What their names start with.
    pub(super) prefix: String,
    /// The whole names of red, green and blue, or of luminance.
    pub(super) colors: Vec<String>,
    pub(super) alpha: Option<String>,
}

impl Channels {
    /// The main layer as the standard spells it.
    pub(super) fn rgb(alpha: bool) -> Self {
        let [r, g, b, a] = SPELLINGS[0].map(str::to_owned);
        Self { prefix: String::new(), colors: vec![r, g, b], alpha: alpha.then_some(a) }
    }
}

/// The layers among the `names` of a part's channels of floats, the main one first.
pub(super) fn group(names: &[String]) -> Vec<Channels> {
    let find = |prefix: &str, channel: usize| {
        let is_it = |name: &&String| {
            let rest = name.strip_prefix(prefix).unwrap_or_default();
            SPELLINGS.iter().any(|spelling| rest.eq_ignore_ascii_case(spelling[channel]))
        };
        names.iter().find(is_it).cloned()
    };
    let mut prefixes: Vec<&str> =
        names.iter().map(|name| &name[..name.rfind('.').map_or(0, |dot| dot + 1)]).collect();
    prefixes.sort_unstable();
    prefixes.dedup();
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    // In a named layer, or beside X, Y is a coordinate rather than luminance.
    let is_grey = has("Y") && !["R", "G", "B", "X", "RY"].into_iter().any(has);
    let layers = prefixes.into_iter().filter_map(|prefix| {
        let colors = (0..3).map(|channel| find(prefix, channel)).collect::<Option<_>>();
        let colors = colors.or((is_grey && prefix.is_empty()).then(|| vec!["Y".to_owned()]))?;
        Some(Channels { prefix: prefix.to_owned(), colors, alpha: find(prefix, 3).or(find("", 3)) })
    });
    layers.collect()
}

/// Renderers put directions, places and identifiers in channels named R, G and B too.
///
/// Names run from the general to the particular. So only the part after the last dot counts, and
/// in that the last word that says either.
pub(super) fn holds_data(layer: &str) -> bool {
    const DATA: [&str; 20] = [
        "n",
        "nw",
        "nrm",
        "p",
        "pw",
        "z",
        "uv",
        "st",
        "id",
        "mv",
        "normal",
        "position",
        "tangent",
        "vector",
        "velocity",
        "motion",
        "flow",
        "depth",
        "disparity",
        "index",
    ];
    // With another word these may name a light or a prop.
    const DATA_ALONE: [&str; 8] =
        ["ng", "ns", "nor", "pos", "point", "mask", "forward", "backward"];
    // These count anywhere, as their passes have names of the user's own after them.
    const UTILITIES: [&str; 4] = ["crypto", "puzzlematte", "multimatte", "samplerinfo"];
    // These may be joined to a word for data, before or after it, with nothing between.
    const QUALIFIERS: [&str; 17] = [
        "", "s", "world", "camera", "cam", "object", "obj", "material", "local", "ref", "bump",
        "shading", "geometry", "motion", "z", "pass", "map",
    ];
    const COLORS: [&str; 14] = [
        "beauty",
        "combined",
        "diffuse",
        "diff",
        "specular",
        "spec",
        "albedo",
        "emission",
        "emit",
        "reflection",
        "refraction",
        "light",
        "blur",
        "field",
    ];
    let is_data = |word: &str| {
        let cores = QUALIFIERS.iter().filter_map(|before| word.strip_prefix(before));
        let mut cores = cores
            .flat_map(|rest| QUALIFIERS.iter().filter_map(move |after| rest.strip_suffix(after)));
        cores.any(|core| DATA.contains(&core))
    };
    let pass = layer.trim_end_matches('.').rsplit('.').next().unwrap_or_default();
    // Such a plural would be split before its last capital.
    let words = pass.replace("IDs", "ID").replace("UVs", "UV").to_snake_case();
    let verdict = words.rsplit('_').find_map(|word| {
        // A number may stand before a word, but the p of 1080p is none.
        let word = word.trim_end_matches(char::is_numeric);
        let bare = word.trim_start_matches(char::is_numeric);
        let word = if bare.len() > 1 { bare } else { word };
        if COLORS.contains(&word) { Some(false) } else { is_data(word).then_some(true) }
    });
    let is_utility = UTILITIES.iter().any(|name| layer.to_lowercase().contains(name));
    verdict.unwrap_or(is_utility || DATA_ALONE.contains(&pass.to_lowercase().as_str()))
}
