//! Reading and saving.

use std::error::Error as _;
use std::{fs, io};

use nondom::{Error, ModelError, ModelReader, Preference, Sense, Solver};

use crate::power_model;

#[test]
fn a_model_comes_back_from_each_file() {
    let folder = tempfile::tempdir().unwrap();
    let model = power_model();
    for name in ["model.lp", "model.mps", "model.lp.gz"] {
        let path = folder.path().join(name);
        assert!(nondom::save_model(&model, &path).unwrap().is_empty());
        assert_eq!(nondom::read_model(&path).unwrap().fingerprint(), model.fingerprint(), "{name}");
    }
    assert!(fs::read(folder.path().join("model.lp.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
    let path = folder.path().join("model.txt");
    assert!(matches!(nondom::save_model(&model, &path), Err(Error::UnknownExtension { .. })));
    assert!(matches!(nondom::save_model(&model, path.with_extension("vlp")), Err(Error::Format(_))));
}

#[test]
fn the_extension_says_how_a_front_or_a_choice_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut front = Solver::new().solve(&power_model()).unwrap();
    for (name, mark) in [("a.json", "nondom-front"), ("a.CSV", "piece,open"), ("a.html", "<script"), ("a.svg", "<svg")]
    {
        let path = folder.path().join(name);
        nondom::save_front(&front, &path).unwrap();
        assert!(fs::read_to_string(path).unwrap().contains(mark), "{name}");
    }
    assert_eq!(nondom::read_front(folder.path().join("a.json")).unwrap().pieces, front.pieces);

    let choice = front.pick(&[], &Preference::Best("co2".into())).unwrap().unwrap();
    let plan = folder.path().join("plan.sol");
    nondom::save_choice(&front, &choice, &plan).unwrap();
    assert!(fs::read_to_string(&plan).unwrap().contains("\nturbines 2"));
    assert!(matches!(nondom::save_front(&front, &plan), Err(Error::UnknownExtension { .. })));

    front.variables.clear();
    assert!(matches!(nondom::save_choice(&front, &choice, &plan), Err(Error::PointNotInFront)));
    assert!(matches!(nondom::save_front(&front, folder.path().join("a.json")), Err(Error::Write { .. })));
}

#[test]
fn each_fault_of_a_file_has_its_kind() {
    let folder = tempfile::tempdir().unwrap();
    let error = nondom::read_model(folder.path().join("missing.lp")).unwrap_err();
    assert!(matches!(error, Error::Read { .. }));
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::NotFound);

    let result = ModelReader::new().read_from("Minimize\n cost: x\nSubject To\n x <= <= 1\nEnd".as_bytes(), "text");
    assert!(matches!(result, Err(Error::Parse(fault)) if fault.line == Some(4)));
    assert!(matches!(nondom::read_front_from("piece,open".as_bytes(), "text"), Err(Error::NotAResult(_))));
    assert!(matches!(nondom::read_front_from("{".as_bytes(), "text"), Err(Error::Parse(_))));
    assert!(matches!(nondom::check_front_path(folder.path().join("no/front.json")), Err(Error::Write { .. })));
}

#[test]
fn rows_and_variables_become_objectives() {
    let read = |reader: ModelReader| {
        let text = "Minimize\n none: 0 x\nSubject To\n cost: x + y <= 1\n cap: x <= 3\nEnd";
        reader.read_from(text.as_bytes(), "text").map(|file| file.model)
    };
    let reader = ModelReader::new().objective("cost", Sense::Min).objective("y", Sense::Max);
    let model = read(reader.clone()).unwrap();
    let objectives: Vec<_> = model.objectives.iter().map(|own| (own.name.as_str(), own.sense)).collect();
    assert_eq!(objectives, [("cost", Sense::Min), ("y", Sense::Max)]);
    assert_eq!(model.constraints.len(), 1);

    assert_eq!(read(reader.clone().senses([Sense::Max; 2])).unwrap().objectives[0].sense, Sense::Max);
    assert!(matches!(read(reader.clone().senses([Sense::Max])), Err(Error::SenseCount { given: 1, needed: 2 })));
    assert!(matches!(read(reader.objective("z", Sense::Min)), Err(Error::Model(ModelError::UnknownName(_)))));
}

#[test]
fn saving_never_replaces_a_file_of_another_kind() {
    let folder = tempfile::tempdir().unwrap();
    let [model_file, front_file] = ["model.json", "front.json"].map(|name| folder.path().join(name));
    let model = power_model();
    let front = Solver::new().solve(&model).unwrap();
    let choice = front.pick(&[], &Preference::Knee).unwrap().unwrap();
    let [model_as_lp, front_as_lp] = ["model.lp", "front.lp"].map(|name| folder.path().join(name));
    for _ in 0..2 {
        nondom::save_model(&model, &model_as_lp).unwrap();
        nondom::save_front(&front, &front_file).unwrap();
    }
    fs::copy(&model_as_lp, &model_file).unwrap();
    fs::copy(&front_file, &front_as_lp).unwrap();
    for result in [
        nondom::save_front(&front, &model_file),
        nondom::save_choice(&front, &choice, &model_file),
        nondom::save_choice(&front, &choice, &front_file),
        nondom::save_model(&model, &front_as_lp).map(drop),
    ] {
        assert!(matches!(result, Err(Error::Occupied { .. })), "{result:?}");
    }
    assert_eq!(nondom::read_model(&model_file).unwrap().fingerprint(), model.fingerprint());
    assert_eq!(nondom::read_front(&front_file).unwrap().pieces, front.pieces);
}
