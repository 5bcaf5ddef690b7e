//! The options that a user may give CBC. It would ignore a wrong one, and print its complaint on standard output.

use nondom_core::oracle::OracleError;

const SWITCH: &[&str] = &["on", "off"];
const CUTS: &[&str] = &["on", "off", "root", "ifmove", "forceon"];

/// Each with its values; none means any number that is not negative.
const KNOWN: &[(&str, &[&str])] = &[
    ("cuts", CUTS),
    ("cliqueCuts", CUTS),
    ("flowCoverCuts", CUTS),
    ("gomoryCuts", CUTS),
    ("knapsackCuts", CUTS),
    ("mixedIntegerRoundingCuts", CUTS),
    ("probingCuts", CUTS),
    ("twoMirCuts", CUTS),
    ("heuristics", SWITCH),
    ("feasibilityPump", SWITCH),
    ("preprocess", &["on", "off", "save", "equal", "sos", "trysos", "aggregate"]),
    ("presolve", &["on", "off", "more"]),
    ("scaling", &["off", "equilibrium", "geometric", "automatic"]),
    ("nodeStrategy", &["hybrid", "fewest", "depth", "upfewest", "downfewest", "updepth", "downdepth"]),
    ("dualTolerance", &[]),
    ("integerTolerance", &[]),
    ("primalTolerance", &[]),
    ("logLevel", &[]),
    ("maxNodes", &[]),
    ("passCuts", &[]),
    ("randomCbcSeed", &[]),
    ("strongBranching", &[]),
    ("trustPseudoCosts", &[]),
];

pub(crate) struct Options(pub Vec<(&'static str, String)>);

impl Options {
    pub fn new(options: &[(String, String)]) -> Result<Self, OracleError> {
        let check = |(name, value): &(String, String)| {
            let Some(&(known, values)) = KNOWN.iter().find(|known| known.0.eq_ignore_ascii_case(name)) else {
                let names: Vec<&str> = KNOWN.iter().map(|known| known.0).collect();
                return Err(OracleError::BadOption(format!(
                    "cbc has no option `{name}`; choose from {}",
                    names.join(", ")
                )));
            };
            let is_number = values.is_empty() && value.parse::<f64>().is_ok_and(|number| (0.0..=1e9).contains(&number));
            if is_number || values.iter().any(|known| known.eq_ignore_ascii_case(value)) {
                return Ok((known, value.clone()));
            }
            let expected = if values.is_empty() { "a number from 0 to 1e9".into() } else { values.join(", ") };
            Err(OracleError::BadOption(format!("cbc's option `{name}` takes {expected}, not `{value}`")))
        };
        options.iter().map(check).collect::<Result<_, _>>().map(Self)
    }
}
