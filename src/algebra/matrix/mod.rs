//! Linear algebra over any exact field. The kernel's matrices, for linear combinations of long vectors, are elsewhere.

pub mod echelon;
