//! The model of `javac`'s inference against `javac`, on random expressions over `Generic.java`.
//!
//! Each expression is well typed with the right type arguments, and has none of them.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;
use fgj_testsuite::{Result, Shell, ensure, is_installed};

use crate::print;
use Type::*;

const METHODS: usize = 800;

#[derive(Clone, PartialEq)]
enum Type {
    Plain(&'static str),
    Boxed(Box<Type>),
    List(Box<Type>),
    Function(Box<[Type; 2]>),
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Plain(name) => f.write_str(name),
            Boxed(item) => write!(f, "Box<{item}>"),
            List(item) => write!(f, "List<{item}>"),
            Function(parts) => write!(f, "Function<{}, {}>", parts[0], parts[1]),
        }
    }
}

fn boxed(item: &Type) -> Type {
    Boxed(item.clone().into())
}

fn list(item: &Type) -> Type {
    List(item.clone().into())
}

fn function(from: &Type, to: &Type) -> Type {
    Function([from.clone(), to.clone()].into())
}

struct Generator {
    random: Rng,
    /// The variable at position `n` is called `xn`.
    variables: Vec<Type>,
    /// How much deeper an expression may nest.
    depth: u32,
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        match self.random.u8(..if depth == 0 { 5 } else { 9 }) {
            plain @ 0..5 => Plain(["Integer", "String", "Animal", "Cat", "Pet"][plain as usize]),
            5 => boxed(&self.ty(depth - 1)),
            6 | 7 => list(&self.ty(depth - 1)),
            _ => function(&self.ty(depth - 1), &self.ty(depth - 1)),
        }
    }

    fn method(&mut self, number: usize) -> String {
        let (result, local) = (self.ty(2), self.ty(1));
        (self.variables, self.depth) = (Vec::new(), 2);
        let mut body = String::new();
        if self.random.u8(..3) == 0 {
            // In its own value a local takes its name, and can't be used.
            self.variables.push(Plain("Nothing"));
            body = format!("var x0 = {}; ", self.expr(&local));
            self.variables[0] = local;
        }
        self.depth = self.random.u32(3..=5);
        format!(
            "  static {result} m{number}(boolean c) {{ {body}return {}; }}\n",
            self.expr(&result)
        )
    }

    fn lambda(&mut self, params: &[&Type], result: &Type) -> String {
        let outer = self.variables.len();
        self.variables.extend(params.iter().copied().cloned());
        let names: Vec<_> = (outer..self.variables.len()).map(|at| format!("x{at}")).collect();
        let body = self.expr(result);
        self.variables.truncate(outer);
        format!("({}) -> {body}", names.join(", "))
    }

    fn receiver(&mut self, ty: &Type) -> String {
        format!("({})", self.expr(ty))
    }

    fn expr(&mut self, ty: &Type) -> String {
        let fitting = (0..self.variables.len()).filter(|&at| self.variables[at] == *ty);
        let variable = self.random.choice(fitting.collect::<Vec<_>>());
        if let Some(position) = variable.filter(|_| self.random.bool()) {
            return format!("x{position}");
        }
        let (depth, other) = (self.depth, self.ty(1));
        self.depth = depth.saturating_sub(1);
        let text = match self.random.u8(..if self.depth == 0 { 1 } else { 4 }) {
            0 => self.simplest(ty),
            1 => self.of_its_kind(ty, &other),
            _ => self.of_any_type(ty, &other),
        };
        self.depth = depth;
        text
    }

    fn simplest(&mut self, ty: &Type) -> String {
        match (ty, self.random.bool()) {
            (Plain("Integer"), _) => "1".to_owned(),
            (Plain("String"), _) => "\"s\"".to_owned(),
            (Plain("Cat"), _) | (Plain(_), true) => "new Cat()".to_owned(),
            (Plain(_), false) => "new Dog()".to_owned(),
            (Boxed(item), _) => format!("new Box<>({})", self.expr(item)),
            (List(_), true) => "new Nil<>()".to_owned(),
            (List(_), false) => "Do.empty()".to_owned(),
            (Function(parts), _) => self.lambda(&[&parts[0]], &parts[1]),
        }
    }

    fn of_its_kind(&mut self, ty: &Type, other: &Type) -> String {
        match (ty, self.random.u8(..3)) {
            (Plain("Integer"), 0) => format!("{}.age()", self.receiver(&Plain("Pet"))),
            (Plain("Integer"), 1) => format!("{}.size()", self.receiver(&list(other))),
            (Plain("Integer"), _) => format!("{} * 2", self.receiver(ty)),
            (Plain("String"), _) => format!("{}.name()", self.receiver(&Plain("Animal"))),
            (Plain("Pet"), _) => self.expr(&Plain("Cat")),
            (Plain(_), _) => format!("Do.best({}, {})", self.expr(ty), self.expr(ty)),
            (Boxed(item), 0) => format!("{}.with({})", self.receiver(ty), self.expr(item)),
            (Boxed(item), 1) => {
                format!("{}.map({})", self.receiver(&boxed(other)), self.lambda(&[other], item))
            }
            (Boxed(_), _) => {
                format!("{}.bind({})", self.receiver(&boxed(other)), self.lambda(&[other], ty))
            }
            (List(item), 0) => format!("new Cons<>({}, {})", self.expr(item), self.expr(ty)),
            (List(item), _) => format!("{}.add({})", self.receiver(ty), self.expr(item)),
            (Function(parts), _) => {
                let second = self.expr(&function(other, &parts[1]));
                format!("Do.compose({second}, {})", self.expr(&function(&parts[0], other)))
            }
        }
    }

    fn of_any_type(&mut self, ty: &Type, other: &Type) -> String {
        match self.random.u8(..9) {
            0 => format!("Do.id({})", self.expr(ty)),
            1 => format!("Do.pick({}, {})", self.expr(ty), self.expr(ty)),
            2 => format!("Do.get({})", self.lambda(&[], ty)),
            3 => format!("Do.call({}, {})", self.expr(&function(other, ty)), self.expr(other)),
            4 => format!("c ? {} : {}", self.receiver(ty), self.receiver(ty)),
            5 => format!("{}.item", self.receiver(&boxed(ty))),
            6 => format!("{}.or({})", self.receiver(&list(ty)), self.expr(ty)),
            7 => format!("{}.apply({})", self.receiver(&function(other, ty)), self.expr(other)),
            _ => {
                let (items, start) = (self.receiver(&list(other)), self.expr(ty));
                format!("{items}.fold({start}, {})", self.lambda(&[ty, other], ty))
            }
        }
    }
}

