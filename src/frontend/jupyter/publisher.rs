//! The output of one running cell.

use std::sync::Mutex;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::messages::{Outgoing, Request, bundle, unique_id};
use super::outbox::Outbox;
use crate::control::{Progress, lock};
use crate::frontend::watch::PATIENCE;
use crate::render::{Format, Output, html};
use crate::shell::Host;
use crate::syntax::Result;

/// Printed text goes out in batches of about this many bytes, or at each tick. A message for every line of a
/// loop would choke the notebook.
const BATCH: usize = 1 << 16;

pub struct Publisher<'a> {
    request: &'a Request,
    /// `None` for a silent request.
    outbox: Option<&'a Outbox>,
    progress_id: String,
    count: usize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    printed: String,
    /// The progress that is on show.
    progress: Option<String>,
    last_result: Option<String>,
}

impl<'a> Publisher<'a> {
    pub fn new(request: &'a Request, outbox: Option<&'a Outbox>, count: usize) -> Self {
        Self { request, outbox, progress_id: unique_id(), count, state: Mutex::default() }
    }

    pub fn publish(&self, kind: &str, content: Json) {
        if let Some(outbox) = self.outbox {
            outbox.send(Outgoing::Broadcast(self.request.broadcast(kind, content)));
        }
    }

    fn flush(&self, state: &mut State) {
        if !state.printed.is_empty() {
            self.publish("stream", json!({ "name": "stdout", "text": std::mem::take(&mut state.printed) }));
        }
    }

    fn display_progress(&self, is_update: bool, data: Json) {
        let content =
            json!({ "data": data, "metadata": {}, "transient": { "display_id": self.progress_id } });
        self.publish(if is_update { "update_display_data" } else { "display_data" }, content);
    }

    pub fn tick(&self, elapsed: Duration, progress: Option<Progress>) {
        let mut state = lock(&self.state);
        self.flush(&mut state);
        let percent = progress.map(|progress| progress.percent());
        let step = progress
            .zip(percent)
            .map_or("working".into(), |(progress, percent)| format!("{}, {percent}%", progress.step));
        let text = format!("{step}, {} s", elapsed.as_secs());
        if elapsed >= PATIENCE && state.progress.as_ref() != Some(&text) {
            let value = percent.map_or_else(String::new, |percent| format!(" value=\"{percent}\""));
            let bar = format!("<progress max=\"100\"{value}></progress> {}", html::escape(&text));
            self.display_progress(state.progress.is_some(), json!({ "text/plain": text, "text/html": bar }));
            state.progress = Some(text);
        }
    }

    /// Sends what is left, takes the progress bar away, and returns the text of the last result.
    pub fn finish(&self) -> Option<String> {
        let mut state = lock(&self.state);
        self.flush(&mut state);
        if state.progress.take().is_some() {
            self.display_progress(true, json!({ "text/plain": "" }));
        }
        state.last_result.take()
    }
}

impl Host for &Publisher<'_> {
    fn output(&mut self, output: Output, format: Format) -> Result<()> {
        let rich = output.rich(format);
        let mut state = lock(&self.state);
        if let Output::Printed(_) = output {
            state.printed += &(rich.text + "\n");
            if state.printed.len() >= BATCH {
                self.flush(&mut state);
            }
            return Ok(());
        }
        self.flush(&mut state);
        if output.is_value() {
            state.last_result = Some(rich.text.clone());
            self.publish(
                "execute_result",
                json!({ "execution_count": self.count, "data": bundle(rich), "metadata": {} }),
            );
        } else {
            self.publish("display_data", json!({ "data": bundle(rich), "metadata": {} }));
        }
        Ok(())
    }

    fn remark(&mut self, text: &str) {
        self.flush(&mut lock(&self.state));
        self.publish("stream", json!({ "name": "stderr", "text": format!("{text}\n") }));
    }
}
