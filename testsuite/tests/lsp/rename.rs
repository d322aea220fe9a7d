//! Renaming, and the names that it refuses.

use serde_json::json;

use crate::client::Client;
use crate::features::PAIR;

#[test]
fn a_method_takes_its_family_and_its_calls_along_and_no_namesake() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    let wanted = PAIR.replace("speak", "größer").replace("Radio { größer", "Radio { speak");
    let wanted = wanted.replace("snd.größer", "snd.speak");
    assert_eq!(client.renamed(&buffer, "fst.sp|eak", "größer"), Ok(wanted));
    let name = client.ask_at("prepareRename", &buffer, "fst.sp|eak");
    assert_eq!(buffer.slice(&name), "speak");
}

#[test]
fn every_other_kind_of_name_can_be_renamed() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    for (marked, old, new) in [
        ("new P|air", "Pair", "P"),
        ("(|größe", "größe", "x"),
        ("|Y snd", "Y", "Second"),
        ("Object |name", "name", "id"),
    ] {
        assert_eq!(client.renamed(&buffer, marked, new), Ok(PAIR.replace(old, new)));
    }
}

#[test]
fn a_renaming_reaches_files_that_are_not_open() {
    let mut client = Client::start();
    client.folder.write("main.fgj", "new Cat().purr()").unwrap();
    let cat = client.open("cat.fgj", "class Cat { purr() { return this; } }");
    let changes = &client.rename(&cat, "p|urr", "hiss")["result"]["changes"];
    let range =
        json!({ "start": { "line": 0, "character": 10 }, "end": { "line": 0, "character": 14 } });
    assert_eq!(changes[client.uri("main.fgj")], json!([{ "range": range, "newText": "hiss" }]));
}

#[test]
fn a_name_that_would_change_a_meaning_is_refused() {
    let text = "import std.Comparable;
class Dog { bark() { return this; } sit(where, how) { return where; } }
class Puppy extends Dog { yap() { return this; } }
class Cat { speak() { return this; } }
class Home<X> { Cat cat; hear(pet) { return pet.speak(); } }
class Age extends Comparable<Age> { compareTo(other) { return other.compareTo(this); } }";
    let mut client = Client::start();
    let buffer = client.open("a.fgj", &text.replace("Cat cat; ", "Cat cat; Dog dog; "));
    assert_eq!(client.codes(&buffer), [""; 0]);
    for (marked, name, why) in [
        ("b|ark", "speak", "the `speak` at a.fgj:5:58 would mean `Dog.speak`, and not `Cat.speak`"),
        ("y|ap", "bark", "it would be one with `Dog.bark`"),
        ("<|X>", "Cat", "would mean the type parameter `Cat`, and not the class `Cat`"),
        ("|how", "where", "with the name `where`, "),
        ("class |Puppy", "Cat", "with the name `Cat`, "),
        ("b|ark", "new", "with the name `new`, "),
        ("b|ark", "Dog bark", "`Dog bark` is not a name"),
        ("{ |compareTo", "compare", "`compareTo` has its name from the library"),
        ("cl|ass Dog", "x", "there is no name here"),
    ] {
        let refusal = client.renamed(&buffer, marked, name).unwrap_err();
        assert!(refusal.contains(why), "{marked} as {name}: {refusal}");
    }
}

#[test]
fn an_error_is_in_the_way_only_of_the_names_that_it_hides() {
    let mut client = Client::start();
    let text = PAIR.replace("a.speak();", "a.speak(;");
    let buffer = client.open("pair.fgj", &text);
    let refusal = client.renamed(&buffer, "fst.sp|eak", "talk").unwrap_err();
    assert_eq!(refusal, "an error leaves it open what `speak` means at pair.fgj:11:28");
    assert_eq!(client.renamed(&buffer, "p|urr", "hiss"), Ok(text.replace("purr", "hiss")));
}