/// The lines in which `javac` finds an error, counted from 0.
fn refused_lines(text: &str) -> Result<BTreeSet<usize>> {
    let shell = Shell::new()?;
    shell.write("All.java", text)?;
    let answer =
        shell.run("javac -J-XX:TieredStopAtLevel=1 -XDrawDiagnostics -Xmaxerrs 100000 All.java")?;
    let line = |error: &str| {
        Some(error.strip_prefix("All.java:")?.split(':').next()?.parse::<usize>().ok()? - 1)
    };
    let lines: BTreeSet<_> = answer.stderr.lines().filter_map(line).collect();
    ensure!(lines.is_empty() == (answer.status == 0), "javac failed:\n{answer}");
    Ok(lines)
}

/// The model may write type arguments that are not needed, as it knows nothing of a wildcard that
/// `javac` infers. It must do so in at most one method of fifty.
#[test]
fn javac_accepts_the_result_and_needs_most_of_what_is_added() -> Result {
    if !is_installed("javac", &["-version"]) {
        return Ok(());
    }
    let seed = std::env::var("FGJ_SEED").map_or(Ok(0), |seed| seed.parse())?;
    let mut generator = Generator { random: Rng::with_seed(seed), variables: Vec::new(), depth: 0 };
    let methods: String = (0..METHODS).map(|number| generator.method(number)).collect();
    let source = format!("{}class All {{\n{methods}}}\n", include_str!("Generic.java"));
    let java = print(&["infer", "--java"], &source)?;

    let (lines, before) = (Vec::from_iter(java.lines()), refused_lines(&source)?);
    let refused: Vec<_> = refused_lines(&java)?.into_iter().map(|line| lines[line]).collect();
    ensure!(refused.is_empty(), "javac refuses:\n{}", refused.join("\n"));
    ensure!(
        (METHODS / 5..METHODS * 4 / 5).contains(&before.len()),
        "{} methods are no Java",
        before.len()
    );
    let changed = source.lines().zip(lines).enumerate().filter(|(_, (old, new))| old != new);
    let needless: Vec<_> =
        changed.filter(|(line, _)| !before.contains(line)).map(|(_, (_, new))| new).collect();
    ensure!(needless.len() <= METHODS / 50, "javac needs no change in:\n{}", needless.join("\n"));
    Ok(())
}
