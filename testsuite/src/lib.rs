//! Golden cases and property tests.
