use crate::debug::*;
pub enum Start {
    Picker(Project),
    Class(crate::grade::Syllabus),
    Program(Project, Vec<std::path::PathBuf>),
}
pub struct Options {
    pub theme: Option<String>,
    pub ascii: bool,
    pub no_mouse: bool,
}
pub fn show(_: Start, _: Launch, _: &Options) -> Result<(), String> {
    Err("the screen is not built yet".into())
}
pub fn restore_terminal() {}
pub fn picture(_: &Debugger, _: bool) -> String {
    String::new()
}
pub fn check_theme(_: &str) -> Result<(), String> {
    Ok(())
}
