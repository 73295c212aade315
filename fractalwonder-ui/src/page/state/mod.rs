//! What the page knows. Each part is a `Copy` handle, which components take from the context.

mod address;
mod chrome;
mod engine;
mod errands;
mod explorer;
mod notices;
mod script;

pub use chrome::{Chrome, Panel};
pub use engine::Engine;
pub use errands::Errands;
pub use explorer::Explorer;
use fractalwonder_ui::protocol::Reply;
use leptos::prelude::*;
pub use notices::{Notices, Severity};

/// Starts the engine, and puts every part in the context.
pub fn provide() {
    let notices = Notices::new();
    let engine = Engine::new(notices);
    let explorer = Explorer::new(engine, notices);
    let errands = Errands::new(explorer, engine, notices);
    let script = script::Script::install(explorer, engine, errands);
    engine.start(move |reply, attachment| match reply {
        Reply::Errand { id, news } => errands.hear(id, news, &attachment),
        Reply::RawData => script.deliver(attachment),
        Reply::Ready { .. } | Reply::Status(_) | Reply::WithoutGpu(_) => {}
    });

    provide_context(notices);
    provide_context(engine);
    provide_context(explorer);
    provide_context(errands);
    provide_context(Chrome::new());
}
