//! Why a worker stopped before it answered.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum WorkerLost {
    #[error("It ran out of memory.")]
    OutOfMemory,
    #[error("Its program could not be loaded. Check the connection.")]
    NotLoaded,
    /// The message says what went wrong, and where in the code.
    #[error("That is a fault in Nextline, and not in your files. Please report it with these words: {message}")]
    Fault { message: String },
}

impl WorkerLost {
    pub fn fault(message: impl Into<String>) -> Self {
        Self::Fault { message: message.into() }
    }
}
