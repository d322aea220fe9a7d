//! Editing a program that is large enough for drafts.

use serde_json::Value;

use crate::client::{Buffer, Client, lines, strings};

const PUBLISH: &str = "textDocument/publishDiagnostics";

/// With `Vet.treat`, `call` takes a `Dog` and not the nearer `Cat`, and so has a cast that must fail.
const PETS: &str = "class Cat { Cat sound() { return this; } }
class Dog { Dog sound() { return this; } }
class Owner { call(pet) { return (Cat) pet.sound(); } }
class Vet { treat(owner) { return owner.call(new Dog()); } }
";

fn open_large(client: &mut Client, text: &str) -> Buffer {
    let filler = (0..1000).map(|n| format!("class Filler{n} {{ same{n}(x) {{ return x; }} }}\n"));
    client.open("large.fgj", &filler.fold(text.to_owned(), |text, class| text + &class))
}

/// The codes in each publication for the latest version.
fn publications(client: &mut Client, buffer: &Buffer) -> Vec<Vec<String>> {
    let first = client.codes(buffer);
    let later = client.all_sent(PUBLISH, &[buffer]);
    [first].into_iter().chain(later.iter().map(|it| strings(&it["diagnostics"], "code"))).collect()
}

#[test]
fn a_draft_that_is_right_is_published_once() {
    let mut client = Client::start();
    let text = "class A { next() { return this; } }\nclass B { two(a) { return new A().next().next(); } }\n";
    let mut buffer = open_large(&mut client, text);
    assert_eq!(client.codes(&buffer), [""; 0]);
    client.replace(&mut buffer, "return this;", "return new Object();");
    assert_eq!(publications(&mut client, &buffer), [["E0401"]]);
    client.replace(&mut buffer, "new Object()", "new A()");
    assert_eq!(publications(&mut client, &buffer), [[""; 0]]);
    client.replace(&mut buffer, "class A {", "class Other {");
    let found = Value::from(client.diagnostics(&buffer));
    assert_eq!((strings(&found, "code"), lines(&found)), (vec!["E0201".to_owned()], vec![0]));
}

#[test]
fn the_default_typing_takes_the_place_of_a_draft_s() {
    let mut client = Client::start();
    let mut buffer = open_large(&mut client, PETS);
    let warning = client.codes(&buffer);
    assert_eq!(warning.len(), 1);
    client.replace(&mut buffer, "owner.call(new Dog())", "owner");
    assert_eq!(publications(&mut client, &buffer), [warning, Vec::new()]);
    assert!(client.hover(&buffer, "|call(pet)").starts_with("Owner.call: (Cat) -> Cat"));
}

#[test]
fn a_draft_waits_for_a_neighbour_that_the_edit_needs() {
    let mut client = Client::start();
    client.folder.write("near.fgj", "class Near { }").unwrap();
    let mut buffer = open_large(&mut client, "class A { make() { return new A(); } }\n");
    assert_eq!(client.codes(&buffer), [""; 0]);
    client.replace(&mut buffer, "new A()", "new Near()");
    assert_eq!(publications(&mut client, &buffer), [[""; 0]]);
    client.replace(&mut buffer, "new Near()", "new Near().make()");
    assert_eq!(publications(&mut client, &buffer), [["E0401"]]);
}
