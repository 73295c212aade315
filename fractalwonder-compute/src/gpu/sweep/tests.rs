//! What only a cramped or crippled sweep shows.

use fractalwonder_core::{Scene, Size};
use pollster::block_on;

use super::super::extras::MOST_EXTRAS;
use super::super::field::Extent;
use super::super::{Gpu, Image};
use super::*;
use crate::Engine;

fn planned(scene: &Scene, size: Size) -> (Gpu, Picture, Route) {
    let (mut engine, picture) = (Engine::default(), Picture::new(&scene.subject, size).unwrap());
    engine.survey(&picture, &Control::default()).unwrap();
    let route = Route::for_picture(&mut engine, &picture, true, &Control::default()).unwrap().unwrap();
    (block_on(Gpu::open(true, || ())).unwrap(), picture, route)
}

/// Returns the samples iterated.
fn finish(mut sweep: Sweep) -> u64 {
    let control = Control::default();
    while !sweep.is_finished() {
        block_on(sweep.advance(&control)).unwrap();
    }
    control.samples()
}

#[test]
fn a_short_list_changes_nothing_and_a_full_pool_leaves_pixels_their_centres() {
    let (scene, size) =
        (Scene::from_link("#iterations=100&quincunx-threshold=0.01").unwrap(), Size::new(90, 70).unwrap());
    let (gpu, picture, route) = planned(&scene, size);
    let painter = Painter::mapped(&scene.look, picture.mapping(&scene.look).unwrap());
    let render = |most_jobs, most_extras| {
        let field = Field::new(&gpu, Extent { most_extras, ..Extent::of(&picture) }).unwrap();
        let (samples, image) = (finish(Sweep::with(&route, &field, Some(&painter), most_jobs)), Image::new(&gpu, size));
        image.paint(&field, &painter);
        (block_on(image.read(&gpu)).unwrap(), samples - size.pixels())
    };
    let (smooth, extras) = render(MOST_JOBS, MOST_EXTRAS);
    assert!(extras > 2000 && render(500, MOST_EXTRAS) == (smooth.clone(), extras));

    let ((rough, none), (partly, some)) = (render(MOST_JOBS, 1), render(MOST_JOBS, 1000));
    assert!(none == 0 && (400..=1000).contains(&some) && partly != rough, "{some}");
    assert!((0..partly.len()).all(|at| partly[at] == smooth[at] || partly[at] == rough[at]));
}

#[test]
fn pixels_are_suspect_when_the_reference_ends_before_f32_can_tell_them_apart() {
    let scene = Scene::from_link("#re=-0.75&im=0.05&zoom=1e20&iterations=200&samples=1").unwrap();
    let (gpu, picture, mut route) = planned(&scene, Size::new(8, 8).unwrap());
    let suspects = |route: &Route| {
        let field = Field::of(&gpu, &picture).unwrap();
        finish(Sweep::new(route, &field, &picture));
        block_on(field.centres()).unwrap().iter().filter(|sample| sample.history().suspect).count()
    };
    assert_eq!(suspects(&route), 0);
    (route.course.skipped, route.course.slope, route.course.first_end) = (0, [0.0; 2], 10);
    assert_eq!(suspects(&route), 64);
}
