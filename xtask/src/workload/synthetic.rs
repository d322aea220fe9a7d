//! The workloads that each stress one thing.

use super::balanced;
use super::library::{self, Language};
use crate::Result;

const LIST: &str = "class List<A extends Object> extends Object { A head; \
                    List<A> add(A a) { return this; } A get() { return this.head; } }\n";
const PAIR: &str =
    "class Pair<X extends Object, Y extends Object> extends Object { X fst; Y snd; }\n";

const NATURALS: &str = "\
class Nat {
  Nat add(Nat n) { return n; }
  Nat fib() { return this; }
  Nat fibNext() { return new Succ(this); }
  Nat odd() { return this; }
  Nat flip() { return new Succ(this); }
}
class Succ extends Nat {
  Nat pred;
  Nat add(Nat n) { return this.pred.add(new Succ(n)); }
  Nat fib() { return this.pred.fibNext(); }
  Nat fibNext() { return this.pred.fib().add(this.fib()); }
  Nat odd() { return this.pred.odd().flip(); }
  Nat flip() { return this.pred; }
}
";

/// A class on one line, whose last member is `method`.
pub fn class(name: &str, method: &str, body: &str) -> String {
    format!("class {name} extends Object {{ {method} {{ return {body}; }} }}\n")
}

pub fn chain(calls: usize) -> String {
    LIST.to_owned() + &class("Use", "m(a)", &format!("a{}.get()", ".add(this)".repeat(calls)))
}

pub fn wide(calls: usize) -> String {
    let params: Vec<String> = (0..calls).map(|i| format!("x{i}")).collect();
    let calls: Vec<String> = params.iter().map(|param| format!("{param}.neg()")).collect();
    let body = balanced(&calls, &mut |fst, snd| format!("new Pair({fst}, {snd})"));
    let numbers =
        ["Int", "Real"].map(|name| class(name, &format!("{name} neg()"), "this")).concat();
    [PAIR, &numbers, &class("Use", &format!("m({})", params.join(", ")), &body)].concat()
}

pub fn demands(count: usize) -> String {
    let callee = |i| class(&format!("G{i}"), &format!("m{i}(a)"), "a.add(this).get()");
    let caller = |i| {
        class(
            &format!("U{i}"),
            &format!("List<Object> l; u{i}()"),
            &format!("new G{i}().m{i}(this.l)"),
        )
    };
    [LIST.to_owned()]
        .into_iter()
        .chain((0..count).map(callee))
        .chain((0..count).map(caller))
        .collect()
}

pub fn layers(count: usize) -> String {
    let layer = |i: usize| {
        let body = match i.checked_sub(1).map(|below| format!("new L{below}().m{below}")) {
            None => "new Pair(a, b)".to_owned(),
            Some(below) => format!("new Pair({below}(b, a).snd, {below}(b, this).fst)"),
        };
        class(&format!("L{i}"), &format!("m{i}(a, b)"), &body)
    };
    [PAIR.to_owned()].into_iter().chain((0..count).map(layer)).collect()
}

pub fn layers_in_ocaml(count: usize) -> String {
    let layer = |i: usize| match i.checked_sub(1) {
        None => "let m0 a b = (a, b)\n".to_owned(),
        Some(below) => format!("let m{i} a b = (snd (m{below} b a), fst (m{below} b ()))\n"),
    };
    (0..count).map(layer).collect()
}

pub fn fibonacci(n: usize) -> String {
    format!("{NATURALS}{}\n", parity_of_fibonacci(n))
}

/// The recursion is deep, so it runs on a thread with a large stack.
pub fn fibonacci_in_java(n: usize) -> Result<String> {
    let classes =
        library::with_program(NATURALS, |program| library::print(program, Language::Java))?;
    let print = format!("System.out.println({}.getClass().getName())", parity_of_fibonacci(n));
    let thread = format!("new Thread(null, () -> {print}, \"run\", 1L << 31)");
    Ok(format!(
        "{classes}class Main {{ public static void main(String[] a) {{ {thread}.start(); }} }}\n"
    ))
}

const PIPELINE: &str = include_str!("pipeline.java");

pub fn pipeline(millions: usize) -> String {
    format!("{PIPELINE}Pipeline.sum({millions}000000)\n")
}

pub fn pipeline_in_java(millions: usize) -> String {
    let print = format!("System.out.println(Pipeline.sum({millions}000000))");
    format!("{PIPELINE}class Main {{ public static void main(String[] a) {{ {print}; }} }}\n")
}

fn parity_of_fibonacci(n: usize) -> String {
    format!("{}new Nat(){}.fib().odd()", "new Succ(".repeat(n), ")".repeat(n))
}
