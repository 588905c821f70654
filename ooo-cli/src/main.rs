//! The `ooo` command.

fn main() -> std::process::ExitCode {
    ooo_cli::main()
}
