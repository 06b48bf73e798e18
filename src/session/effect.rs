//! All that a session asks its host to do.

use super::{Job, Ticket};
use crate::blob::File;
use crate::params::Link;

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Starts a job, whose events go to the session under this ticket.
    Start(Ticket, Box<Job>),
    /// Asks a search to end with its best line so far.
    Stop(Ticket),
    /// Drops a job. The session passes over any event that it still sends.
    Cancel(Ticket),
    /// Writes the present entry of the browser's history, or adds one. Without a link, the address stays as it is.
    WriteAddress {
        key: Option<String>,
        link: Option<Box<Link>>,
        is_new_step: bool,
    },
    Download(File),
    /// Ends whatever the reader is doing, and gives its memory back.
    RestartReader,
    /// Asks the browser not to evict the saved work.
    AskForPersistence,
    ReloadWithoutLink,
}
