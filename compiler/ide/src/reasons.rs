//! Why a method has its signature.

use std::rc::Rc;

use fgj_driver::{Options, Why};
use fgj_source::{Budget, Diagnostic};
use fgj_types::MethodId;

use crate::Analysis;

impl Analysis<'_> {
    /// What `fgj why` says, which is worked out once. It fails if an error leaves the method
    /// without a type, or if the budget ends.
    pub fn why(&self, method: MethodId, budget: Budget) -> Result<Rc<Why>, Diagnostic> {
        if let Some(known) = self.explained.borrow().get(&method) {
            return Ok(Rc::clone(known));
        }
        let options = Options { strict: self.strict, budget, ..Options::default() };
        let why = Rc::new(self.compilation.why(method, options)?);
        self.explained.borrow_mut().insert(method, Rc::clone(&why));
        Ok(why)
    }
}
