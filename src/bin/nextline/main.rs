//! The command line: the page's engine, for batches and scripts.

mod arguments;
mod commands;
mod error;
mod input;
mod text;

use std::process::ExitCode;

use clap::Parser;

use error::CommandError;

fn main() -> ExitCode {
    let (status, message) = match commands::run(arguments::Command::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(CommandError::Input(message)) => (1, message),
        Err(CommandError::Usage(message)) => (2, message),
    };
    message.lines().for_each(|line| eprintln!("error: {}", text::printable(line)));
    ExitCode::from(status)
}
