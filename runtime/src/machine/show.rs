//! A value of the machine in source syntax.

use std::fmt::Write;

use fgj_source::limits;
use fgj_types::Program;

use super::heap::Heap;
use super::value::Value;

/// `None` if the text would be too long, as a small value with shared parts can make it.
pub(super) fn show(program: &Program, heap: &Heap, mut value: Value) -> Option<String> {
    let mut text = String::new();
    // The objects whose parenthesis is open, each with the number of fields that were begun.
    let mut open: Vec<(Value, u32)> = Vec::new();
    while text.len() <= limits::PRINTED_VALUE {
        if let Some(primitive) = heap.primitive(value) {
            write!(text, "{}", primitive.literal()).ok()?;
        } else if heap.is_lambda(value) {
            text.push_str("<lambda>");
        } else {
            text.extend(["new ", program.class_name(heap.class(value)), "("]);
            open.push((value, 0));
        }
        value = loop {
            let Some((object, begun)) = open.last_mut() else { return Some(text) };
            if let Some(&field) = heap.fields(*object).get(*begun as usize) {
                text.push_str(if *begun == 0 { "" } else { ", " });
                *begun += 1;
                break field;
            }
            text.push(')');
            open.pop();
        };
    }
    None
}
