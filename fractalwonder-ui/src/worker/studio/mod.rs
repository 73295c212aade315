//! Decides what the engine does next.
//!
//! Messages and ended jobs only change the state; [`Studio::turn`] then does whatever the state calls
//! for, in a few milliseconds. The long work is on the pool, so a gesture is always drawn at once.

mod alarm;
mod deliveries;
mod easel;
mod jobs;
mod meter;
mod supply;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fractalwonder_compute::gpu::{Field, Gpu};
use fractalwonder_compute::{Control, Engine, Picture, RenderError};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::pacing::{Finish, Headway, Target};
use fractalwonder_ui::protocol::{Backend, Framed, Reply, Request};
use fractalwonder_ui::tone::SteadyTone;
use wasm_bindgen::{JsCast, UnwrapThrowExt};

use self::alarm::Alarm;
use self::easel::Easel;
use self::jobs::{Job, Kind, Outcome};
use self::meter::Meter;
use self::supply::Supply;
use crate::compositor::Compositor;
use crate::host::{self, Pool};

/// How often a running job is looked in on.
const POLL_MS: u32 = 16;
/// With no pool, how long a render may keep messages waiting.
const TIME_SLICE: Duration = Duration::from_millis(20);

thread_local!(static STUDIO: RefCell<Option<Studio>> = const { RefCell::new(None) });

fn with(act: impl FnOnce(&mut Studio)) {
    STUDIO.with_borrow_mut(|studio| studio.as_mut().map(act));
}

/// Tells the page that the engine is ready, and serves it from then on.
pub async fn open() {
    let forced = host::forced_backend();
    let insist_on_gpu = forced == Some(Backend::Gpu);
    let gpu = async {
        let opened =
            (forced != Some(Backend::Cpu)).then(|| Gpu::open(insist_on_gpu, || with(|studio| studio.alarm.soon())))?;
        opened.await.inspect_err(|why| _ = insist_on_gpu.then(|| host::reply(&Reply::WithoutGpu(why.to_string())))).ok()
    };
    let (pool, gpu) = futures_util::future::join(Pool::start(), gpu).await;
    host::listen(move |request, attached| match request {
        Request::Canvases => {
            let compositor = Compositor::new([0, 1, 2].map(|index| attached.get(index).unchecked_into()), gpu.as_ref());
            STUDIO.set(Some(Studio::new(pool, compositor, insist_on_gpu)));
        }
        request => with(|studio| studio.hear(request)),
    });
    host::reply(&Reply::Ready { build: env!("FRACTALWONDER_BUILD").into(), threads: pool.threads() });
}

/// The page's latest Scene.
struct Wanted {
    serial: u32,
    scene: Scene,
    size: Size,
    moving: bool,
    failure: Option<String>,
}

struct Studio {
    pool: Pool,
    engine: Arc<Mutex<Engine>>,
    compositor: Compositor,
    insist_on_gpu: bool,
    /// The last picture that the GPU worked on, for the next to inherit from.
    swept: Option<(Arc<Picture>, Rc<Field>)>,
    wanted: Option<Wanted>,
    easel: Option<Easel>,
    running: Option<(Kind, Arc<Control>)>,
    /// Jobs waiting for the pool, which go before the picture.
    errand: Option<Job>,
    inset: Option<Job>,
    raw_requests: u32,
    screen_is_stale: bool,
    tone: SteadyTone,
    meter: Meter,
    alarm: Alarm,
}

impl Wanted {
    fn is(&self, target: &Target) -> bool {
        target.finish == Finish::Full && target.screen == self.size && target.subject == self.scene.subject
    }
}

impl Studio {
    fn new(pool: Pool, compositor: Compositor, insist_on_gpu: bool) -> Self {
        Self {
            pool,
            engine: Arc::default(),
            compositor,
            insist_on_gpu,
            swept: None,
            wanted: None,
            easel: None,
            running: None,
            errand: None,
            inset: None,
            raw_requests: 0,
            screen_is_stale: false,
            tone: SteadyTone::default(),
            meter: Meter::default(),
            alarm: Alarm::default(),
        }
    }

