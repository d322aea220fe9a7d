//! What the machine knows about a class: the size of its objects, and its method table. Each lambda
//! is like a class of its own, whose fields are the variables that it captures.

use fgj_types::{ClassId, MethodId, Native, Program};
use index_vec::{IndexVec, index_vec};

use super::code::{Address, Routine};

/// The first word of an object: where its class's layout starts in [`Layouts::words`].
pub(super) type Header = u32;

const CLASS: usize = 0;
const SIZE: usize = 1;
const METHODS: usize = 2;

/// A gap is the index of an interface's method in a class that does not implement it.
type Table = Vec<Option<MethodId>>;

pub(super) struct Layouts {
    /// For each layout its class, the words that follow the header of one of its objects, and the
    /// address of the method at each index.
    words: Vec<u32>,
    /// Where each layout starts: the classes' in their order, and then the lambdas'.
    starts: Vec<Header>,
    tables: IndexVec<ClassId, Table>,
    /// Only a method whose calls may reach another has an index.
    indices: IndexVec<MethodId, Option<u32>>,
    natives: [Header; 4],
}

impl Layouts {
    /// The tables hold routines until [`Layouts::link`].
    pub(super) fn new(program: &Program) -> Self {
        let mut layouts = Self {
            words: Vec::new(),
            starts: Vec::new(),
            tables: index_vec![Table::new(); program.classes.len()],
            indices: index_vec![None; program.methods.len()],
            natives: [0; 4],
        };
        layouts.index_methods_of_classes(program);
        layouts.index_methods_of_interfaces(program);
        for (id, class) in program.classes.iter_enumerated() {
            let size = match class.native {
                Some(Native::Int | Native::Double) => 2,
                Some(Native::Bool | Native::String) => 1,
                None => class.inherited_fields + class.fields.len() as u32,
            };
            layouts.add(id, size, MethodId::raw);
        }
        layouts.natives =
            [Native::Bool, Native::Int, Native::Double, Native::String].map(|native| {
                program.natives.get(&native).map_or(Header::MAX, |&class| layouts.header(class))
            });
        layouts
    }

    /// A class's table starts as its superclass's does.
    fn index_methods_of_classes(&mut self, program: &Program) {
        let mut is_overridden = index_vec![false; program.methods.len()];
        let overridden = program.methods.iter().flat_map(|method| method.overrides);
        for &method in
            overridden.chain(program.classes.iter().flat_map(|class| &class.lambda_method))
        {
            is_overridden[method] = true;
        }
        let mut downwards: Vec<ClassId> =
            program.classes.indices().filter(|&c| !program.is_interface(c)).collect();
        downwards.sort_by_key(|&class| program[class].depth);
        for class in downwards {
            let mut table =
                program.parent(class).map_or_else(Table::new, |p| self.tables[p].clone());
            for &method in program[class].methods {
                let inherited =
                    program[method].overrides.iter().find_map(|&above| self.indices[above]);
                if inherited.is_none() && is_overridden[method] {
                    table.push(None);
                } else if inherited.is_none() {
                    continue;
                }
                let index = inherited.unwrap_or(table.len() as u32 - 1);
                table[index as usize] = Some(method);
                self.indices[method] = is_overridden[method].then_some(index);
            }
            self.tables[class] = table;
        }
    }

    /// An interface's methods get indices beyond the tables of all that is below it.
    fn index_methods_of_interfaces(&mut self, program: &Program) {
        let mut below = index_vec![Vec::new(); program.classes.len()];
        for (id, class) in program.classes.iter_enumerated() {
            let above = class.all_interfaces.iter().filter_map(|ty| Some(ty.as_class()?.0));
            above
                .chain(program.is_interface(id).then_some(id))
                .for_each(|above| below[above].push(id));
        }
        for (interface, below) in below.iter_enumerated().filter(|(_, below)| !below.is_empty()) {
            let first = below.iter().map(|&class| self.tables[class].len()).max().unwrap_or(0);
            let is_virtual =
                |&&method: &&MethodId| !program[method].is_static && !program[method].is_private;
            for (index, &method) in
                (first..).zip(program[interface].methods.iter().filter(is_virtual))
            {
                self.indices[method] = Some(index as u32);
                for &class in below {
                    self.tables[class].resize(index, None);
                    self.tables[class]
                        .push(program.find_method(class, program[method].name.symbol));
                }
            }
        }
    }

    fn add(&mut self, class: ClassId, size: u32, routine: impl Fn(MethodId) -> Routine) -> Header {
        let header = self.words.len() as Header;
        self.starts.push(header);
        self.words.extend([class.raw(), size]);
        self.words.extend(self.tables[class].iter().map(|method| method.map_or(0, &routine)));
        header
    }

    /// The layout of a lambda of this class, whose abstract method is `body`.
    pub(super) fn add_lambda(
        &mut self,
        program: &Program,
        class: ClassId,
        captures: u32,
        body: Routine,
    ) -> Header {
        let name = |method: MethodId| program[method].name.symbol;
        let implemented = program[class].lambda_method.map(name);
        self.add(class, captures, |method| {
            if Some(name(method)) == implemented { body } else { method.raw() }
        })
    }

    /// Replaces each routine in the tables by its address.
    pub(super) fn link(&mut self, entries: &[Address]) {
        let mut end = self.words.len();
        for start in self.starts.iter().rev().map(|&start| start as usize) {
            self.words[start + METHODS..end]
                .iter_mut()
                .for_each(|word| *word = entries[*word as usize]);
            end = start;
        }
    }

    pub(super) fn header(&self, class: ClassId) -> Header {
        self.starts[class.index()]
    }

    /// The index at which a call of this method finds its code, unless that is always its own.
    pub(super) fn index(&self, method: MethodId) -> Option<u32> {
        self.indices[method]
    }

    pub(super) fn class(&self, header: Header) -> ClassId {
        ClassId::from_raw(self.words[header as usize + CLASS])
    }

    pub(super) fn is_lambda(&self, header: Header) -> bool {
        header != self.header(self.class(header))
    }

    #[inline]
    pub(super) fn size(&self, header: Header) -> usize {
        self.words[header as usize + SIZE] as usize
    }

    #[inline]
    pub(super) fn method(&self, header: Header, index: u32) -> Address {
        self.words[header as usize + METHODS + index as usize]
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
