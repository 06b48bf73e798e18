//! The address bar, and links that cannot apply yet.

use crate::params::Link;
use crate::session::Address;

pub struct Linking {
    /// Returns whether an address is on the page's own site, so that fetching it tells no one else of the visit.
    pub is_on_this_site: fn(&str) -> bool,
    /// The address that the visit started with.
    pub first_address: Address,
    pub awaited: Option<Awaited>,
    /// A link that names no city. Its lines and stations are for the next one that the user adds.
    pub loose: Option<Link>,
    /// The key and the link that the address bar stands for.
    pub written: (Option<String>, Link),
    /// Whether the next address is a new entry of the browser's history.
    pub is_new_step: bool,
}

/// A link that was made with files that are not loaded, until they are or the user goes on without them.
#[derive(Clone, Debug, PartialEq)]
pub struct Awaited {
    pub link: Link,
    /// The key of the user's own record that the page wrote the address for, and that is no longer saved.
    pub lost_record: Option<String>,
}

impl Default for Linking {
    fn default() -> Self {
        let (first_address, awaited, loose, written, is_new_step) = Default::default();
        Self { is_on_this_site: |_| false, first_address, awaited, loose, written, is_new_step }
    }
}
