//! The worker's surroundings: its clock, its line to the page, and its threads.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use fractalwonder_ui::protocol::{Backend, Reply, Request, WORKER_NAME};
use futures_channel::oneshot;
use gloo_events::EventListener;
use js_sys::{Array, Promise};
use wasm_bindgen::{JsCast, JsValue, UnwrapThrowExt};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent, PromiseRejectionEvent};

/// Each thread costs a worker's start-up and a stack, and past this many a screen has too few tiles.
const MOST_THREADS: u32 = 32;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Set by whichever thread crashes. An error on one of the pool's would otherwise reach no one.
static CRASHED: AtomicBool = AtomicBool::new(false);

/// Sees to it that a crash on this thread is noticed. The pool's threads load this program too, and
/// must not start it again; for them the answer is false.
pub fn prepare_thread() -> bool {
    std::panic::set_hook(Box::new(|panic| {
        CRASHED.store(true, Relaxed);
        web_sys::console::error_1(&panic.to_string().into());
    }));
    // Running out of memory traps with no panic. Inside a promise, as most work is, a trap is only
    // a rejection; thrown afresh on the worker, it is an error that the page hears.
    let rethrow = |event: &web_sys::Event| {
        CRASHED.store(true, Relaxed);
        wasm_bindgen::throw_val(event.unchecked_ref::<PromiseRejectionEvent>().reason());
    };
    EventListener::new(&scope(), "unhandledrejection", rethrow).forget();
    scope().name() == WORKER_NAME
}

/// Passes a crash on another thread to the page, which ends the worker.
pub fn check_threads() {
    if CRASHED.load(Relaxed) {
        wasm_bindgen::throw_str("one of the engine's threads has crashed");
    }
}

/// The back end that the page's address forces, which the page passes on in the worker's.
pub fn forced_backend() -> Option<Backend> {
    Backend::forced_by(&scope().location().search()).unwrap_or_default()
}

/// Milliseconds.
pub fn now() -> f64 {
    thread_local!(static CLOCK: web_sys::Performance = scope().performance().unwrap_throw());
    CLOCK.with(web_sys::Performance::now)
}

pub fn listen(heard: impl Fn(Request, Array) + 'static) {
    let listener = EventListener::new(&scope(), "message", move |event| {
        let message: Array = event.unchecked_ref::<MessageEvent>().data().unchecked_into();
        heard(serde_wasm_bindgen::from_value(message.get(0)).unwrap_throw(), message.get(1).unchecked_into());
    });
    listener.forget();
}

pub fn reply(reply: &Reply) {
    reply_with(reply, &JsValue::UNDEFINED, &Array::new());
}

pub fn reply_with(reply: &Reply, attachment: &JsValue, transfer: &Array) {
    let message = Array::of2(&serde_wasm_bindgen::to_value(reply).unwrap_throw(), attachment);
    scope().post_message_with_transfer(&message, transfer).unwrap_throw();
}

/// Lets waiting messages in and the canvas out. A timer would add up to 4 ms.
pub async fn breathe() {
    let channel = MessageChannel::new().unwrap_throw();
    let turn = Promise::new(&mut |resolve, _| {
        channel.port1().set_onmessage(Some(&resolve));
        channel.port2().post_message(&JsValue::NULL).unwrap_throw();
    });
    _ = JsFuture::from(turn).await;
    channel.port1().close();
}

/// Where jobs run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pool {
    Threads(u32),
    /// The page is not isolated, so it may not share memory: jobs run on the worker's own thread.
    None,
}

impl Pool {
    pub async fn start() -> Self {
        let isolated = js_sys::Reflect::get(&scope(), &"crossOriginIsolated".into()).is_ok_and(|flag| flag.is_truthy());
        let threads = (scope().navigator().hardware_concurrency() as u32).clamp(1, MOST_THREADS);
        if isolated && JsFuture::from(wasm_bindgen_rayon::init_thread_pool(threads as usize)).await.is_ok() {
            Self::Threads(threads)
        } else {
            Self::None
        }
    }

    pub fn threads(self) -> u32 {
        if let Self::Threads(threads) = self { threads } else { 1 }
    }

    /// Runs `job`, and later calls `done` on this thread.
    pub fn run<T: Send + 'static>(self, job: impl FnOnce() -> T + Send + 'static, done: impl FnOnce(T) + 'static) {
        if self == Self::None {
            return spawn_local(async {
                breathe().await;
                done(job());
            });
        }
        let (sender, result) = oneshot::channel();
        rayon::spawn(move || _ = sender.send(job()));
        spawn_local(async { done(result.await.unwrap_throw()) });
    }
}
