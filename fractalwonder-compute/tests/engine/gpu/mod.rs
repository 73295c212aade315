//! The GPU, on whatever adapter there is. A software one proves the results.

mod channels;
mod colouring;
mod kernels;
mod sampling;
mod space;

use fractalwonder_compute::gpu::{Field, Gpu, Image, Route, Sweep};
use fractalwonder_compute::{Control, Engine, Picture};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Sample, Scene, Size};
use pollster::block_on;

fn gpu() -> Gpu {
    block_on(Gpu::open(true, || ())).expect("a GPU or lavapipe, which `cargo xtask test` installs")
}

fn shown(gpu: &Gpu, field: &Field, size: Size, painter: &Painter) -> Vec<[u8; 3]> {
    let image = Image::new(gpu, size);
    image.paint(field, painter);
    block_on(image.read(gpu)).unwrap().into_iter().map(|[r, g, b, _]| [r, g, b]).collect()
}

/// How many pixels differ by more than 2 levels.
fn differing(a: &[[u8; 3]], b: &[[u8; 3]]) -> usize {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 2)).count()
}

/// A picture swept as the page does it.
struct Swept {
    picture: Picture,
    field: Field,
    route: Route,
    /// Of the last sweep.
    samples: u64,
    dispatches: u32,
}

impl Swept {
    fn new(gpu: &Gpu, scene: &Scene, size: Size) -> Self {
        Self::after(gpu, &mut Engine::default(), scene, size, None)
    }

    fn after(gpu: &Gpu, engine: &mut Engine, scene: &Scene, size: Size, earlier: Option<&Self>) -> Self {
        let picture = Picture::for_look(&scene.subject, &scene.look, size).unwrap();
        engine.survey(&picture, &Control::default()).unwrap();
        let route = Route::for_picture(engine, &picture, true, &Control::default()).unwrap().unwrap();
        let field = Field::of(gpu, &picture).unwrap();
        if let Some(earlier) = earlier {
            field.inherit(&picture, &earlier.field, &earlier.picture);
        }
        let mut swept = Self { picture, field, route, samples: 0, dispatches: 0 };
        swept.sweep();
        swept
    }

    fn sweep(&mut self) {
        let (mut sweep, control) = (Sweep::new(&self.route, &self.field, &self.picture), Control::default());
        self.dispatches = 0;
        while !sweep.is_finished() {
            block_on(sweep.advance(&control)).unwrap();
            self.dispatches += 1;
        }
        assert_eq!(sweep.spacing(), Some(1));
        self.samples = control.samples();
    }

    fn centres(&self) -> Vec<Sample> {
        block_on(self.field.centres()).unwrap()
    }

    fn raw(&self) -> Vec<f64> {
        block_on(self.field.raw()).unwrap()
    }
}
