//! The figure and the terminal plot. `page/` tests the page, in a browser.

use nondom_core::Builtin;
use nondom_core::{Axis, Front, Piece, Sense, Settings, Solution, Status, Vertex, solve};
use nondom_families::{MavrotasDiakoulaki, knapsack};
use nondom_report::{terminal_plot, write_html, write_svg};

const NAME: &str = "</script><!-- \"q\" & 'r' ]]>";

fn svg(front: &Front) -> String {
    let mut text = Vec::new();
    write_svg(front, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A segment with an open end, and a point under that end.
fn example() -> Front {
    let mut front = Front::new(Status::Complete, vec![Axis::new("cost", Sense::Min), Axis::new("co2", Sense::Min)]);
    let vertex = |z: [f64; 2], open: bool| Vertex::new(z.into(), open, 0);
    front.pieces.push(Piece::new(vec![vertex([0.0, 10.0], false), vertex([4.0, 6.0], true)], true));
    front.pieces.push(Piece::new(vec![vertex([4.0, 4.0], false)], true));
    front.solutions.push(Solution::default());
    front
}

#[test]
fn ends_are_where_the_ticks_say_and_open_ones_are_hollow() {
    let text = svg(&example());
    let document = roxmltree::Document::parse(&text).unwrap();
    let number = |node: roxmltree::Node<'_, '_>, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let tick = |label: &str, anchor: &str| {
        document
            .descendants()
            .find(|node| node.text() == Some(label) && node.attribute("text-anchor") == Some(anchor))
            .unwrap()
    };
    let circles: Vec<_> = document.descendants().filter(|node| node.has_tag_name("circle")).collect();
    assert_eq!(circles.len(), 3);
    for (circle, (x, y, is_open)) in
        circles.into_iter().zip([("0", "10", false), ("4.0", "6", true), ("4.0", "4", false)])
    {
        assert!((number(circle, "cx") - number(tick(x, "middle"), "x")).abs() < 0.1);
        assert!((number(circle, "cy") + 4.0 - number(tick(y, "end"), "y")).abs() < 0.1);
        assert_eq!(circle.attribute("fill") == Some("white"), is_open);
    }
}

#[test]
fn only_unproven_pieces_are_dashed() {
    let mut front = example();
    assert!(!svg(&front).contains("dasharray"));
    (front.status, front.gap, front.pieces[0].proven) = (Status::Partial, Some(0.25), false);
    assert!(svg(&front).contains("dasharray") && svg(&front).contains("gap 25%"));
}

#[test]
fn names_stay_text_in_every_kind_of_figure() {
    let mixed = MavrotasDiakoulaki::generate(12, 0.5, 1);
    for mut model in [mixed.to_model(), mixed.to_model_with(3, 1), knapsack(10, 3, 1), knapsack(10, 6, 1)] {
        model.objectives[1].name = format!("{NAME}\u{1}");
        let text = svg(&solve(&model, &Builtin, &Settings::default()).unwrap());
        let document = roxmltree::Document::parse(&text).unwrap();
        assert_eq!(
            document.descendants().filter(|node| node.is_text() && node.text().unwrap().starts_with(NAME)).count(),
            1
        );
        assert!(!text.contains("NaN"));
    }
}

#[test]
fn an_empty_or_a_flat_front_is_drawn_and_a_malformed_one_refused() {
    let mut front = example();
    for _ in 0..2 {
        front.pieces.remove(0);
        assert!(roxmltree::Document::parse(&svg(&front)).is_ok() && !svg(&front).contains("NaN"));
        assert_eq!(terminal_plot(&front), None);
    }
    front.pieces.push(Piece::new(vec![Vertex::new(vec![1.0], false, 7)], true));
    assert!(write_svg(&front, &mut Vec::new()).is_err() && write_html(&front, &mut Vec::new()).is_err());
}

#[test]
fn the_terminal_plot_has_its_dots_in_the_corners() {
    let plot = terminal_plot(&example()).unwrap();
    let lines: Vec<&str> = plot.lines().collect();
    assert!(
        lines[0].starts_with("  10.00 │⠉") && lines[9].starts_with("   4.00 │  ") && lines[9].ends_with('⢀'),
        "{plot}"
    );
    assert!(lines[11].contains("cost") && lines.iter().all(|line| line.chars().count() < 80));
}