    fn hear(&mut self, request: Request) {
        let open = |picture: Framed| picture.open().expect_throw("the page sends only Scenes that it has read");
        match request {
            Request::Canvases => {}
            Request::Show { serial, picture, moving } => {
                let (scene, size) = open(picture);
                self.want(Wanted { serial, scene, size, moving, failure: None });
            }
            Request::Inset(picture) => {
                let (scene, size) = open(picture);
                self.inset = Some(Job::Inset { scene, size });
            }
            Request::Errand { id, errand, picture } => {
                let (scene, size) = open(picture);
                self.errand = Some(Job::Errand { id, errand, scene, size });
                self.cancel(|kind| matches!(kind, Kind::Errand(_) | Kind::Render));
            }
            Request::CancelErrand => {
                self.errand = None;
                self.cancel(|kind| matches!(kind, Kind::Errand(_)));
            }
            Request::RawData => self.raw_requests += 1,
        }
        self.alarm.soon();
    }

    fn want(&mut self, mut wanted: Wanted) {
        let Some(earlier) = self.wanted.take() else {
            self.meter.restart();
            return self.wanted = Some(wanted);
        };
        let new_fractal = earlier.scene.subject.fractal != wanted.scene.subject.fractal;
        if new_fractal || earlier.scene.look != wanted.scene.look {
            if new_fractal {
                self.compositor.clear();
            } else {
                self.compositor.outdate();
            }
            self.easel.iter_mut().for_each(Easel::restart);
        }
        if (&earlier.scene, earlier.size) == (&wanted.scene, wanted.size) {
            wanted.failure = earlier.failure;
        } else {
            self.meter.restart();
            self.screen_is_stale = true;
            if !wanted.moving {
                self.tone = SteadyTone::default();
            }
        }
        if !wanted.moving {
            self.easel.iter_mut().for_each(Easel::settle);
        }
        self.wanted = Some(wanted);
    }

    fn cancel(&self, which: impl Fn(Kind) -> bool) {
        if let Some((_, control)) = self.running.as_ref().filter(|(kind, _)| which(*kind)) {
            control.cancel();
        }
    }

    fn turn(&mut self) {
        host::check_threads();
        self.check_gpu();
        if let Some((Kind::Render, control)) = &self.running {
            self.meter.watch(control);
        }
        let next = self.next_target();
        let superseded = next.is_some();
        if self.running.is_none() {
            self.dispatch(next);
        } else if superseded || (self.inset.is_some() && self.headway() == Some(Headway::Seen)) {
            self.cancel(|kind| kind == Kind::Render);
        }
        let colouring = self.present(superseded);
        let ended = self.report();
        if colouring {
            self.alarm.soon();
        }
        // A resting gesture sends nothing, and time alone then calls for the full picture.
        self.alarm.later((!ended || self.running.is_some()).then_some(POLL_MS));
    }

    fn headway(&self) -> Option<Headway> {
        self.easel.as_ref().map(|easel| easel.headway(self.meter.is_preparing()))
    }

    fn next_target(&self) -> Option<Target> {
        let wanted = self.wanted.as_ref().filter(|wanted| wanted.failure.is_none())?;
        let held = self.easel.as_ref().map(|easel| &easel.target).zip(self.headway());
        Target::next(&wanted.scene.subject, wanted.size, wanted.moving.then(|| self.meter.elapsed()), held)
    }

    fn dispatch(&mut self, next: Option<Target>) {
        let job = (self.errand.take())
            .or_else(|| Some(Job::Begin { target: next?, earlier: self.easel.take().map(|easel| easel.picture) }))
            .or_else(|| self.inset.take())
            .or_else(|| self.continue_picture());
        let Some(job) = job else { return };
        let sliced = self.pool == Pool::None && job.kind() == Kind::Render;
        let control = Arc::new(if sliced { Control::with_time_slice(TIME_SLICE) } else { Control::default() });
        self.running = Some((job.kind(), control.clone()));
        self.pool.run(move || job.run(&control), |outcome| with(|studio| studio.conclude(outcome)));
    }

