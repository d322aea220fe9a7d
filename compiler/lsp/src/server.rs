//! The life of the server: what it does next, and how it keeps each program's analysis.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use fgj_ide::Cancelled;
use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Request, RequestId};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::capabilities::Client;
use crate::diagnostics::Published;
use crate::drafts::Draft;
use crate::mailbox::Mailbox;
use crate::programs::{Analysed, Found, program_of};
use crate::requests::Failure;
use crate::settings::Settings;
use crate::transport::Incoming;
use crate::workspace::{File, Workspace};
use crate::{Disk, Ending, Options};

/// A request that takes no longer than this is answered even if an edit follows it.
const GRACE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub(crate) struct Server<'s> {
    pub mailbox: &'s Mailbox,
    phase: Phase,
    pub client: Client,
    pub settings: Settings,
    /// The latest request for the settings, until it is answered.
    pub settings_request: Option<RequestId>,
    pub workspace: Workspace<'s>,
    /// For each open document, the latest analysis of its program.
    pub analyses: FxHashMap<lsp::Uri, Rc<Analysed>>,
    pub draft: Option<Draft>,
    /// The open documents whose diagnostics may be out of date, the one last edited first.
    pub stale: VecDeque<lsp::Uri>,
    pub published: Published<'s>,
    /// What has been said about lists of files, so that an edit does not repeat it.
    warned: FxHashSet<String>,
}

impl<'s> Server<'s> {
    pub fn new(mailbox: &'s Mailbox, disk: &'s dyn Disk, options: Options) -> Self {
        Self {
            mailbox,
            phase: Phase::Starting,
            client: Client::default(),
            settings: Settings::new(options),
            settings_request: None,
            workspace: Workspace::new(disk),
            analyses: FxHashMap::default(),
            draft: None,
            stale: VecDeque::new(),
            published: Published::new(mailbox),
            warned: FxHashSet::default(),
        }
    }

    pub fn run(mut self) -> Ending {
        loop {
            let is_running = self.phase == Phase::Running;
            let has_work = is_running && !self.stale.is_empty();
            match if has_work { self.mailbox.poll() } else { Some(self.mailbox.wait()) } {
                None => self.refresh_next(),
                Some(Incoming::Message(Message::Request(request))) => self.respond(request),
                Some(Incoming::Message(Message::Notification(n))) if n.method != "exit" => {
                    if is_running {
                        self.take_note(n);
                    }
                }
                Some(Incoming::Message(Message::Response(response))) => {
                    self.take_response(response)
                }
                Some(Incoming::Malformed { id, is_json }) => self.mailbox.refuse(&id, is_json),
                Some(_) if self.phase == Phase::ShutDown => return Ending::AfterShutdown,
                Some(_) => return Ending::Abrupt,
            }
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) {
        let (mailbox, start) = (self.mailbox, Instant::now());
        if mailbox.is_cancelled(&id) {
            return;
        }
        let is_unwanted =
            || mailbox.is_cancelled(&id) || mailbox.is_interrupted() && start.elapsed() > GRACE;
        let answer = catch_unwind(AssertUnwindSafe(|| match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(Failure::new(ErrorCode::ServerNotInitialized, "initialize first"))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err(Failure::new(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.answer(&method, params, &is_unwanted),
        }));
        let panicked = |_| Err(Failure::new(ErrorCode::InternalError, "fgj panicked"));
        mailbox.respond(&id, answer.unwrap_or_else(panicked));
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.client = Client::new(&params["capabilities"]);
        self.configure(&params["initializationOptions"]);
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let roots = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.workspace.roots = roots.filter_map(Value::as_str).map(lsp::Uri::from).collect();
        let (name, version) = ("fgj".to_owned(), Some(env!("CARGO_PKG_VERSION").to_owned()));
        let server_info = Some(lsp::ServerInfo { name, version });
        json!(lsp::InitializeResult { capabilities: self.client.offer(), server_info })
    }

    /// The analysis of an open document's program. If the editor is waiting for the document's
    /// diagnostics, it gets them now, and not after the request that asked for this.
    pub fn analysis(
        &mut self,
        file: &Rc<File>,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Rc<Analysed>, Cancelled> {
        let uri = &file.document.uri;
        let program = match self.workspace.library_name(file) {
            Some(name) => match self.known(std::slice::from_ref(file)) {
                Some(known) => known,
                None => Rc::new(Analysed::of_library(Rc::clone(file), &name)?),
            },
            None => {
                // A file that was a program by itself most likely still is.
                if self.analyses.get(uri).is_some_and(|last| last.files.len() == 1) {
                    let alone = self.analyse(vec![Rc::clone(file)], is_unwanted)?;
                    alone.tell_names();
                    self.analyses.insert(uri.clone(), alone);
                }
                let files = self.files_with(file);
                self.analyse(files, is_unwanted)?
            }
        };
        if let Some(position) = self.stale.iter().position(|stale| stale == uri) {
            self.stale.remove(position);
            self.published.update(uri, &program, &self.workspace, self.client);
            if program.files.len() > 1 && self.stale.is_empty() {
                self.refresh_hints();
            }
        }
        self.draft.take_if(|draft| draft.owner == *uri);
        self.analyses.insert(uri.clone(), Rc::clone(&program));
        Ok(program)
    }

    pub fn known(&self, files: &[Rc<File>]) -> Option<Rc<Analysed>> {
        self.analyses.values().find(|known| known.is_of(files)).cloned()
    }

    fn analyse(
        &mut self,
        files: Vec<Rc<File>>,
        is_unwanted: &dyn Fn() -> bool,
    ) -> Result<Rc<Analysed>, Cancelled> {
        if let Some(known) = self.known(&files) {
            return Ok(known);
        }
        Ok(Rc::new(match self.finish_draft(&files, is_unwanted)? {
            Some(finished) => finished,
            None => self.settings.analyse(is_unwanted, |options| Analysed::new(files, options))?,
        }))
    }

    pub fn files_with(&mut self, file: &Rc<File>) -> Vec<Rc<File>> {
        let Found { files, warnings } = program_of(file, &self.workspace);
        for warning in warnings {
            if self.warned.insert(warning.clone()) {
                self.mailbox.warn(&warning);
            }
        }
        files
    }

    /// Publishes the diagnostics of the first stale document, unless an edit gets in the way, or the
    /// user is waiting for something else.
    fn refresh_next(&mut self) {
        let (mailbox, uri) = (self.mailbox, self.stale[0].clone());
        let file = self.workspace.opened(&uri);
        let must_wait = || mailbox.is_interrupted() || mailbox.has_request_about_other_than(&uri);
        let refresh = || {
            file.map(|file| {
                self.publish_draft(&file, &must_wait)?;
                self.analysis(&file, &must_wait)
            })
        };
        match catch_unwind(AssertUnwindSafe(refresh)) {
            Ok(Some(Err(Cancelled))) => return,
            Ok(_) => {}
            Err(_) => {
                mailbox.warn("the compiler panicked on this program; that is a bug of its own")
            }
        }
        self.stale.retain(|stale| *stale != uri);
    }

    /// The editor asks again by itself only for the hints of a document that was edited.
    pub fn refresh_hints(&self) {
        if self.client.refreshes_hints {
            self.mailbox.request::<lsp::InlayHintRefreshRequest>(());
        }
    }
}
