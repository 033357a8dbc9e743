//! A Jupyter kernel whose cells are plain adjsh.
//!
//! `sockets` keeps the heartbeat and the control channel alive on one thread, whatever the session is doing.
//! `worker` takes the shell channel's requests in order on another.

mod history;
mod install;
mod messages;
mod publisher;
mod sockets;
mod worker;

pub use install::install;
pub use sockets::serve;
