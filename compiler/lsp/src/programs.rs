//! Which files make up the program that an open file belongs to.

use std::path::Path;
use std::rc::Rc;

use fgj_ide::{Cancelled, Names, Snapshot};
use fgj_source::{FileId, Sources, has_extension};

use crate::workspace::{File, Workspace, normal, without_repeats};

/// Names the files of a program, one path a line.
const LIST: &str = "fgj.files";

/// One version of a program.
pub(crate) struct Analysed {
    /// The user's, in the order that the compiler got them.
    pub files: Vec<(FileId, Rc<File>)>,
    pub snapshot: Snapshot,
}

impl Analysed {
    pub fn new(files: Vec<Rc<File>>, options: fgj_driver::Options) -> Result<Self, Cancelled> {
        Self::of(files, |sources| Snapshot::new(sources, options))
    }

    /// A [draft](crate::drafts) of a later version.
    pub fn draft(
        &self,
        files: Vec<Rc<File>>,
        options: fgj_driver::Options,
    ) -> Result<Self, Cancelled> {
        Self::of(files, |sources| self.snapshot.draft(sources, options))
    }

    fn of(
        files: Vec<Rc<File>>,
        analyse: impl FnOnce(Sources) -> Result<Snapshot, Cancelled>,
    ) -> Result<Self, Cancelled> {
        let mut sources = Sources::default();
        let add = |file: Rc<File>| (sources.add(file.document.name(), &file.document.text), file);
        let files = files.into_iter().map(add).collect();
        Ok(Self { files, snapshot: analyse(sources)? })
    }

    /// The analysis of a file by itself tells which neighbours it needs, so it is parsed only once.
    pub fn tell_names(&self) {
        if let [(_, file)] = &self.files[..] {
            file.names.get_or_init(|| self.snapshot.with(|it| Names::of(&it.compilation)));
        }
    }

    /// The program that imports one file of the library, of which `copy` should have the text.
    pub fn of_library(copy: Rc<File>, name: &str) -> Result<Self, Cancelled> {
        let class = name.rsplit_once('.').map_or(name, |(stem, _)| stem).replace('/', ".");
        let mut sources = Sources::default();
        sources.add("", format!("import {class};"));
        let snapshot = Snapshot::new(sources, <_>::default())?;
        let id = snapshot.with(|analysis| {
            let sources = analysis.sources();
            sources
                .ids()
                .find(|&id| sources[id].name == name && sources[id].text == copy.document.text)
        });
        Ok(Self { files: Vec::from_iter(id.map(|id| (id, copy))), snapshot })
    }

    pub fn is_of(&self, files: &[Rc<File>]) -> bool {
        self.files.iter().map(|(_, file)| Rc::as_ptr(file)).eq(files.iter().map(Rc::as_ptr))
    }

    pub fn file(&self, id: FileId) -> Option<&Rc<File>> {
        self.files.iter().find(|(known, _)| *known == id).map(|(_, file)| file)
    }

    pub fn id_of(&self, file: &Rc<File>) -> Option<FileId> {
        self.files.iter().find(|(_, known)| Rc::ptr_eq(known, file)).map(|&(id, _)| id)
    }
}

#[derive(Default)]
pub(crate) struct Found {
    pub files: Vec<Rc<File>>,
    /// One for each line of the list that leads to no file.
    pub warnings: Vec<String>,
}

pub(crate) fn program_of(file: &Rc<File>, workspace: &Workspace) -> Found {
    let unlisted = |files| Found { files, warnings: Vec::new() };
    let path = file.document.path.as_deref();
    let Some((path, directory)) = path.zip(path.and_then(Path::parent)) else {
        return unlisted(vec![Rc::clone(file)]);
    };
    let with_file = |mut found: Found| {
        *found.files.iter_mut().find(|other| other.is_same_as(file))? = Rc::clone(file);
        Some(found)
    };
    let mut lists = directory.ancestors().filter_map(|above| listed(above, workspace));
    lists.find_map(with_file).unwrap_or_else(|| {
        let extension = if has_extension(path, "java") { "java" } else { "fgj" };
        unlisted(connected(file, workspace.sources_in(directory, extension)))
    })
}

fn listed(directory: &Path, workspace: &Workspace) -> Option<Found> {
    let list = workspace.file(&directory.join(LIST))?;
    let lines = list.document.text.split(['\r', '\n']).map(str::trim);
    let (mut all, mut warnings) = (Vec::new(), Vec::new());
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let path = normal(&directory.join(line));
        let inside =
            |extension| Some(workspace.sources_in(&path, extension)).filter(|f| !f.is_empty());
        let file = workspace.file(&path).map(|file| vec![file]);
        match file.or_else(|| inside("fgj")).or_else(|| inside("java")) {
            Some(files) => all.extend(files),
            None => warnings.push(format!(
                "`{line}` in {} is neither a readable file nor a directory of sources",
                directory.join(LIST).display()
            )),
        }
    }
    Some(Found { files: without_repeats(all), warnings })
}

/// `file`, and the neighbours that it needs or that need it. What is needed is found first, so
/// that a file's own classes are never crowded out.
fn connected(file: &Rc<File>, mut neighbours: Vec<Rc<File>>) -> Vec<Rc<File>> {
    neighbours.retain(|other| !other.is_same_as(file));
    let mut program = vec![Rc::clone(file)];
    let mut whole = if neighbours.is_empty() { Names::default() } else { file.names().clone() };
    loop {
        neighbours.retain(|other| !whole.clashes_with(other.names()));
        let find = |test: &dyn Fn(&Names) -> bool| neighbours.iter().position(|n| test(n.names()));
        let next = find(&|other| whole.needs_a_class_of(other))
            .or_else(|| find(&|other| whole.needs_a_member_of(other)))
            .or_else(|| find(&|other| other.needs_a_class_of(&whole)));
        let Some(next) = next.map(|position| neighbours.remove(position)) else { break };
        whole.add(next.names());
        program.push(next);
    }
    program.sort_by(|a, b| a.document.path.cmp(&b.document.path));
    program
}
