//! Java sources for a checked FGJ program.
