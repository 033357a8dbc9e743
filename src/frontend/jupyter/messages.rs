//! Messages with their content as plain JSON.
//!
//! The protocol crate signs, verifies and frames them. Its typed contents would reject a request that lacks an
//! optional field, and that request would then never get its reply or its `idle`.

use jupyter_protocol::{Header, JupyterMessage, UnknownMessage};
use jupyter_zmq_client::{KernelShellConnection, RawMessage};
use serde_json::{Value as Json, json};
use zeromq::SocketRecv;

use crate::render::Rich;

pub struct Request {
    envelope: JupyterMessage,
    pub content: Json,
}

/// A message for a socket.
pub enum Outgoing {
    Shell(JupyterMessage),
    Broadcast(JupyterMessage),
}

impl Request {
    /// The next request that is well signed. Anything else is dropped without an answer, as the protocol asks.
    pub async fn receive(connection: &mut KernelShellConnection) -> Self {
        loop {
            let Ok(frames) = connection.socket.recv().await else { continue };
            let Ok(raw) = RawMessage::from_multipart(frames, &connection.mac) else { continue };
            let Ok(header) = serde_json::from_slice::<Header>(&raw.jparts[0]) else { continue };
            let blank = JupyterMessage::new(
                UnknownMessage { msg_type: header.msg_type.clone(), content: json!({}) },
                None,
            );
            let envelope = JupyterMessage { header, zmq_identities: raw.zmq_identities, ..blank };
            return Self { envelope, content: serde_json::from_slice(&raw.jparts[3]).unwrap_or_default() };
        }
    }

    pub fn kind(&self) -> &str {
        &self.envelope.header.msg_type
    }

    pub fn id(&self) -> &str {
        &self.envelope.header.msg_id
    }

    fn child(&self, kind: &str, content: Json) -> JupyterMessage {
        JupyterMessage::new(UnknownMessage { msg_type: kind.into(), content }, Some(&self.envelope))
    }

    /// The reply, with the status `ok` unless it has another.
    pub fn reply(&self, mut content: Json) -> JupyterMessage {
        if content["status"].is_null() {
            content["status"] = "ok".into();
        }
        self.child(&self.kind().replace("_request", "_reply"), content)
    }

    pub fn broadcast(&self, kind: &str, content: Json) -> JupyterMessage {
        self.child(kind, content).with_zmq_identities(vec![kind.to_owned().into()])
    }

    pub fn status(&self, state: &str) -> JupyterMessage {
        self.broadcast("status", json!({ "execution_state": state }))
    }

    pub fn code(&self) -> &str {
        self.content["code"].as_str().unwrap_or_default()
    }

    /// The cursor in bytes. The protocol counts code points.
    pub fn cursor(&self) -> usize {
        let points = self.content["cursor_pos"].as_u64().map_or(usize::MAX, |points| points as usize);
        self.code().char_indices().nth(points).map_or(self.code().len(), |(at, _)| at)
    }
}

pub fn bundle(Rich { text, markup }: Rich) -> Json {
    [("text/plain", text)].into_iter().chain(markup).collect()
}

pub fn kernel_info() -> Json {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "protocol_version": "5.3",
        "implementation": "adjsh",
        "implementation_version": version,
        "language_info": {
            "name": "adjsh",
            "version": version,
            "mimetype": "text/x-adjsh",
            "file_extension": ".adj",
            // Near enough in comments, strings, numbers and the transpose.
            "codemirror_mode": "julia",
            "pygments_lexer": "julia",
        },
        "banner": format!("adjsh {version}, exact linear algebra. :help shows the way."),
        "help_links": [],
    })
}
