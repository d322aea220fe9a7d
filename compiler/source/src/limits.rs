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

/// How long inference may take, unless the user says otherwise.
pub const TIMEOUT: Duration = Duration::from_secs(60);

/// Bytes of memory in use. The command looks now and then, so this leaves room below 2 GB.
pub const MEMORY: usize = 1_700 << 20;

/// Bytes of stack. Only the part that a program touches takes up memory.
pub const STACK_SIZE: usize = 1 << 30;
