pub mod gcd;
pub mod place;
pub mod ideal;
pub mod order;
