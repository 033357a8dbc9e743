//! The five sockets of a kernel.

use std::path::Path;
use std::sync::mpsc as blocking;
use std::time::Duration;

use jupyter_protocol::ConnectionInfo;
use jupyter_zmq_client as zmq;
use serde_json::json;
use tokio::sync::mpsc;
use zeromq::{SocketRecv, SocketSend};

use super::messages::{Outgoing, Request, kernel_info};
use super::worker::Worker;
use crate::control::Control;
use crate::shell::Session;
use crate::syntax::{Diagnostic, Result};

/// Messages that may wait for the sockets before the worker has to.
const BACKLOG: usize = 64;
/// Time for the last replies to leave before the process ends.
const LINGER: Duration = Duration::from_millis(100);

pub fn serve(file: &Path, session: Session) -> Result<()> {
    let failed =
        |error: &dyn std::fmt::Display| Diagnostic::new(format!("cannot serve {}: {error}", file.display()));
    let info: ConnectionInfo = serde_json::from_slice(&std::fs::read(file).map_err(|error| failed(&error))?)
        .map_err(|error| failed(&error))?;
    if !info.key.is_empty() && info.signature_scheme != "hmac-sha256" {
        return Err(failed(&format!("the signature scheme {} is not supported", info.signature_scheme)));
    }
    let (control, on_signal) = (session.control().clone(), session.control().clone());
    ctrlc::set_handler(move || on_signal.interrupt()).map_err(|error| failed(&error))?;

    let ((requests, inbox), (outbox, outgoing)) = (blocking::channel(), mpsc::channel(BACKLOG));
    std::thread::Builder::new()
        .spawn(move || Worker::new(session, inbox, outbox).run())
        .map_err(|error| failed(&error))?;
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| failed(&error))?;
    runtime.block_on(relay(&info, &control, &requests, outgoing)).map_err(|error| failed(&error))
}

/// Returns at a request to shut down. A send fails only if its client has gone, which is no concern of others.
async fn relay(
    info: &ConnectionInfo,
    control: &Control,
    requests: &blocking::Sender<Request>,
    mut outgoing: mpsc::Receiver<Outgoing>,
) -> zmq::Result<()> {
    let id = jupyter_protocol::JupyterMessage::from(jupyter_protocol::Status::starting()).header.session;
    let mut heartbeat = zmq::create_kernel_heartbeat_connection(info).await?;
    let mut broadcasts = zmq::create_kernel_iopub_connection(info, &id).await?;
    let mut shell = zmq::create_kernel_shell_connection(info, &id).await?;
    let mut urgent = zmq::create_kernel_control_connection(info, &id).await?;
    let _input = zmq::create_kernel_stdin_connection(info, &id).await?;
    tokio::spawn(async move {
        loop {
            if let Ok(ping) = heartbeat.socket.recv().await {
                let _ = heartbeat.socket.send(ping).await;
            }
        }
    });

    let mut orphaned = std::pin::pin!(launcher_dies());
    loop {
        let (request, connection) = tokio::select! {
            request = Request::receive(&mut urgent) => (request, &mut urgent),
            request = Request::receive(&mut shell) => match request.kind() {
                "shutdown_request" | "interrupt_request" => (request, &mut shell),
                _ => {
                    let _ = requests.send(request);
                    continue;
                }
            },
            () = &mut orphaned => return Ok(()),
            Some(message) = outgoing.recv() => {
                let _ = match message {
                    Outgoing::Shell(message) => shell.send(message).await,
                    Outgoing::Broadcast(message) => broadcasts.send(message).await,
                };
                continue;
            }
        };
        let content = match request.kind() {
            "kernel_info_request" => kernel_info(),
            "interrupt_request" | "shutdown_request" => {
                control.interrupt();
                json!({ "restart": request.content["restart"].as_bool().unwrap_or(false) })
            }
            kind => super::worker::unsupported(kind),
        };
        let _ = broadcasts.send(request.status("busy")).await;
        let _ = connection.send(request.reply(content)).await;
        let _ = broadcasts.send(request.status("idle")).await;
        if request.kind() == "shutdown_request" {
            tokio::time::sleep(LINGER).await;
            return Ok(());
        }
    }
}

/// Ends if Jupyter started this kernel and has died without shutting it down.
async fn launcher_dies() {
    #[cfg(unix)]
    if std::env::var_os("JPY_PARENT_PID").is_some() {
        let launcher = std::os::unix::process::parent_id();
        while std::os::unix::process::parent_id() == launcher {
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        return;
    }
    std::future::pending().await
}
