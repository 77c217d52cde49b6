//! Linear algebra over any exact field. The matrices that serve for fast linear combinations of long vectors of
//! residues are in `kernel/`.

pub mod echelon;
