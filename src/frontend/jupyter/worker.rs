//! Answers the shell channel's requests, one after another.

use std::sync::mpsc::Receiver;
use std::time::Duration;

use serde_json::{Value as Json, json};
use tokio::sync::mpsc::Sender;

use super::history::History;
use super::messages::{Outgoing, Request, bundle, kernel_info};
use super::publisher::Publisher;
use crate::frontend::watch::watched;
use crate::render::{Format, Output};
use crate::shell::Session;
use crate::syntax::{self, Diagnostic, Ending, Source};

/// After an error, its reply waits until no request has come for this long. Those that came were sent before
/// their client could know of the error, however fast it struck, so they are the queued ones.
const QUEUE_SETTLES: Duration = Duration::from_millis(50);

pub struct Worker {
    session: Session,
    inbox: Receiver<Request>,
    outbox: Sender<Outgoing>,
    history: History,
}

pub fn unsupported(kind: &str) -> Json {
    json!({ "status": "error", "ename": "Unsupported", "evalue": format!("adjsh does not serve {kind}"), "traceback": [] })
}

fn error_content(error: &Diagnostic) -> Json {
    let name = if error.is_interrupt() { "Interrupted" } else { "Error" };
    json!({ "ename": name, "evalue": error.message(), "traceback": error.render(true, 100).lines().collect::<Vec<_>>() })
}

impl Worker {
    pub fn new(session: Session, inbox: Receiver<Request>, outbox: Sender<Outgoing>) -> Self {
        Self { session, inbox, outbox, history: History::default() }
    }

    pub fn run(mut self) {
        while let Ok(request) = self.inbox.recv() {
            for queued in self.serve(&request, false) {
                self.serve(&queued, true);
            }
        }
    }

    fn send(&self, message: Outgoing) {
        // The sockets close only when the kernel shuts down.
        let _ = self.outbox.blocking_send(message);
    }

    /// Returns the requests that were queued behind an error.
    fn serve(&mut self, request: &Request, after_error: bool) -> Vec<Request> {
        // An interrupt that came while the kernel was idle is for no cell; one after `busy` is for this one.
        self.session.control().resume();
        self.send(Outgoing::Broadcast(request.status("busy")));
        let content =
            match request.kind() {
                "execute_request" if after_error => {
                    json!({ "status": "aborted", "execution_count": self.history.len() })
                }
                "execute_request" => self.execute(request),
                "complete_request" => self.complete(request),
                "inspect_request" => self.inspect(request),
                "is_complete_request" => self.is_complete(request.code()),
                "kernel_info_request" => kernel_info(),
                "history_request" => json!({ "history": self.history.answer(&request.content) }),
                "comm_info_request" => json!({ "comms": {} }),
                "comm_open" => {
                    self.send(Outgoing::Broadcast(request.broadcast(
                        "comm_close",
                        json!({ "comm_id": request.content["comm_id"], "data": {} }),
                    )));
                    Json::Null
                }
                kind => unsupported(kind),
            };
        let stops_queue = request.kind() == "execute_request"
            && content["status"] == "error"
            && request.content["stop_on_error"] != false
            && request.content["silent"] != true;
        let queued =
            std::iter::from_fn(|| stops_queue.then(|| self.inbox.recv_timeout(QUEUE_SETTLES).ok())?)
                .collect();
        if request.kind().ends_with("_request") {
            self.send(Outgoing::Shell(request.reply(content)));
        }
        self.send(Outgoing::Broadcast(request.status("idle")));
        queued
    }

    fn execute(&mut self, request: &Request) -> Json {
        let silent = request.content["silent"] == true;
        let is_stored = !silent && request.content["store_history"] != false;
        let count = self.history.len() + usize::from(is_stored);
        let publisher = Publisher::new(request, (!silent).then(|| self.outbox.clone()), count);
        publisher.publish("execute_input", json!({ "code": request.code(), "execution_count": count }));

        let (control, source) =
            (self.session.control().clone(), Source::new(format!("In[{count}]"), request.code()));
        let outcome = watched(
            |elapsed| publisher.tick(elapsed, control.progress()),
            || self.session.execute(&source, &mut &publisher),
        );
        let result = publisher.finish();
        if is_stored {
            self.history.push(request.code(), result);
        }
        let mut reply = match outcome {
            Err(error) if error.ending() != Ending::Quit => {
                let mut content = error_content(&error);
                publisher.publish("error", content.clone());
                content["status"] = "error".into();
                content
            }
            // A console leaves at `:quit`, and a notebook ignores this.
            Err(_) => {
                json!({ "payload": [{ "source": "ask_exit", "keepkernel": false }], "user_expressions": {} })
            }
            Ok(_) => {
                json!({ "payload": [], "user_expressions": self.user_expressions(&request.content["user_expressions"]) })
            }
        };
        reply["execution_count"] = count.into();
        reply
    }

    fn user_expressions(&mut self, expressions: &Json) -> Json {
        let evaluate = |(name, code): (&String, &Json)| {
            let transcript = self.session.run(code.as_str().unwrap_or_default());
            let mut result = transcript.error().map_or_else(
                || json!({ "data": { "text/plain": transcript.to_string().trim_end() }, "metadata": {} }),
                error_content,
            );
            result["status"] = if transcript.error().is_some() { "error" } else { "ok" }.into();
            (name.clone(), result)
        };
        Json::Object(expressions.as_object().into_iter().flatten().map(evaluate).collect())
    }

    fn complete(&self, request: &Request) -> Json {
        let before = &request.code()[..request.cursor()];
        let completions = self.session.complete(before);
        json!({
            "matches": completions.candidates,
            "cursor_start": before[..completions.start].chars().count(),
            "cursor_end": before.chars().count(),
            "metadata": {},
        })
    }

    fn inspect(&self, request: &Request) -> Json {
        let page = self.session.describe(request.code(), request.cursor());
        let data = page.map(|page| bundle(Output::Document(page).rich(Format::Pretty)));
        json!({ "found": data.is_some(), "data": data.unwrap_or_else(|| json!({})), "metadata": {} })
    }

    fn is_complete(&self, code: &str) -> Json {
        if syntax::is_unfinished(code) {
            return json!({ "status": "incomplete", "indent": "  " });
        }
        let parses = self.session.control().run(|| syntax::parse(&Source::new("", code)).is_ok());
        json!({ "status": if parses == Ok(true) { "complete" } else { "invalid" } })
    }
}
