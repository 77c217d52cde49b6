//! The `agm` program.

fn main() -> std::process::ExitCode {
    agm::run(std::env::args_os())
}
