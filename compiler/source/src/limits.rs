//! The sizes past which the compiler stops and says so.

use std::time::Duration;

/// Bytes in one source file.
pub const FILE_SIZE: usize = 64 << 20;

/// How deep expressions and written types may nest. A stage may recurse this deep, as the driver
/// runs it on a stack of [`STACK_SIZE`].
pub const NESTING: u32 = 250_000;

/// Superclasses above one class.
pub const HIERARCHY_DEPTH: u32 = 2_000;

/// Names in one type, were it written out.
pub const TYPE_SIZE: u32 = 1_000_000;

/// Bytes of annotations that a printed completion adds to its source.
pub const COMPLETION_SIZE: usize = 16 << 20;

/// Diagnostics reported in one run. The rest are only counted.
pub const DIAGNOSTICS: usize = 100;

/// How long inference may take, unless the user says otherwise.
pub const TIMEOUT: Duration = Duration::from_secs(60);

/// Bytes of memory in use. The command looks now and then, so this leaves room below 2 GB.
pub const MEMORY: usize = 1_700 << 20;

/// Calls under way in a running program. Tail calls don't count.
pub const CALL_DEPTH: usize = 10_000_000;

/// How deep in a term the small-step reducer looks for a redex.
pub const TERM_DEPTH: usize = 1_500_000;

/// Bytes that a running program can still reach.
pub const LIVE_DATA: usize = 512 << 20;

/// Bytes in a value or a term, written out.
pub const PRINTED_VALUE: usize = 256 << 20;

/// Bytes of stack. Only the part that a program touches takes up memory.
pub const STACK_SIZE: usize = 1 << 30;
