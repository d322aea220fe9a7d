//! The current text of each file: the editor's if it is open, and otherwise the disk's.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::Disk;
use crate::document::{Document, uri_of};
use crate::programs::Summary;

/// A document, and what has been worked out from it alone.
pub(crate) struct File {
    pub document: Document,
    pub summary: OnceCell<Summary>,
}

impl File {
    fn new(document: Document) -> Rc<Self> {
        Rc::new(Self { document, summary: OnceCell::new() })
    }
}

pub(crate) struct Open {
    pub file: Rc<File>,
    pub version: Option<i64>,
}

pub(crate) struct Workspace<'d> {
    disk: &'d dyn Disk,
    /// By URI.
    pub open: BTreeMap<String, Open>,
    read: FxHashMap<PathBuf, (SystemTime, Rc<File>)>,
}

impl<'d> Workspace<'d> {
    pub fn new(disk: &'d dyn Disk) -> Self {
        Self { disk, open: BTreeMap::new(), read: FxHashMap::default() }
    }

    pub fn set(&mut self, document: Document, version: Option<i64>) {
        self.open.insert(document.uri.clone(), Open { file: File::new(document), version });
    }

    pub fn file(&mut self, path: &Path) -> Option<Rc<File>> {
        let mut open = self.open.values().map(|open| &open.file);
        if let Some(file) = open.find(|file| file.document.path.as_deref() == Some(path)) {
            return Some(Rc::clone(file));
        }
        let modified = self.disk.modified(path)?;
        if self.read.get(path).is_none_or(|(when, _)| *when != modified) {
            let file = File::new(Document::new(uri_of(path), self.disk.read(path)?));
            self.read.insert(path.to_owned(), (modified, file));
        }
        Some(Rc::clone(&self.read[path].1))
    }

    /// The `.fgj` files of a directory, saved or not, in the order of their names.
    pub fn sources_in(&mut self, directory: &Path) -> Vec<Rc<File>> {
        let open = self.open.values().filter_map(|open| open.file.document.path.clone());
        let mut paths = self.disk.entries(directory);
        paths.extend(open.filter(|path| path.parent() == Some(directory)));
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "fgj"));
        paths.sort();
        paths.dedup();
        paths.iter().filter_map(|path| self.file(path)).collect()
    }
}
