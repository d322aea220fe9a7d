//! The analysed program that a query is about.

use fgj_driver::Typed;
use fgj_ide::Analysis;
use fgj_source::{Budget, Diagnostic};
use fgj_types::MethodId;

use crate::places::Places;

pub const NEVER_CANCELLED: &str = "the page cancels by ending the worker, not through the budget";

/// Each query is a method of this, in the file of its topic.
pub struct Subject<'s, 'a> {
    pub analysis: &'s Analysis<'a>,
    pub places: &'s Places<'s>,
    pub budget: Budget<'s>,
}

impl<'a> Subject<'_, 'a> {
    /// The typing that the checker has accepted.
    pub fn typed(&self) -> Result<&Typed<'a>, Vec<Diagnostic>> {
        let analysis = self.analysis;
        if analysis.has_error() { Err(analysis.diagnostics.clone()) } else { Ok(&analysis.typed) }
    }

    pub fn method_named(&self, name: &str) -> Result<MethodId, Vec<Diagnostic>> {
        self.analysis.compilation.method_named(name).map_err(|why| vec![why])
    }
}
