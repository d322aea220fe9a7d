//! Every command copes with deep nesting, and stops at a limit with exit 4 and a short message.

use fgj_testsuite::{Answer, Shell};

const DEPTH: usize = 100_000;

const CLASSES: &str = "
    class A { me() { return this; } id(x) { return x; } }
    class Wrap { Object inner; }
    class Box<X> { X item; }
    class Pair<X, Y> { X fst; Y snd; }
";

const COMMANDS: [&str; 10] = [
    "infer",
    "infer --all",
    "check --format json",
    "verify",
    "run",
    "run --typed --fuel 3",
    "run --trace --fuel 3",
    "strip",
    "erase",
    "java -o java",
];

fn run(command: &str, program: &str) -> Answer {
    let shell = Shell::new().unwrap();
    shell.write("input.fgj", program).unwrap();
    let answer = shell.run(&format!("fgj {command} input.fgj")).unwrap();
    assert!(answer.stderr.len() < 10_000, "fgj {command} says too much");
    answer
}

fn nest(open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(DEPTH), close.repeat(DEPTH))
}

/// The main expression is well typed and has this value, and every command can deal with it.
fn works(main: &str, value: &str) {
    let program = format!("{CLASSES}{main}");
    let completion = run("infer", &program).success().unwrap();
    assert!(run("run", &program).success().unwrap().trim_end() == value);
    for command in COMMANDS.iter().filter(|command| !["infer", "run"].contains(command)) {
        let answer = run(command, if *command == "verify" { &completion } else { &program });
        let ran_out = command.contains("--fuel") && answer.status == 4;
        let beyond_java = answer.status == 4 && answer.stderr.contains("L0505");
        assert!(answer.status == 0 || ran_out || beyond_java, "fgj {command}: {}", answer.stderr);
    }
}

#[test]
fn nested_objects() {
    let object = nest("new Wrap(", "new A()", ")");
    works(&object, &object);
}

#[test]
fn nested_arguments() {
    works(&nest("new A().id(", "new A()", ")"), "new A()");
}

#[test]
fn a_chain_of_calls_in_casts_and_parentheses() {
    works(&nest("((A) ", "new A()", ").me()"), "new A()");
}

#[test]
fn nested_conditionals() {
    works(&nest("false ? 1 : ", "2", ""), "2");
}

#[test]
fn a_nested_type() {
    let ty = nest("Box<", "A", ">");
    works(&format!("class Deep {{ {ty} f; get() {{ return this.f; }} }} new A()"), "new A()");
}

#[test]
fn an_error_at_the_bottom_is_a_short_one() {
    let answer = run("check", &format!("{CLASSES}{}", nest("new Wrap(", "new A().inner", ")")));
    assert_eq!(answer.status, 1);
    assert!(answer.stderr.contains(&format!("input.fgj:6:{}", 9 * DEPTH + 9)), "{answer}");
}

#[test]
fn nesting_past_the_limit_stops_every_command() {
    for command in COMMANDS {
        let answer = run(command, &"(".repeat(3 * DEPTH));
        assert!(answer.status == 4 && answer.to_string().contains("L0101"), "{command}: {answer}");
    }
}

#[test]
fn types_that_double_forty_times_stop_every_command_that_infers() {
    let next = |n| format!("p{}(x) {{ return this.p{n}(this.p{n}(x)); }}\n", n + 1);
    let methods: String = (0..40).map(next).collect();
    let program = format!("{CLASSES} class D {{ p0(x) {{ return new Pair(x, x); }} {methods} }}");
    for command in COMMANDS.iter().filter(|command| !["verify", "strip"].contains(command)) {
        let answer = run(command, &program);
        assert!(answer.status == 4 && answer.to_string().contains("L0002"), "{command}: {answer}");
    }
}

#[test]
fn a_completion_may_be_too_large_to_print_and_still_run() {
    let object = nest("new Box(", "new A()", ")");
    let program = format!("{CLASSES}{object}");
    assert!(run("run", &program).success().unwrap().trim_end() == object);
    let answer = run("infer", &program);
    assert!(answer.status == 4 && answer.stdout.is_empty() && answer.stderr.contains("L0103"));
}
