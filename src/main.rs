fn main() -> std::process::ExitCode {
    ptct::cli::main()
}
