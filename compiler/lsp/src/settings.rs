//! What the user may set in the editor.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fgj_source::Budget;
use serde::Deserialize;
use serde_json::Value;

use crate::Options;

/// The key that the settings stand under in the editor.
pub(crate) const SECTION: &str = "fgj";

/// How long inference runs unless the settings say otherwise. Requests wait behind it.
const TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Settings {
    pub strict: bool,
    pub type_argument_hints: bool,
    timeout: Duration,
    longest_timeout: Duration,
}

/// A setting that is left out keeps its value.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Changes {
    type_argument_hints: Option<bool>,
    strict: Option<bool>,
    /// In seconds.
    timeout: Option<f64>,
}

impl Settings {
    pub fn new(Options { strict, timeout: longest_timeout }: Options) -> Self {
        let timeout = longest_timeout.min(TIMEOUT);
        Self { strict, type_argument_hints: false, timeout, longest_timeout }
    }

    /// The changes may stand under [`SECTION`], or by themselves.
    pub fn changed(self, changes: &Value) -> serde_json::Result<Self> {
        let changes = changes.get(SECTION).unwrap_or(changes);
        // Lua can't tell an empty object from an empty list.
        let is_empty = changes.is_null() || changes.as_array().is_some_and(Vec::is_empty);
        let changes = if is_empty { Changes::default() } else { Changes::deserialize(changes)? };
        let timeout = changes.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Self {
            strict: changes.strict.unwrap_or(self.strict),
            type_argument_hints: changes.type_argument_hints.unwrap_or(self.type_argument_hints),
            timeout: timeout.unwrap_or(self.timeout).min(self.longest_timeout),
            ..self
        })
    }

    /// Does `work` with the options that these settings stand for. See [`Self::spend`].
    pub fn analyse<T>(
        self,
        is_unwanted: &dyn Fn() -> bool,
        work: impl FnOnce(fgj_driver::Options) -> T,
    ) -> T {
        let strict = self.strict;
        self.spend(is_unwanted, |budget| {
            work(fgj_driver::Options { strict, budget, ..<_>::default() })
        })
    }

    /// Does `work` on a budget that ends at the timeout, or as soon as the work `is_unwanted`.
    pub fn spend<T>(self, is_unwanted: &dyn Fn() -> bool, work: impl FnOnce(Budget) -> T) -> T {
        let cancelled = AtomicBool::new(false);
        let watch = |_: &str| {
            cancelled.fetch_or(is_unwanted(), Ordering::Relaxed);
        };
        let deadline = Instant::now().checked_add(self.timeout);
        work(Budget {
            deadline,
            cancelled: Some(&cancelled),
            progress: Some(&watch),
            ..<_>::default()
        })
    }
}
