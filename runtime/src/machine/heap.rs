//! The heap: objects side by side in one array of words, under Cheney's copying collector.
//!
//! An object is a header and then its fields. A `Bool` has 0 or 1 in their place, an `Int` or a
//! `Double` its two halves, and a `String` its position in a list of texts.

use std::mem;
use std::rc::Rc;

use fgj_source::limits;
use fgj_types::{ClassId, Native};

use super::code::Constant;
use super::layout::{Header, Layouts};
use crate::natives::{Primitive, Text};

/// The position of an object's header. It holds until the next collection.
pub(super) type Value = u32;

const WORD: usize = size_of::<u32>();

/// Set in the header of an object that was copied. The other bits are then the copy's position.
const MOVED: u32 = 1 << 31;

/// Words allocated between two collections: at least what fits a cache, and at most 256 MiB.
const ALLOWANCE: (usize, usize) = (1 << 17, 1 << 26);

/// The live data has outgrown [`limits::LIVE_DATA`].
pub(super) struct Full;

pub(super) struct Heap<'h> {
    layouts: &'h Layouts,
    words: Vec<u32>,
    /// The other semispace, kept so that its pages need not be asked for again.
    spare: Vec<u32>,
    texts: Vec<Rc<Text>>,
    pub(super) constants: Vec<Value>,
    /// `false` and `true`
    bools: [Value; 2],
    /// The number of words at which to collect. New texts bring it nearer.
    threshold: usize,
}

impl<'h> Heap<'h> {
    pub(super) fn new(layouts: &'h Layouts, constants: &[Constant]) -> Self {
        let mut heap = Self {
            layouts,
            words: Vec::new(),
            spare: Vec::new(),
            texts: Vec::new(),
            constants: Vec::new(),
            bools: [0; 2],
            threshold: ALLOWANCE.0,
        };
        // Without `Bool` any two values will do, and `Object`'s layout is the first.
        heap.bools = [0, 1].map(|bit| match layouts.native(Native::Bool) {
            Header::MAX => heap.object(0, &[]),
            header => heap.object(header, &[bit]),
        });
        for constant in constants {
            let value = match constant {
                Constant::Primitive(primitive) => heap.store(primitive.clone()),
                &Constant::Object(header) => heap.object(header, &[]),
            };
            heap.constants.push(value);
        }
        heap
    }

    #[inline(always)]
    pub(super) fn object(&mut self, header: Header, fields: &[u32]) -> Value {
        append(&mut self.words, header, fields)
    }

    #[inline(always)]
    pub(super) fn store(&mut self, primitive: Primitive) -> Value {
        let header = self.layouts.native(primitive.native());
        let halves = |bits: u64| [bits as u32, (bits >> 32) as u32];
        match primitive {
            Primitive::Bool(value) => self.bools[usize::from(value)],
            Primitive::Int(value) => self.object(header, &halves(value.cast_unsigned())),
            Primitive::Double(value) => self.object(header, &halves(value.to_bits())),
            Primitive::String(text) => {
                self.threshold = self.threshold.saturating_sub(words_of(&text));
                self.texts.push(text);
                self.object(header, &[self.texts.len() as u32 - 1])
            }
        }
    }

    #[inline(always)]
    pub(super) fn header(&self, value: Value) -> Header {
        self.words[value as usize]
    }

    pub(super) fn class(&self, value: Value) -> ClassId {
        self.layouts.class(self.header(value))
    }

    #[inline(always)]
    pub(super) fn field(&self, value: Value, field: u32) -> Value {
        self.words[value as usize + 1 + field as usize]
    }

    pub(super) fn fields(&self, value: Value) -> &[Value] {
        &self.words[value as usize + 1..][..self.layouts.size(self.header(value))]
    }

    #[inline(always)]
    pub(super) fn is_true(&self, value: Value) -> bool {
        value == self.bools[1]
    }

    #[inline(always)]
    pub(super) fn int(&self, value: Value) -> Option<i64> {
        (self.header(value) == self.layouts.native(Native::Int))
            .then(|| self.bits(value).cast_signed())
    }

    #[inline(always)]
    fn bits(&self, value: Value) -> u64 {
        u64::from(self.field(value, 0)) | u64::from(self.field(value, 1)) << 32
    }

    pub(super) fn primitive(&self, value: Value) -> Option<Primitive> {
        let is = |native| self.header(value) == self.layouts.native(native);
        if is(Native::Bool) {
            Some(Primitive::Bool(self.is_true(value)))
        } else if is(Native::Double) {
            Some(Primitive::Double(f64::from_bits(self.bits(value))))
        } else if is(Native::String) {
            Some(Primitive::String(self.texts[self.field(value, 0) as usize].clone()))
        } else {
            self.int(value).map(Primitive::Int)
        }
    }

    #[inline(always)]
    pub(super) fn wants_collection(&self) -> bool {
        self.words.len() >= self.threshold
    }

    /// Keeps what the stack and the constants reach, and points them to where it is now.
    #[inline(never)]
    pub(super) fn collect(&mut self, stack: &mut [Value]) -> Result<(), Full> {
        let layouts = self.layouts;
        let (from, to) = (&mut self.words[..], &mut self.spare);
        for root in self.bools.iter_mut().chain(&mut self.constants).chain(&mut *stack) {
            *root = evacuate(layouts, from, to, *root);
        }
        let old_texts = mem::take(&mut self.texts);
        let mut scanned = 0;
        while let Some(&header) = to.get(scanned) {
            let fields = scanned + 1..scanned + 1 + layouts.size(header);
            scanned = fields.end;
            if !layouts.is_native(header) {
                for field in fields {
                    to[field] = evacuate(layouts, from, to, to[field]);
                }
            } else if header == layouts.native(Native::String) {
                self.texts.push(old_texts[to[fields.start] as usize].clone());
                to[fields.start] = self.texts.len() as u32 - 1;
            }
        }
        mem::swap(&mut self.words, &mut self.spare);
        self.spare.clear();

        let live = self.words.len()
            + stack.len()
            + self.texts.iter().map(|text| words_of(text)).sum::<usize>();
        // An allowance in proportion to the live data keeps the cost of a word constant.
        self.threshold = self.words.len() + (2 * live).clamp(ALLOWANCE.0, ALLOWANCE.1);
        if live * WORD > limits::LIVE_DATA { Err(Full) } else { Ok(()) }
    }
}

/// With a rough allowance for the text's own bookkeeping.
fn words_of(text: &Text) -> usize {
    text.utf8.len() / WORD + 20
}

#[inline(always)]
fn append(words: &mut Vec<u32>, header: Header, fields: &[u32]) -> Value {
    let value = words.len() as Value;
    // Most objects are too small to be worth a call to `memcpy`.
    match *fields {
        [a] => words.extend_from_slice(&[header, a]),
        [a, b] => words.extend_from_slice(&[header, a, b]),
        _ => {
            words.push(header);
            words.extend_from_slice(fields);
        }
    }
    value
}

/// The copy of an object in `to`, made now unless it was made before.
#[inline(always)]
fn evacuate(layouts: &Layouts, from: &mut [u32], to: &mut Vec<u32>, value: Value) -> Value {
    let start = value as usize;
    let header = from[start];
    if header & MOVED != 0 {
        return header & !MOVED;
    }
    let copy = append(to, header, &from[start + 1..][..layouts.size(header)]);
    from[start] = copy | MOVED;
    copy
}
