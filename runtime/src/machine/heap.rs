//! The heap: objects side by side in one array of words, under Cheney's copying collector.
//!
//! An object is a header and then its fields. A large `Int` or a `Double` has its two halves in their
//! place, and a `String` its position in a list of texts.

use std::mem;
use std::rc::Rc;

use fgj_source::limits;
use fgj_term::{Primitive, Text};
use fgj_types::{ClassId, Native};

use super::code::Constant;
use super::layout::{Header, Layouts};
use super::value::{self, FALSE, TRUE, Value};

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
            threshold: ALLOWANCE.0,
        };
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
            Primitive::Bool(truth) => value::of_bool(truth),
            Primitive::Int(number) => value::of_int(number)
                .unwrap_or_else(|| self.object(header, &halves(number.cast_unsigned()))),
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
        match self.words.get(value as usize) {
            Some(&header) => header,
            None => self.header_of_immediate(value),
        }
    }

    #[cold]
    fn header_of_immediate(&self, value: Value) -> Header {
        self.layouts.native(if value::is_small_int(value) { Native::Int } else { Native::Bool })
    }

    pub(super) fn is_lambda(&self, value: Value) -> bool {
        self.layouts.is_lambda(self.header(value))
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
    pub(super) fn int(&self, value: Value) -> Option<i64> {
        let is_large = || self.header(value) == self.layouts.native(Native::Int);
        value::small_int(value).or_else(|| is_large().then(|| self.bits(value).cast_signed()))
    }

    #[inline(always)]
    pub(super) fn double(&self, value: Value) -> Option<f64> {
        (self.header(value) == self.layouts.native(Native::Double))
            .then(|| f64::from_bits(self.bits(value)))
    }

    #[inline(always)]
    fn bits(&self, value: Value) -> u64 {
        u64::from(self.field(value, 0)) | u64::from(self.field(value, 1)) << 32
    }

    pub(super) fn primitive(&self, value: Value) -> Option<Primitive> {
        if let FALSE | TRUE = value {
            Some(Primitive::Bool(value == TRUE))
        } else if self.header(value) == self.layouts.native(Native::String) {
            Some(Primitive::String(self.texts[self.field(value, 0) as usize].clone()))
        } else {
            self.int(value)
                .map(Primitive::Int)
                .or_else(|| self.double(value).map(Primitive::Double))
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
        for root in self.constants.iter_mut().chain(&mut *stack) {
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
    text.as_str().len() / WORD + 20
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
    let Some(&header) = from.get(start) else { return value };
    if header & MOVED != 0 {
        return header & !MOVED;
    }
    let copy = append(to, header, &from[start + 1..][..layouts.size(header)]);
    from[start] = copy | MOVED;
    copy
}
