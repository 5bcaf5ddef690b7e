//! A front of arcs, through each command that reads or writes one.

use crate::Folder;

/// The front is the parabola `risk = gain²`, from 0 to 2.
const MODEL: &str = "Maximize multi-objectives\n gain: x\n risk: Weight=-1\n [ 2 x ^2 ] / 2\nSubject To\n c: x + y <= 9\n\
                     Bounds\n -1 <= x <= 2\nEnd\n";

#[test]
fn an_arc_is_stored_drawn_picked_and_verified() {
    let folder = Folder::with(MODEL);
    let run = folder.run("solve model.lp -o front.json -o front.csv -o front.svg -o front.html").expect(0, "");
    assert!(run.out.contains("Complete front: 1 arc"), "{}", run.out);
    assert_eq!(folder.read("front.csv"), "piece,open,gain,risk,gain_middle,risk_middle\n0,0,2,4,1,1\n0,0,0,0,1,1\n");
    let json: serde_json::Value = serde_json::from_str(&folder.read("front.json")).unwrap();
    assert_eq!((&json["version"], &json["pieces"][0]["middle"]), (&3.into(), &serde_json::json!([1.0, 1.0])));
    assert!(folder.read("front.html").contains("\"middles\":[[[1.0,1.0]]]"));

    let picked = folder.run("pick front.json --where risk<=0.25 --best gain --json").expect(0, "").out;
    let picked: serde_json::Value = serde_json::from_str(&picked).unwrap();
    assert_eq!((&picked["objectives"]["gain"], &picked["solution"]["x"]), (&0.5.into(), &0.5.into()));
    folder.run("verify model.lp front.json --checks all").expect(0, "");

    let mut damaged = json.clone();
    damaged["pieces"][0]["middle"] = serde_json::json!([1.0, 0.9]);
    folder.write("damaged.json", &damaged.to_string());
    let run = folder.run("verify model.lp damaged.json").expect(1, "");
    assert!((run.out + &run.log).contains("a middle of piece 0 states 0.9 for `risk`"));
    damaged["pieces"][0]["middle"] = serde_json::json!([1.0]);
    folder.write("damaged.json", &damaged.to_string());
    folder.run("pick damaged.json").expect(2, "piece 0 needs a middle for each pair of vertices");
}

#[test]
fn what_no_quadratic_front_takes_is_refused_with_its_cause() {
    let folder = Folder::with(MODEL);
    folder.run("solve model.lp --shard 1/2 -o part.json").expect(2, "cannot be cut into shards");
    folder.run("solve model.lp --sense max,max").expect(2, "`risk` is maximised, and is not concave");
}
