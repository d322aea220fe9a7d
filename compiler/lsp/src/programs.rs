//! Which files make up the program that an open file belongs to.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use fgj_driver::{Bump, Compilation};
use fgj_source::{Code, Sources};
use fgj_syntax::Ident;
use rustc_hash::FxHashSet;

use crate::workspace::{File, Workspace};

/// Names the files of a program, one path a line. A directory stands for its `.fgj` files.
const LIST: &str = "fgj.files";

#[derive(Default)]
pub(crate) struct Found {
    /// In the order that the compiler gets them.
    pub files: Vec<Rc<File>>,
    /// One for each line of the list that leads to no file.
    pub warnings: Vec<String>,
}

pub(crate) fn program_of(file: &Rc<File>, workspace: &mut Workspace) -> Found {
    let unlisted = |files| Found { files, warnings: Vec::new() };
    let Some(directory) = file.document.path.as_deref().and_then(Path::parent) else {
        return unlisted(vec![Rc::clone(file)]);
    };
    let names_file = |found: &Found| found.files.iter().any(|other| Rc::ptr_eq(other, file));
    let list = directory.ancestors().filter_map(|above| listed(above, workspace)).find(names_file);
    list.unwrap_or_else(|| unlisted(connected(file, workspace.sources_in(directory))))
}

fn listed(directory: &Path, workspace: &mut Workspace) -> Option<Found> {
    let list = workspace.file(&directory.join(LIST))?;
    let lines = list.document.text.split(['\r', '\n']).map(str::trim);
    let mut found = Found::default();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let path = normal(&directory.join(line));
        let files = workspace.file(&path).map_or_else(|| workspace.sources_in(&path), |f| vec![f]);
        if files.is_empty() {
            found.warnings.push(format!(
                "`{line}` in {} is neither a readable file nor a directory of `.fgj` files",
                directory.join(LIST).display()
            ));
        }
        found.files.extend(files);
    }
    let mut seen = FxHashSet::default();
    found.files.retain(|file| seen.insert(Rc::as_ptr(file)));
    Some(found)
}

/// Without `..`, so that it equals the path of the same file in the editor.
fn normal(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut normal, component| {
        match component {
            Component::ParentDir => drop(normal.pop()),
            _ => normal.push(component),
        }
        normal
    })
}

/// `file`, and the neighbours that it needs or that need it. What is needed is found first, so
/// that a file's own classes are never crowded out.
fn connected(file: &Rc<File>, mut neighbours: Vec<Rc<File>>) -> Vec<Rc<File>> {
    neighbours.retain(|other| !Rc::ptr_eq(other, file));
    let mut program = vec![Rc::clone(file)];
    let mut whole = if neighbours.is_empty() { Summary::default() } else { summary(file).clone() };
    loop {
        neighbours.retain(|other| !whole.clashes_with(summary(other)));
        let find =
            |test: &dyn Fn(&Summary) -> bool| neighbours.iter().position(|n| test(summary(n)));
        let next = find(&|other| !whole.needed_classes.is_disjoint(&other.classes))
            .or_else(|| find(&|other| !whole.needed_members.is_disjoint(&other.members)))
            .or_else(|| find(&|other| !other.needed_classes.is_disjoint(&whole.classes)));
        let Some(next) = next.map(|position| neighbours.remove(position)) else { break };
        whole.add(summary(&next));
        program.push(next);
    }
    program.sort_by(|a, b| a.document.path.cmp(&b.document.path));
    program
}

/// The names that some files declare, and those that they use without declaring.
#[derive(Clone, Default)]
pub(crate) struct Summary {
    classes: FxHashSet<String>,
    members: FxHashSet<String>,
    needed_classes: FxHashSet<String>,
    needed_members: FxHashSet<String>,
    has_main: bool,
}

fn summary(file: &File) -> &Summary {
    file.summary.get_or_init(|| Summary::of(&file.document.text))
}

impl Summary {
    fn of(text: &str) -> Self {
        let (arena, mut sources) = (Bump::new(), Sources::default());
        sources.add("", text);
        let Compilation { sources, resolved } = Compilation::new(&arena, sources, <_>::default());
        let text = |name: Ident| sources.text(name.span).to_owned();
        let unknown = |code| {
            let errors = resolved.diagnostics.iter().filter(move |error| error.code == code);
            errors.map(|error| sources.text(error.labels[0].span).to_owned())
        };
        let classes = || resolved.files.iter().flat_map(|file| file.classes);
        let fields = classes().flat_map(|class| class.fields()).map(|field| field.name);
        let methods = classes().flat_map(|class| class.methods()).map(|method| method.name);
        Self {
            classes: classes().map(|class| text(class.header.name)).collect(),
            members: fields.chain(methods).map(text).collect(),
            needed_classes: unknown(Code::UnknownClass).collect(),
            needed_members: unknown(Code::UnknownMember).collect(),
            has_main: resolved.program.main.is_some(),
        }
    }

    fn clashes_with(&self, other: &Self) -> bool {
        self.has_main && other.has_main || !self.classes.is_disjoint(&other.classes)
    }

    fn add(&mut self, other: &Self) {
        self.classes.extend(other.classes.iter().cloned());
        self.members.extend(other.members.iter().cloned());
        self.needed_classes.extend(other.needed_classes.iter().cloned());
        self.needed_members.extend(other.needed_members.iter().cloned());
        self.needed_classes.retain(|class| !self.classes.contains(class));
        self.needed_members.retain(|member| !self.members.contains(member));
        self.has_main |= other.has_main;
    }
}
