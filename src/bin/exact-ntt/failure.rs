//! The ways in which the command ends early, and the exit status of each.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

/// The result of a step of the command.
pub type Result<T> = std::result::Result<T, Failure>;

/// Why the command ends before it has printed a result.
pub enum Failure {
    /// The input was refused.
    Refused(String),
    /// The result could not be written.
    Output(io::Error),
    /// The call was wrong, or asked for help or the version.
    Usage(clap::Error),
}

impl Failure {
    pub fn refused(cause: impl Display) -> Self {
        Self::Refused(cause.to_string())
    }

    /// Says what happened, and returns the exit status.
    pub fn report(self) -> ExitCode {
        let message = match self {
            Self::Refused(message) => message,
            // The reader has all that it wants, as `head` does.
            Self::Output(error) if error.kind() == ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Output(error) => format!("cannot write the result: {error}"),
            Self::Usage(usage) => {
                return match usage.print() {
                    _ if usage.use_stderr() => ExitCode::from(2),
                    Ok(()) => ExitCode::SUCCESS,
                    Err(error) => Self::Output(error).report(),
                };
            }
        };
        // With standard error gone too, the status is all that can be told.
        let _ = writeln!(io::stderr(), "error: {message}");
        ExitCode::FAILURE
    }
}

impl From<exact_ntt::Error> for Failure {
    fn from(error: exact_ntt::Error) -> Self {
        Self::refused(error)
    }
}

impl From<crate::read::Refusal> for Failure {
    fn from(refusal: crate::read::Refusal) -> Self {
        Self::refused(refusal)
    }
}
