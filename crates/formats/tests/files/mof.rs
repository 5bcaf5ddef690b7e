//! MathOptFormat.

use nondom_formats::read_model;

const TEXT: &str = r#"{"version": {"major": 1, "minor": 7},
"variables": [{"name": "x"}, {"name": "n"}, {"name": "b"}],
"objective": {"sense": "max", "function": {"type": "VectorAffineFunction", "constants": [1, 0], "terms": [
  {"output_index": 1, "scalar_term": {"coefficient": 2, "variable": "x"}},
  {"output_index": 2, "scalar_term": {"coefficient": -1.5, "variable": "n"}}]}},
"constraints": [
  {"function": {"type": "Variable", "name": "n"}, "set": {"type": "Integer"}},
  {"function": {"type": "Variable", "name": "n"}, "set": {"type": "Interval", "lower": -2, "upper": 5}},
  {"function": {"type": "Variable", "name": "b"}, "set": {"type": "ZeroOne"}},
  {"name": "room", "set": {"type": "LessThan", "upper": 4}, "function": {"type": "ScalarAffineFunction", "constant": 1,
    "terms": [{"coefficient": 1, "variable": "x"}, {"coefficient": 3, "variable": "b"}]}},
  {"function": {"type": "VectorOfVariables", "variables": ["x", "n"]}, "set": {"type": "Nonnegatives", "dimension": 2}}]}"#;

#[test]
fn it_is_the_model_that_lp_states() {
    let lp = "Max\n z1: 2 x + 1\n z2: - 1.5 n\nst\n x + 3 b <= 3\n x >= 0\n n >= 0\nBounds\n x free\n -2 <= n <= 5\nGen\n n\nBin\n b\nEnd";
    let [mof, lp] = [TEXT, lp].map(|text| read_model(text.as_bytes(), "model", None).unwrap().model);
    assert_eq!(mof.fingerprint(), lp.fingerprint());
}

#[test]
fn faults_and_unsupported_constructs_are_named() {
    for (old, new, cause) in [
        ("Nonnegatives", "SOS1", "constraint `c5`: its set needs a weight for each variable"),
        ("ScalarAffineFunction", "ScalarNonlinearFunction", "`ScalarNonlinearFunction` are not supported"),
        ("ScalarAffineFunction", "ScalarQuadraticFunction", "needs `affine_terms` and `quadratic_terms`"),
        ("\"Nonnegatives\"", "\"HyperRectangle\", \"lower\": [0], \"upper\": [1]", "2 lower and 2 upper bounds"),
        ("\"variable\": \"b\"", "\"variable\": \"c\"", "no variable `c`"),
        ("\"output_index\": 2", "\"output_index\": 0", "output 0"),
        (", \"upper\": 4", "", "lacks a number"),
        ("\"constraints\": [", "\"constraints\": ", "model:7: not a MathOptFormat model"),
        ("{\"name\": \"b\"}]", "{\"name\": \"b\"}, {\"name\": \"b\"}]", "two variables"),
    ] {
        let error = read_model(TEXT.replace(old, new).as_bytes(), "model", None).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
