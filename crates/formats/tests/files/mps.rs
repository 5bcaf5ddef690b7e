//! The MPS format. The rules for bounds and ranges are those that CPLEX 22.2 and Gurobi 13 both follow.

use crate::{assert_refused, notes, outline, read};

#[test]
fn senses_constants_ranges_and_bounds() {
    let text = "* a comment\nNAME demo\nOBJSENSE\n    MAX\nROWS\n N gain 0 1 0 0\n N loss 0 -2 0 0\n E up\n E down\n L less\n G more\n\
        LAZYCONS\n L lazy\nCOLUMNS\n M 'MARKER' 'INTORG'\n plain gain 1 up 1\n low loss 1D1 down 1\n M 'MARKER' 'INTEND'\n\
        negative less 1 more 1 $ a comment\n minus lazy 1\n free lazy 1\n fixed lazy 1\n bit lazy 1\n few lazy 1\n\
        RHS\nRHS gain -7 up 1\n RHS down 1 less 1\n RHS more 1\nRANGES\n up 2 down -2\n less -3 more -3\n\
        BOUNDS\n LO B low 2\n UP B negative -3\n MI B minus\n FR free\n FX B fixed 4\n BV B bit 1\n UI few 6\nENDATA\n";
    let expected = [
        "max gain: 1 plain and 7",
        "min loss: 10 low and 0",
        "up: 1 plain in 1..3",
        "down: 1 low in -1..1",
        "less: 1 negative in -2..1",
        "more: 1 negative in 1..4",
        "lazy: 1 bit, 1 few, 1 fixed, 1 free, 1 minus in -inf..0",
        "bit in 0..1 whole",
        "few in 0..6 whole",
        "fixed in 4..4",
        "free in -inf..inf",
        "low in 2..inf whole",
        "minus in -inf..inf",
        "negative in -inf..-3",
        "plain in 0..1 whole",
    ];
    assert_eq!(outline(&read(text)), expected);
    assert!(notes(text).contains("`plain` is an integer that BOUNDS does not mention, which makes it binary"));
}

#[test]
fn fixed_fields_may_hold_blanks() {
    let lines = [
        "NAME          MY MODEL",
        "ROWS",
        " N  THE COST",
        " G  ROW 1",
        "COLUMNS",
        "    COL 1     THE COST           1.5   ROW 1               2.",
        "RHS",
        "              ROW 1                4",
        "BOUNDS",
        " UP MY SET    COL 1                9",
        "ENDATA",
    ];
    assert_eq!(
        outline(&read(&lines.join("\n"))),
        ["min THE COST: 1.5 COL 1 and 0", "ROW 1: 2 COL 1 in 4..inf", "COL 1 in 0..9"]
    );
    assert_refused(&lines.join("\n").replace("   9", "nine"), 10, "`nine`");
}

#[test]
fn faults_have_their_line_and_cause() {
    for (rest, line, cause) in [
        (" y typo 1", 7, "`typo` is not in ROWS"),
        (" y c", 7, "pairs of a row and a number"),
        (" y c 1,5", 7, "with a point"),
        (" y c nan", 7, "expected a number"),
        (" y c 1e30", 7, "too large"),
        (" x c 2", 7, "two entries"),
        ("RHSS\n R c 1", 7, "expected a section"),
        ("RHS\n A c 1\n B c 2", 9, "second set"),
        ("RANGES\n R f 1", 8, "cannot have a range"),
        ("BOUNDS\n UP B y 1", 8, "`y` is not in COLUMNS"),
        ("BOUNDS\n XX B x 1", 8, "type of bound"),
        ("BOUNDS\n LO B x 1e30", 8, "wrong side"),
        ("SOS\n x 1", 8, "S1 or S2 before"),
        ("SOS\n S1 s\n y 1", 9, "`y` is not in COLUMNS"),
        ("GENCONS\n EXP g\n x", 8, "`EXP` is not supported"),
        ("GENCONS\n MAX g\n x\n y", 10, "`y` is not in COLUMNS"),
        ("PWLCON\n p 1 2", 8, "not in PWLNAM"),
        ("QUADOBJ\n x y 1", 8, "`y` is not in COLUMNS"),
        ("QUADOBJ\n x x 1\n x x 1", 9, "second entry"),
        ("QCMATRIX d\n x x 1", 7, "`d` is not in ROWS"),
        ("INDICATORS\n IF c x 2", 8, "0 or 1"),
        ("CSECTION k 0 QUAD\n x", 8, "cones"),
        ("ROWS\n L c", 8, "two rows are named `c`"),
        ("ROWS\n Q d", 8, "N, L, G or E"),
    ] {
        assert_refused(&format!("NAME\nROWS\n N f\n L c\nCOLUMNS\n x f 1 c 1\n{rest}\nENDATA"), line, cause);
    }
    assert_refused("NAME\nROWS\n N f\nCOLUMNS\n x f 1\n", 5, "cut short");
}