    fn conclude(&mut self, outcome: Outcome) {
        let Some((_, control)) = self.running.take() else { return };
        self.meter.count(&control);
        match outcome {
            Outcome::Begun { target, picture: Ok(picture) } => {
                let supply = if self.compositor.gpu().is_some() { Supply::Undecided } else { Supply::Cpu };
                self.easel = Some(Easel::new(target, picture, supply));
            }
            Outcome::Begun { target, picture: Err(error) } => self.fail(&target, &error),
            Outcome::Surveyed(result) => {
                if let Ok(route) = &result {
                    self.decide(route.as_ref());
                }
                self.conclude_render(result.and(Err(RenderError::Paused)), &control);
            }
            Outcome::Rendered(result) => self.conclude_render(result, &control),
            Outcome::Inset { scene, size, picture } => {
                if let Some((tone, picture)) = picture.ok().and_then(|picture| Some((picture.tone()?, picture))) {
                    self.compositor.draw_inset(&picture, &Painter::new(&scene.look, tone), size);
                }
            }
            Outcome::Errand { id, news, file } => deliveries::errand(id, news, &file),
        }
        self.turn();
    }

    fn conclude_render(&mut self, result: Result<(), RenderError>, control: &Control) {
        let Some(mut easel) = self.easel.take() else { return };
        if self.wanted.as_ref().is_some_and(|wanted| wanted.is(&easel.target)) {
            self.meter.time(control);
            self.meter.watch(control);
        }
        match result {
            Ok(()) => easel.computed = true,
            Err(RenderError::Cancelled | RenderError::Paused) => {}
            Err(error) => return self.fail(&easel.target, &error),
        }
        self.easel = Some(easel);
    }

    /// The failure of a draft or an earlier view is passed over: the wanted one gets its own try.
    fn fail(&mut self, target: &Target, error: &RenderError) {
        if let Some(wanted) = self.wanted.as_mut().filter(|wanted| wanted.is(target)) {
            wanted.failure = Some(error.to_string());
        }
    }

    /// Colours and draws. True if there is more colouring to do at once.
    fn present(&mut self, superseded: bool) -> bool {
        let Some(wanted) = &self.wanted else { return false };
        let start = host::now();
        let idle = if self.running.is_none() { self.pool } else { Pool::None };
        let mut easel = self.easel.as_mut().filter(|_| !superseded);
        let choose = |own, view: &_| self.tone.choose(own, view, wanted.moving);
        let coloured =
            easel.as_mut().is_some_and(|easel| easel.colour(&mut self.compositor, &wanted.scene.look, choose, idle));
        if std::mem::take(&mut self.screen_is_stale) || coloured {
            self.compositor.draw(&wanted.scene.subject.view, wanted.size);
        }
        if coloured && easel.as_ref().is_some_and(|easel| easel.target.subject == wanted.scene.subject) {
            self.meter.note_pixels();
        }
        self.meter.colouring(host::now() - start);
        easel.is_some_and(|easel| easel.is_colouring())
    }

    /// Tells the page how things stand. True if nothing is left to do for its Scene.
    fn report(&mut self) -> bool {
        let Some(wanted) = &self.wanted else { return true };
        let finished = self.easel.as_ref().filter(|easel| easel.is_finished() && wanted.is(&easel.target));
        let ending = wanted.failure.as_deref().map(Err).or(finished.map(|_| Ok(())));
        let running = self.running.as_ref().map(|(kind, control)| (&**control, kind.errand()));
        let limit = self.easel.as_ref().and_then(|easel| easel.picture.limit());
        // A gesture goes through many pictures, and the readout should not blink between them.
        let limit = limit.or(self.meter.reported_limit().filter(|_| wanted.moving));
        self.meter.note_backend(self.easel.as_ref().and_then(|easel| easel.supply.backend()));
        self.meter.report(wanted.serial, ending, limit, running);
        if ending.is_some() {
            for _ in 0..std::mem::take(&mut self.raw_requests) {
                deliveries::raw_data(finished);
            }
        }
        ending.is_some()
    }
}
