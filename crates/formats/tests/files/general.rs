//! General constraints. `test_general.py` of the Python package has the files that other tools write.

use nondom_core::{Condition, Model, Rule};
use nondom_formats::{Format, read_model, write_model};

fn read(text: &str) -> Model {
    read_model(text.as_bytes(), "model", None).unwrap().model
}

fn rules(model: &Model) -> Vec<Rule> {
    let mut rules: Vec<Rule> = model.normalized().general_constraints.into_iter().map(|own| own.rule).collect();
    rules.sort_by_key(Rule::kind);
    rules
}

const START: &str = "Min\n f: a + b(1,2) + c + on\nst\n r: a + c <= 4\n";

#[test]
fn each_kind_is_read_with_or_without_blanks_and_survives_both_writers() {
    let model = read(&format!(
        "{START} i: on=0->a-2c>=-1\nBounds\n 2 <= c <= 5\nSemi\n c\nSOS\n S2::c:3 a:-1\n  b(1,2):2 s:S1:: a: 1 c : 2\n\
         General Constraints\n a=MAX(b(1,2),c,1.5,-2)\n g(1): a = min (\n c )\n c = ABS ( a )\n\
         p: c=PWL(a):(0,1)(2,1e1)\nEnd"
    ));
    let expected = [
        Rule::Sos1(vec![0, 2]),
        Rule::Sos2(vec![0, 1, 2]),
        Rule::Abs { result: 2, argument: 0 },
        Rule::Indicator(Condition::new(3, false, -1.0, vec![(0, 1.0), (2, -2.0)], f64::INFINITY)),
        Rule::Max { result: 0, operands: vec![1, 2], constant: Some(1.5) },
        Rule::Min { result: 0, operands: vec![2], constant: None },
        Rule::Piecewise { result: 2, argument: 0, points: vec![(0.0, 1.0), (2.0, 10.0)] },
        Rule::SemiContinuous { variable: 2, lower: 2.0, upper: 5.0 },
    ];
    assert_eq!(rules(&model), expected);
    assert!(model.variables[3].is_binary() && model.variables[2].lower == 0.0 && model.constraints.len() == 1);
    for format in [Format::Lp, Format::Mps] {
        let mut text = Vec::new();
        write_model(&model, format, &mut text).unwrap();
        let again = read(str::from_utf8(&text).unwrap());
        assert_eq!((rules(&again), &again.variables, again.constraints.len()), (rules(&model), &model.variables, 1));
    }
}

#[test]
fn each_layout_of_a_set_in_mps_gives_the_same() {
    let columns = " x f 1\n x g 1\n S1 f 1\n rhs f 1\n";
    let layouts = [
        format!("{columns}SOS\n S2 s\n x 1\n rhs 3\n S1 2\n"),
        format!("{columns}SOS\n S2 SOS s 1\n x:1\n S1:2\n rhs:3\n"),
        format!("{columns}SETS\n S2 s\n s x 1\n s S1 2\n s rhs 3\n"),
        format!(" S2 s 'MARKER' 'SOSORG'\n{columns} s 'MARKER' 'SOSEND'\n z f 1\n"),
    ];
    for layout in layouts {
        let model = read(&format!("NAME\nROWS\n N f\n N g\nCOLUMNS\n{layout}ENDATA"));
        assert_eq!(rules(&model), [Rule::Sos2(vec![0, 1, 2])], "{layout}");
    }
}

#[test]
fn mathoptformat_has_sets_indicators_and_semi_continuous_variables() {
    let term = |output: u8, factor: u8, name: &str| {
        format!(r#"{{"output_index": {output}, "scalar_term": {{"coefficient": {factor}, "variable": "{name}"}}}}"#)
    };
    let model = read(&format!(
        r#"{{"version": {{"major": 1}}, "variables": [{{"name": "x"}}, {{"name": "n"}}, {{"name": "on"}}],
        "objective": {{"sense": "feasibility"}}, "constraints": [
        {{"function": {{"type": "VectorOfVariables", "variables": ["x", "n"]}}, "set": {{"type": "SOS1", "weights": [2, 1]}}}},
        {{"function": {{"type": "Variable", "name": "n"}}, "set": {{"type": "Semiinteger", "lower": 2, "upper": 4}}}},
        {{"function": {{"type": "VectorAffineFunction", "terms": [{}, {}], "constants": [0, 1]}},
         "set": {{"type": "Indicator", "activate_on": "zero", "set": {{"type": "LessThan", "upper": 5}}}}}}]}}"#,
        term(1, 1, "on"),
        term(2, 3, "x")
    ));
    let expected = [
        Rule::Sos1(vec![1, 0]),
        Rule::Indicator(Condition::new(2, false, f64::NEG_INFINITY, vec![(0, 3.0)], 4.0)),
        Rule::SemiContinuous { variable: 1, lower: 2.0, upper: 4.0 },
    ];
    assert_eq!(rules(&model), expected);
    assert_eq!(model.variables[1], nondom_core::Variable::integer("n", 0.0, 4.0));
}

#[test]
fn what_has_no_exact_meaning_is_refused_by_name() {
    for (rest, cause) in [
        (" i: on = 1 <-> a >= 2", "`i` needs its row to fail"),
        ("General Constraints\n p: a = PWL ( c ) : (1, 0) (0, 1)", "`p` has points that are not in rising order"),
        ("General Constraints\n p: a = PWL ( c ) : (1, 0)", "`p` needs two points"),
        ("General Constraints\n m: a = MAX ( )", "`m` has no operand"),
    ] {
        let error = read_model(format!("{START}{rest}\nEnd").as_bytes(), "model", None).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn any_form_of_a_heading_ends_a_section_and_a_label_does_not() {
    for heading in ["Binaries\n on", "Binaries:\n on", "bin on", " BINARY\n on"] {
        let model = read(&format!("{START}SOS\nend: S1:: a:1 c:2\n{heading}\nEnd"));
        assert!(model.variables[3].is_binary() && model.general_constraints[0].name == "end", "{heading}");
    }
}

#[test]
fn sets_stand_before_quadratic_terms_as_gurobi_needs() {
    let model = read(include_str!("samples/convert-sos-quadratic.lp"));
    let text = crate::written(&model, Format::Mps);
    assert!(text.find("\nSOS\n").unwrap() < text.find("\nQMATRIX\n").unwrap(), "{text}");
    assert_eq!(read(&text).fingerprint(), model.fingerprint());
}

#[test]
fn an_indicators_row_stands_before_quadratic_rows_as_gurobi_needs() {
    let model = read("Min\n x\nst\n round: [ x^2 ] <= 4\n if: b = 1 -> x >= 1\nBinaries\n b\nEnd");
    let text = crate::written(&model, Format::Mps);
    assert!(text.contains(" G  if\n L  round\n"), "{text}");
    assert_eq!(read(&text).fingerprint(), model.fingerprint());
}

#[test]
fn sc_within_integer_markers_is_semi_integer_with_a_note() {
    let text = include_str!("samples/marker-semi.mps");
    assert!(crate::notes(text).starts_with("line 16: `boiler` is semi-integer, as in Gurobi and CPLEX; HiGHS would"));
    let plain = text.replace(" SC ", " SI ");
    assert!(read(text).variables[0].integer && read(text) == read(&plain) && crate::notes(&plain).is_empty());
}
