//! A file is known by its path, and named as the editor spells it.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::client::Client;

const PUBLISH: &str = "textDocument/publishDiagnostics";
const CAT: &str = "class Cat { Bone b; }";

/// The number of diagnostics that an editor is left with, if it takes all URIs that end so for one.
fn shown(published: &[Value], name: &str) -> usize {
    let last = published.iter().rfind(|params| params["uri"].as_str().unwrap().ends_with(name));
    last.unwrap()["diagnostics"].as_array().unwrap().len()
}

#[test]
fn errors_stay_whatever_the_folder_is_called_and_however_it_is_spelt() {
    for (folder, spelt, scheme) in [
        ("c++", "c++", "file://"),
        ("c++", "c%2b%2B", "file://localhost"),
        ("a@b", "a@b", "file:"),
        ("p(1)", "p(1)", "file://"),
    ] {
        let mut client = Client::start();
        client.folder.write(format!("{folder}/cat.fgj"), CAT).unwrap();
        let directory = format!("{scheme}{}/{spelt}", client.folder.directory().display());
        let main = client.open_uri(format!("{directory}/main.fgj"), "(Cat) new Object()");
        let uri = format!("{directory}/cat.fgj");
        assert_eq!(client.published(|params| params["uri"] == uri)[0]["code"], "E0201");

        let cat = client.open_uri(uri, CAT);
        assert_eq!(shown(&client.all_sent(PUBLISH, &[&cat, &main]), "cat.fgj"), 1, "{directory}");
        assert_eq!(client.ask_at("definition", &main, "C|at")["uri"], cat.uri);
    }
}

#[test]
fn a_file_that_is_opened_in_another_spelling_keeps_its_errors() {
    let mut client = Client::start();
    client.folder.write("cat+.fgj", CAT).unwrap();
    let main = client.open("main.fgj", "(Cat) new Object()");
    client.published(|params| params["uri"].as_str().unwrap().ends_with("cat%2B.fgj"));
    let mut cat = client.open("cat+.fgj", CAT);
    let mut published = client.all_sent(PUBLISH, &[&cat, &main]);
    published.retain(|params| params["uri"] != main.uri);
    assert_eq!((published.len(), shown(&published[..1], "cat%2B.fgj")), (2, 0));
    assert_eq!(shown(&published[1..], "cat+.fgj"), 1);

    cat.uri = client.uri("c%61t%2b.fgj");
    assert_eq!(client.hover(&cat, "C|at"), "class Cat");
}

#[test]
fn a_file_behind_a_symbolic_link_is_the_same_file() {
    let mut client = Client::start();
    let directory = client.folder.directory().to_owned();
    client.folder.write("real/cat.fgj", "class Cat { }").unwrap();
    client.folder.write("real/fgj.files", "cat.fgj\n../link/cat.fgj\nmain.fgj").unwrap();
    symlink(directory.join("real"), directory.join("link")).unwrap();
    let main = client.open("link/main.fgj", "new Cat()");
    assert_eq!(client.codes(&main), [""; 0]);
    assert_eq!(client.ask_at("definition", &main, "C|at")["uri"], client.uri("link/cat.fgj"));

    client.open("real/cat.fgj", "class Cat { Object unsaved; }");
    assert_eq!(client.codes(&main), ["E0211"]);
}

#[test]
fn a_hidden_file_is_no_neighbour() {
    let mut client = Client::start();
    client.folder.write(".old.fgj", "class Cat { Object gone; }").unwrap();
    client.folder.write("cat.fgj", "class Cat { }").unwrap();
    let main = client.open("main.fgj", "new Cat()");
    assert_eq!(json!(client.diagnostics(&main)), json!([]));
}
