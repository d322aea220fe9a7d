//! Short lists, of which the solver makes several for each expression.

use smallvec::{Array, SmallVec};

/// The same as `collect`, which for a `SmallVec` is not inlined and takes some sixty instructions to
/// get started. Most of these lists have fewer than three items.
#[inline]
pub(crate) fn few<A: Array>(items: impl IntoIterator<Item = A::Item>) -> SmallVec<A> {
    let mut list = SmallVec::new();
    items.into_iter().for_each(|item| list.push(item));
    list
}
