//! Values as scripts: for agm itself, and for other systems.

pub mod save;
pub mod systems;
