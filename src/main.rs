fn main() -> std::process::ExitCode {
    robostep::main()
}
