//! The time limit and Ctrl-C hold while a file is read. A pipe that stays open stands for a file that takes long.

use std::io::Write;
use std::process::{Child, ChildStdin, Stdio};

use crate::{Folder, MODEL, Run};

/// Returns once the program is reading: no pipe holds this much.
fn start_reading(folder: &Folder, words: &str) -> (Child, ChildStdin) {
    let mut command = folder.command(words);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(&vec![b'\n'; 2 << 20]).unwrap();
    (child, pipe)
}

#[test]
fn the_time_limit_ends_a_read() {
    let folder = Folder::with(MODEL);
    folder.write("front.json", "earlier");
    for words in ["solve - -o front.json", "verify model.lp -"] {
        let (child, _open_pipe) = start_reading(&folder, &format!("{words} --time-limit 0.5"));
        Run::from(child.wait_with_output().unwrap()).expect(5, "the time limit was reached while reading <stdin>");
    }
    assert_eq!(folder.read("front.json"), "earlier");
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_read() {
    use std::os::unix::process::ExitStatusExt;

    use crate::send;

    let folder = Folder::with(MODEL);
    let (mut child, _open_pipe) = start_reading(&folder, "solve - --time-limit 1000");
    send("TERM", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(15));

    let (child, _open_pipe) = start_reading(&folder, "compare /dev/stdin --backends builtin");
    send("INT", &child);
    Run::from(child.wait_with_output().unwrap()).expect(5, "interrupted");
}
