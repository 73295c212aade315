//! The jobs that run on the pool. Only one runs at a time: a thread that waits inside one rayon job
//! takes up another, and a short job could then end up waiting under a long one.

use std::sync::{Arc, Mutex, PoisonError};

use fractalwonder_compute::gpu::Route;
use fractalwonder_compute::{Control, Engine, Inspection, Picture, RenderError, find_minibrot};
use fractalwonder_core::{Look, Scene, Size};
use fractalwonder_ui::pacing::Target;
use fractalwonder_ui::protocol::ErrandNews;

use super::asides::Aside;

pub enum Job {
    /// Makes a picture, with what it can inherit from the earlier one.
    Begin {
        target: Target,
        look: Look,
        earlier: Option<Arc<Picture>>,
        withheld: bool,
    },
    /// The first coarse pass, and the GPU's route if it is to do the rest.
    Survey {
        picture: Arc<Picture>,
        engine: Arc<Mutex<Engine>>,
        insist: bool,
    },
    Render {
        picture: Arc<Picture>,
        engine: Arc<Mutex<Engine>>,
    },
    Aside {
        aside: Aside,
        picture: Arc<Picture>,
        engine: Arc<Mutex<Engine>>,
    },
    Inset {
        scene: Scene,
        size: Size,
    },
    Search {
        id: u32,
        share_of_the_way: f64,
        scene: Scene,
        size: Size,
    },
}

/// What a running job is, for as much as the studio needs to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Begin,
    Render,
    /// On the GPU, not the pool.
    Dispatch,
    Aside(Aside),
    Inset,
    Search(u32),
}

impl Kind {
    /// Whether its samples are reported. Looking at thumbnails or the inspector must not pass for recomputing.
    pub fn is_counted(self) -> bool {
        !matches!(self, Self::Aside(Aside::Inspect(_) | Aside::Thumbnail(_) | Aside::Portrait))
    }

    pub fn search(self) -> Option<u32> {
        if let Self::Search(id) = self { Some(id) } else { None }
    }
}

pub enum Outcome {
    Begun { target: Target, look: Look, withheld: bool, picture: Result<Picture, RenderError> },
    Surveyed(Result<Option<Route>, RenderError>),
    Rendered(Result<(), RenderError>),
    Aside(Aside, Result<Option<Inspection>, RenderError>),
    Inset { scene: Scene, size: Size, picture: Result<Picture, RenderError> },
    Search { id: u32, news: ErrandNews },
}

impl Job {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Begin { .. } => Kind::Begin,
            Self::Survey { .. } | Self::Render { .. } => Kind::Render,
            Self::Aside { aside, .. } => Kind::Aside(*aside),
            Self::Inset { .. } => Kind::Inset,
            Self::Search { id, .. } => Kind::Search(*id),
        }
    }

    pub fn run(self, control: &Control) -> Outcome {
        match self {
            Self::Begin { target, look, earlier, withheld } => {
                let (subject, size) = target.order();
                let picture = Picture::for_look(&subject, &look, size);
                if let (Ok(picture), Some(earlier)) = (&picture, earlier) {
                    picture.inherit(&earlier);
                }
                Outcome::Begun { target, look, withheld, picture }
            }
            Self::Survey { picture, engine, insist } => {
                let mut engine = engine.lock().unwrap_or_else(PoisonError::into_inner);
                let surveyed = engine.survey(&picture, control);
                Outcome::Surveyed(surveyed.and_then(|()| Route::for_picture(&mut engine, &picture, insist, control)))
            }
            Self::Render { picture, engine } => {
                Outcome::Rendered(engine.lock().unwrap_or_else(PoisonError::into_inner).render(&picture, control))
            }
            Self::Aside { aside, picture, engine } => {
                let mut engine = engine.lock().unwrap_or_else(PoisonError::into_inner);
                let result = match aside {
                    Aside::Inspect([x, y]) => engine.inspect(&picture, x, y, control).map(Some),
                    Aside::Thumbnail(_) | Aside::Portrait | Aside::TopUp => {
                        engine.render(&picture, control).map(|()| None)
                    }
                };
                Outcome::Aside(aside, result)
            }
            Self::Inset { scene, size } => {
                // An engine of its own, so that the main one keeps its reference orbit.
                let render = |picture| Engine::default().render(&picture, control).map(|()| picture);
                Outcome::Inset {
                    picture: Picture::for_look(&scene.subject, &scene.look, size).and_then(render),
                    scene,
                    size,
                }
            }
            Self::Search { id, share_of_the_way, mut scene, size } => {
                let news = match find_minibrot(&scene.subject, size, share_of_the_way, control) {
                    Ok(found) => {
                        scene.subject = found.subject;
                        ErrandNews::Found { link: scene.to_link(), period: found.period }
                    }
                    Err(error) => ErrandNews::Failed(error.to_string()),
                };
                Outcome::Search { id, news }
            }
        }
    }
}
