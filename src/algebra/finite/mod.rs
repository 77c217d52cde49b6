pub mod default_modulus;
