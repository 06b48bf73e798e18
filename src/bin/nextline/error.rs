//! Why a command did not finish, which decides the exit status.

pub enum CommandError {
    /// The input is bad, or no line is possible. The exit status is 1.
    Input(String),
    /// The usage is bad. The exit status is 2.
    Usage(String),
}

impl CommandError {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }
}

impl<E: std::error::Error> From<E> for CommandError {
    fn from(error: E) -> Self {
        Self::Input(error.to_string())
    }
}
