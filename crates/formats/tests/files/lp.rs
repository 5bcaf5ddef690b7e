//! The LP format as solvers write it and people type it.

use crate::{assert_refused, notes, outline, read};

#[test]
fn gurobis_dialect() {
    let text = "\\ Model demo\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n\
        Maximize multi-objectives\n  gain: Priority=2 Weight=0.5 AbsTol=1e-06 RelTol=0\n   2 to_New-York + y[a,b-c]\n   + 7 Constant0\n\
        \x20 loss: Priority=0 Weight=-1 AbsTol=1e-06 RelTol=0\n   - n\n  none: Priority=0 Weight=1 AbsTol=1e-06 RelTol=0\n  \n\
        Subject To\n r[0]: to_New-York - n\n   <= 4\n empty: <= 3\nLazy Constraints\n lazy: n >= -1e+30\n\
        Bounds\n y[a,b-c] free\n -infinity <= n <= 9\n Constant0 = 1\nGenerals\n n\nEnd\n";
    let expected = [
        "max gain: 7 Constant0, 2 to_New-York, 1 y[a,b-c] and 0",
        "min loss: -1 n and 0",
        "max none:  and 0",
        "r[0]: -1 n, 1 to_New-York in -inf..4",
        "empty:  in -inf..3",
        "lazy: 1 n in -inf..inf",
        "Constant0 in 1..1",
        "n in -inf..9 whole",
        "to_New-York in 0..inf",
        "y[a,b-c] in -inf..inf",
    ];
    assert_eq!(outline(&read(text)), expected);
    assert_eq!(read(text).name, "demo");
    assert_eq!(
        notes(text),
        "the objectives' priorities, weights and tolerances do not change a front, and are ignored unless an optimum is asked for in their order"
    );
}

#[test]
fn terse_typing() {
    let text = "MIN a:3x-2e1y+2ex+5 \\ a comment\nmax\n b: -x - - .5 * y - 1\nS.T. x+y+1=>3\n-2<=x-y<=2\n c: 4 >= x + x\n 7: y = 1\n\
                bounds -1<=x\n3>=y ex FREE\nint y\nEND";
    let expected = [
        "min a: 2 ex, 3 x, -20 y and 5",
        "max b: -1 x, 0.5 y and -1",
        "R1: 1 x, 1 y in 2..inf",
        "R2: 1 x, -1 y in -2..2",
        "c: 2 x in -inf..4",
        "7: 1 y in 1..1",
        "ex in -inf..inf",
        "x in -1..inf",
        "y in 0..3 whole",
    ];
    assert_eq!(outline(&read(text)), expected);
}

#[test]
fn highs_and_pyomo_layouts() {
    let highs = "min\n obj: +1 x +2 y \nst\n c: +1 x >= +1\nbounds\n x <= 1\nbin\n x\ngen\n y\nsemi\nend\n";
    let pyomo = "\\* Source Pyomo model name=m *\\\n\nmin \nobj:\n+1 x\n+2 y\n\ns.t.\n\nc:\n+1 x\n>= 1\n\n\
                 bounds\n   0 <= x <= 1\n   0 <= y <= +inf\ngeneral\n  y\nbinary\n  x\nend\n";
    for text in [highs, pyomo] {
        assert_eq!(
            outline(&read(text)),
            ["min obj: 1 x, 2 y and 0", "c: 1 x in 1..inf", "x in 0..1 whole", "y in 0..inf whole"]
        );
    }
}

#[test]
fn keywords_may_be_names() {
    let text = "Minimize\n cost: gen + 2 bin\n max: end\nSubject To\n bounds: gen +\n bin >= 1\n gen - end <= 4\n\
                Bounds\ngen <= 5\n end free\nGenerals\n gen\n bin\nEnd";
    let expected = [
        "min cost: 2 bin, 1 gen and 0",
        "min max: 1 end and 0",
        "bounds: 1 bin, 1 gen in 1..inf",
        "R2: -1 end, 1 gen in -inf..4",
        "bin in 0..inf whole",
        "end in -inf..inf",
        "gen in 0..5 whole",
    ];
    assert_eq!(outline(&read(text)), expected);
}

