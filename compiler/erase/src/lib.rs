//! Erasure from FGJ to FJ.
