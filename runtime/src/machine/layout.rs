//! What the machine knows about a class: the size of its objects, and its method table.

use std::ops::Range;

use fgj_types::{ClassId, MethodId, Native, Program};
use index_vec::{IndexVec, index_vec};

use super::code::Address;
use crate::natives::native_classes;

/// The first word of an object: where its class's layout starts in [`Layouts::words`].
pub(super) type Header = u32;

const CLASS: usize = 0;
const SIZE: usize = 1;
const METHODS: usize = 2;

pub(super) struct Layouts {
    /// For each class its number, the words that follow the header of one of its objects, and the
    /// address of the method in each slot.
    words: Vec<u32>,
    pub(super) headers: IndexVec<ClassId, Header>,
    /// Only a method that overrides or is overridden has a slot.
    pub(super) slots: IndexVec<MethodId, Option<u32>>,
    pub(super) is_overridden: IndexVec<MethodId, bool>,
    natives: [Header; 4],
}

impl Layouts {
    /// The tables hold the numbers of methods until [`Layouts::link`].
    pub(super) fn new(program: &Program) -> Self {
        let mut layouts = Self {
            words: Vec::new(),
            headers: index_vec![0; program.classes.len()],
            slots: index_vec![None; program.methods.len()],
            is_overridden: index_vec![false; program.methods.len()],
            natives: [0; 4],
        };
        for overridden in program.methods.iter().filter_map(|method| method.overridden()) {
            layouts.is_overridden[overridden] = true;
        }
        let mut downwards: Vec<ClassId> = program.classes.indices().collect();
        downwards.sort_by_key(|&class| program[class].depth);
        let mut tables = index_vec![0..0; program.classes.len()];
        for class in downwards {
            let inherited = program.parent(class).map_or(0..0, |parent| tables[parent].clone());
            tables[class] = layouts.add(program, class, inherited);
        }
        layouts.natives = native_classes(program).map(|class| match class {
            ClassId::OBJECT => Header::MAX,
            class => layouts.headers[class],
        });
        layouts
    }

    /// Lays out a class, given where its superclass's table is, and returns where its own is.
    fn add(&mut self, program: &Program, id: ClassId, inherited: Range<usize>) -> Range<usize> {
        let class = &program[id];
        let size = match class.native {
            Some(Native::Int | Native::Double) => 2,
            Some(Native::Bool | Native::String) => 1,
            None => class.inherited_fields + class.fields.len() as u32,
        };
        self.headers[id] = self.words.len() as Header;
        self.words.extend([id.raw(), size]);
        let table = self.words.len();
        self.words.extend_from_within(inherited);
        for &method in class.methods {
            if let Some(slot) =
                program[method].overridden().and_then(|overridden| self.slots[overridden])
            {
                self.slots[method] = Some(slot);
                self.words[table + slot as usize] = method.raw();
            } else if self.is_overridden[method] {
                self.slots[method] = Some((self.words.len() - table) as u32);
                self.words.push(method.raw());
            }
        }
        table..self.words.len()
    }

    /// Replaces each method in the tables by its address.
    pub(super) fn link(&mut self, entries: &IndexVec<MethodId, Address>) {
        let mut starts = self.headers.raw.clone();
        starts.sort_unstable();
        let mut end = self.words.len();
        for start in starts.into_iter().rev().map(|start| start as usize) {
            for word in &mut self.words[start + METHODS..end] {
                *word = entries[MethodId::from_raw(*word)];
            }
            end = start;
        }
    }

    pub(super) fn class(&self, header: Header) -> ClassId {
        ClassId::from_raw(self.words[header as usize + CLASS])
    }

    #[inline]
    pub(super) fn size(&self, header: Header) -> usize {
        self.words[header as usize + SIZE] as usize
    }

    #[inline]
    pub(super) fn method(&self, header: Header, slot: u32) -> Address {
        self.words[header as usize + METHODS + slot as usize]
    }

    /// If the class is not imported, this is the header of no object.
    #[inline]
    pub(super) fn native(&self, native: Native) -> Header {
        self.natives[native as usize]
    }

    #[inline]
    pub(super) fn is_native(&self, header: Header) -> bool {
        self.natives.contains(&header)
    }
}
