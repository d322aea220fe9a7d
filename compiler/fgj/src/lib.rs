//! Featherweight Generic Java with global type inference.
