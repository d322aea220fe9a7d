//! The current text of each file: the editor's if it is open, and otherwise the disk's.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use fgj_ide::{Names, Symbol};
use fgj_source::{SourceFile, has_extension};
use gen_lsp_types::Uri;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Disk;
use crate::document::Document;
use crate::uri::{path_of, uri_near, uri_of};

/// A document, and what has been worked out from it alone.
pub(crate) struct File {
    pub document: Document,
    /// The path without symbolic links, which is the same however the file is named.
    pub identity: Option<PathBuf>,
    /// Only an open document has one, and only if the editor counts.
    pub version: Option<i32>,
    pub names: OnceCell<Names>,
    symbols: OnceCell<Vec<Symbol>>,
}

impl File {
    pub fn names(&self) -> &Names {
        self.names.get_or_init(|| Names::of_text(&self.document.name(), &self.document.text))
    }

    pub fn symbols(&self) -> &[Symbol] {
        self.symbols.get_or_init(|| fgj_ide::outline(&self.document.name(), &self.document.text))
    }

    pub fn is_same_as(&self, other: &File) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }
}

pub(crate) struct Workspace<'d> {
    disk: &'d dyn Disk,
    /// The folders that the editor has open.
    pub roots: Vec<Uri>,
    /// By URI.
    open: BTreeMap<String, Rc<File>>,
    read: RefCell<FxHashMap<PathBuf, (SystemTime, Rc<File>)>>,
}

impl<'d> Workspace<'d> {
    pub fn new(disk: &'d dyn Disk) -> Self {
        Self { disk, roots: Vec::new(), open: BTreeMap::new(), read: RefCell::default() }
    }

    pub fn set(&mut self, document: Document, version: Option<i32>) -> Rc<File> {
        let file = self.new_file(document, version);
        self.open.insert(file.document.uri.to_string(), Rc::clone(&file));
        file
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(&uri.0);
    }

    /// Forgets what was read, as a file can change twice within one tick of its clock.
    pub fn forget(&self, uri: &Uri) {
        let identity = path_of(uri).map(|path| self.identity(&path));
        self.read.borrow_mut().retain(|_, (_, file)| file.identity != identity);
    }

    pub fn all_open(&self) -> impl Iterator<Item = &Rc<File>> {
        self.open.values()
    }

    pub fn is_open(&self, file: &File) -> bool {
        self.open.contains_key(&file.document.uri.0)
    }

    /// The open document of a URI, in any spelling.
    pub fn opened(&self, uri: &Uri) -> Option<Rc<File>> {
        self.open.get(&uri.0).cloned().or_else(|| self.opened_at(&path_of(uri)?))
    }

    fn opened_at(&self, path: &Path) -> Option<Rc<File>> {
        let identity = Some(self.identity(path));
        self.all_open().find(|file| file.identity == identity).cloned()
    }

    pub fn file(&self, path: &Path) -> Option<Rc<File>> {
        if let Some(file) = self.opened_at(path) {
            return Some(file);
        }
        let (modified, mut read) = (self.disk.modified(path)?, self.read.borrow_mut());
        if read.get(path).is_none_or(|(when, _)| *when != modified) {
            let file = self.new_file(Document::new(self.uri_of(path), self.disk.read(path)?), None);
            read.insert(path.to_owned(), (modified, file));
        }
        Some(Rc::clone(&read[path].1))
    }

    /// The files of a directory that end so, saved or not, in the order of their names. Hidden ones
    /// are left out.
    pub fn sources_in(&self, directory: &Path, extension: &str) -> Vec<Rc<File>> {
        let open = self.all_open().filter_map(|open| open.document.path.clone());
        let mut paths = self.disk.entries(directory);
        paths.extend(open.filter(|path| path.parent() == Some(directory)));
        paths.retain(|path| has_extension(path, extension) && !is_hidden(path));
        paths.sort();
        without_repeats(paths.iter().filter_map(|path| self.file(path)))
    }

    /// The roots and all directories below them, each once and the shallowest first.
    pub fn directories(&self) -> impl Iterator<Item = PathBuf> {
        let mut pending: std::collections::VecDeque<_> =
            self.roots.iter().filter_map(path_of).collect();
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let mut rest = std::iter::from_fn(|| pending.pop_front());
            let next = rest.find(|directory| seen.insert(self.identity(directory)))?;
            let is_directory =
                |path: &PathBuf| !is_hidden(path) && self.disk.modified(path).is_none();
            pending.extend(self.disk.entries(&next).into_iter().filter(is_directory));
            Some(next)
        })
    }

    /// A copy of one of the library's files, which an editor can open.
    pub fn library_copy(&self, source: &SourceFile) -> Option<Rc<File>> {
        let path =
            source.name.split('/').fold(self.disk.library()?.to_owned(), |path, s| path.join(s));
        self.disk.keep(&path, &source.text).then(|| self.file(&path))?
    }

    /// The name in the library of the file that this is a copy of, such as `std/List.fgj`.
    pub fn library_name(&self, file: &File) -> Option<String> {
        let library = self.identity(self.disk.library()?);
        let name = file.identity.as_ref()?.strip_prefix(library).ok()?;
        Some(name.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"))
    }

    fn new_file(&self, document: Document, version: Option<i32>) -> Rc<File> {
        let identity = document.path.as_deref().map(|path| self.identity(path));
        Rc::new(File {
            document,
            identity,
            version,
            names: OnceCell::new(),
            symbols: OnceCell::new(),
        })
    }

    /// A file that is not saved yet has the identity that it will have then.
    fn identity(&self, path: &Path) -> PathBuf {
        let existing =
            |above| Some(self.disk.canonical(above)?.join(path.strip_prefix(above).ok()?));
        path.ancestors().find_map(existing).unwrap_or_else(|| path.to_owned())
    }

    /// Spells as much of the path as it can in the way that the editor does.
    fn uri_of(&self, path: &Path) -> Uri {
        let known = self.all_open().map(|file| &file.document.uri).chain(&self.roots);
        let nearest =
            known.filter_map(|near| uri_near(path, near)).max_by_key(|&(shared, _)| shared);
        nearest.map_or_else(|| uri_of(path), |(_, uri)| uri)
    }
}

pub(crate) fn without_repeats(files: impl IntoIterator<Item = Rc<File>>) -> Vec<Rc<File>> {
    let mut seen = FxHashSet::default();
    let is_new = |file: &Rc<File>| file.identity.clone().is_none_or(|path| seen.insert(path));
    files.into_iter().filter(is_new).collect()
}

/// Without `..`, as an editor would name it.
pub(crate) fn normal(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut normal, component| {
        match component {
            Component::ParentDir => drop(normal.pop()),
            _ => normal.push(component),
        }
        normal
    })
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
