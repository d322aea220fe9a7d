//! Evaluation: the small-step reducer, the machine and the native methods.
