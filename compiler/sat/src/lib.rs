//! Boolean satisfiability, for the hard cases of inference.
