//! Inserts annotations into source text, and strips them from it.