#[test]
fn doubtful_declarations_get_a_note() {
    let text = "Min\n x + y + z\nBounds\n x <= -3\n y <= 5\n z = 1\nBinaries\n y z why zed\nEnd";
    assert_eq!(outline(&read(text))[2..5], ["x in 0..-3", "y in 0..1 whole", "z in 1..1 whole"]);
    let notes = notes(text);
    assert!(
        notes.contains("line 4: `x` has a negative upper bound") && notes.contains("line 8: `y` is binary"),
        "{notes}"
    );
    assert!(
        notes.contains("line 8: `why` is in no row or objective; check its spelling (and 1 more like it)"),
        "{notes}"
    );
}

#[test]
fn unsupported_constructs_are_refused_by_name() {
    for (body, line, name) in [
        (" i: y = 2 -> x <= 1", 4, "`= 0` or `= 1` before `->`"),
        (" i: y = 1 -> [ x ^ 2 ] <= 1", 4, "quadratic"),
        ("SOS\n s: S3 :: x:1 y:2", 5, "`S1::` or `S2::`"),
        ("SOS\n s: S1 :: x:1\n y", 6, "`:`"),
        ("General Constraints\n g: x = EXP ( y )", 5, "`EXP` is not supported"),
        ("General Constraints\n g: x = NORM ( 2 ) ( y )", 5, "`NORM` is not supported"),
        ("General Constraints\n g: x = ABS ( y , 1 )", 5, "one variable"),
        ("General Constraints\n g: x = MAX ( y , 1", 5, "`,` or `)`"),
        ("PWLObj\n x: (1, 1) (2, 4)\nBounds\n x <= y", 7, "a number"),
        ("Scenario\n a", 4, "scenarios"),
    ] {
        assert_refused(&format!("Min\n x + y\nSubject To\n{body}\nEnd"), line, name);
    }
}

#[test]
fn faults_have_their_line_and_cause() {
    for (body, line, cause) in [
        (" c: x + <= 1", 4, "expected a number or a variable, found `<=`"),
        (" c: x y <= 1", 4, "found `y`"),
        (" c: x + y\n d: x <= 1", 5, "found `d`"),
        (" c: x <= y", 4, "expected a number, found `y`"),
        (" c: x <= 3 y\n - x <= 1", 4, "the row `c` to end"),
        (" c: 1,5 x <= 1", 4, "with a point"),
        (" c: x <= 1,000", 4, "with a point"),
        (" c: 1.2.3 x <= 1", 4, "`1.2.3`"),
        (" c: 1e999 x <= 1", 4, "too large"),
        (" c: nan x <= 1", 4, "finite coefficient"),
        (" c: 1 <= x >= 3", 4, "a range needs"),
        (" c: x >= 1e30", 4, "wrong side"),
        ("Bounds\n x <= 1\n 2 x <= 1", 6, "expected a variable"),
        ("Bounds\n x <= 1\nBinarys\n y", 7, "in a bound"),
        ("End\nBinaries\n y", 5, "nothing after `End`"),
    ] {
        assert_refused(&format!("Min\n x + y\nSubject To\n{body}\nEnd"), line, cause);
    }
    assert_refused("Min\n f: x\n f: y\nEnd", 3, "two objectives are named `f`");
    assert_refused("Min\n f: x\nSubjekt To\n c: x >= 1\nEnd", 3, "found `Subjekt`");
    assert_refused("Min\n f: x\nst\n x >= 1\n\n", 4, "cut short");
    assert_refused("\n\nhello", 3, "no known format starts with `hello`");
    assert_refused("\\ only a comment\n", 1, "no model");
}
