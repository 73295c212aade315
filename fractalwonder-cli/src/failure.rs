//! Why the command stops, as one line and an exit code.

use std::process::ExitCode;

use clap::error::ErrorKind;
use fractalwonder_compute::RenderError;
use fractalwonder_core::SceneError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The user can mend it by asking for something else. Exits 2.
    #[error("{0}")]
    Input(String),
    /// The request was sound and the machine could not carry it out. Exits 1.
    #[error("{0}")]
    System(String),
}

impl Failure {
    /// Clap's complaint on one line. Requests for help or the version are answered here, and exit.
    pub fn from_usage(error: &clap::Error) -> Self {
        if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
            error.exit();
        }
        let text = error.render().to_string();
        let cause = text.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        let words: Vec<&str> = cause.flat_map(str::split_whitespace).skip(1).collect();
        Self::Input(words.join(" "))
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Self::Input(_)) { 2 } else { 1 })
    }
}

impl From<SceneError> for Failure {
    fn from(error: SceneError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<RenderError> for Failure {
    fn from(error: RenderError) -> Self {
        match error {
            RenderError::Write(_) | RenderError::Gpu(_) | RenderError::Cancelled => Self::System(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}
