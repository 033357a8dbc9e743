//! A Jupyter kernel whose cells are plain adjsh.
//!
//! `sockets` keeps the heartbeat and the control channel alive on one thread, whatever the session is doing.
//! `worker` takes the shell channel's requests in order on another.

mod connection;
mod history;
mod install;
mod messages;
mod outbox;
mod publisher;
mod signing;
mod sockets;
mod worker;
mod zeromq;

pub use install::{Place, install};
pub use sockets::serve;
