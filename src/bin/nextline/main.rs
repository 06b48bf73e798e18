//! The command line: the page's engine, for batches and scripts.

mod arguments;
mod commands;
mod input;
mod text;

use std::process::ExitCode;

use clap::Parser;

/// Why a command did not finish.
enum Refusal {
    /// Bad input, or no line possible.
    Input(String),
    Usage(String),
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Input(error.to_string())
    }
}

fn main() -> ExitCode {
    let (status, message) = match commands::run(arguments::Command::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Refusal::Input(message)) => (1, message),
        Err(Refusal::Usage(message)) => (2, message),
    };
    message.lines().for_each(|line| eprintln!("error: {}", text::printable(line)));
    ExitCode::from(status)
}
