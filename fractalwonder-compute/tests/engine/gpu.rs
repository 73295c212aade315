//! The GPU's kernels and colouring, on whatever adapter there is. A software one proves the results.

use fractalwonder_compute::gpu::{Field, Gpu, Image, Route, Sweep};
use fractalwonder_compute::{Control, Engine, Export, Picture};
use fractalwonder_core::colour::Painter;
use fractalwonder_core::{Scene, Size};
use pollster::block_on;

use crate::exporting::decode;
use crate::support::{GPU, Truth, explored, npy_values, render, scene, size};
use crate::{exactness, truth};

fn gpu() -> Gpu {
    block_on(Gpu::open(true, || ())).expect("a GPU or lavapipe, which `cargo xtask test` installs")
}

/// The raw data, and the GPU's name or why it was not used.
fn exported(scene: &Scene, size: Size) -> (Vec<f64>, Result<String, String>) {
    let (mut file, mut used) = (Vec::new(), None);
    Export::new(scene, size).raw(&mut file).on_gpu(|gpu| used = Some(gpu)).run(&Control::default()).unwrap();
    (npy_values(&file), used.unwrap())
}

fn on_gpu(scene: &Scene, size: Size) -> Vec<f64> {
    let (raw, used) = exported(scene, size);
    used.unwrap();
    raw
}

/// Sweeps a picture as the page does. Returns the samples iterated and the dispatches taken too.
fn swept(gpu: &Gpu, scene: &Scene, size: Size, earlier: Option<&(Picture, Field)>) -> ((Picture, Field), u64, u32) {
    let (picture, control) = (Picture::new(&scene.subject, size).unwrap(), Control::default());
    Engine::default().survey(&picture, &Control::default()).unwrap();
    let field = Field::of(gpu, &picture).unwrap();
    if let Some((earlier_picture, earlier)) = earlier {
        field.inherit(&picture, earlier, earlier_picture);
    }
    let mut sweep = Sweep::new(&Route::for_picture(&picture, true, &control).unwrap().unwrap(), &field);
    let mut dispatches = 0;
    while !sweep.is_finished() {
        block_on(sweep.advance(&control)).unwrap();
        dispatches += 1;
    }
    sweep.record(&field);
    ((picture, field), control.samples(), dispatches)
}

#[test]
fn views_in_range_match_the_truth() {
    // The others of that depth take a software adapter minutes, and are checked smaller below.
    let names = ["home", "julia-home", "seahorse-1e2", "spiral-1e6-rotated", "minibrot-5e27"];
    truth::check(&names.map(|name| (name.to_owned(), Truth::named(name))), GPU, on_gpu);
}

#[test]
fn both_sides_of_every_change_of_arithmetic_are_exact() {
    let size = size(81, 45);
    let mandelbrot =
        ["850", "900", "1e11", "4e20"].map(|zoom| format!("#{}&zoom={zoom}&iterations=14000", exactness::SEAHORSE));
    let julia = ["43", "45", "1e15"].map(|zoom| format!("#julia=-0.8,0.156&zoom={zoom}&iterations=3000"));
    let deepest = ["#re=0&im=1&zoom=8e33&iterations=500", "#julia=0,1&zoom=8e33&iterations=500"].map(String::from);
    for link in mandelbrot.iter().chain(&julia).chain(&deepest) {
        let scene = scene(link);
        assert!(exactness::check(&scene, size, &on_gpu(&scene, size), GPU).0 > 20, "{link}");
    }
}

#[test]
fn past_its_range_the_cpu_takes_over_and_says_why() {
    for (link, why) in [("#re=0&im=1&zoom=1e35&iterations=500", "1e30"), ("#re=1&iterations=1e10", "iterations")] {
        let (raw, used) = exported(&scene(link), size(16, 9));
        assert!(used.unwrap_err().contains(why));
        assert!(raw.iter().step_by(2).eq(crate::support::exported(&scene(link), size(16, 9)).iter().step_by(2)));
    }
}

#[test]
fn a_long_orbit_is_cut_into_dispatches_and_interior_ends_early() {
    // It takes pi / sqrt(1e-9) steps to get through the gate beside the cusp.
    let ((_, field), _, dispatches) =
        swept(&gpu(), &scene("#re=0.250000001&zoom=1e16&samples=1&iterations=1e9"), size(2, 2), None);
    let beside_the_cusp = block_on(field.raw()).unwrap()[0];
    assert!((beside_the_cusp - 99_346.0).abs() < 150.0 && dispatches > 1, "{beside_the_cusp} in {dispatches}");

    let minibrot = Truth::named("minibrot-5e27").with(&[("zoom", "1e30")]);
    for scene in [minibrot, scene("#re=-0.12&im=0.74&zoom=100"), scene("#julia=-0.12,0.75&zoom=1e9")] {
        let raw = on_gpu(&scene.with_fields(&[("iterations", "2e9")]).unwrap(), size(32, 18));
        assert!(raw.iter().step_by(2).all(|&count| count == f64::INFINITY));
    }
}

#[test]
fn a_pan_iterates_only_the_pixels_it_uncovers() {
    let (gpu, size) = (gpu(), size(200, 150));
    let mut scene = scene("#re=0&im=1&zoom=1e20&iterations=300&samples=1");
    let (first, samples, _) = swept(&gpu, &scene, size, None);
    assert_eq!(samples, 200 * 150);
    scene.subject.view = scene.subject.view.panned(37.0, -11.0, size);
    let ((_, field), samples, _) = swept(&gpu, &scene, size, Some(&first));
    assert_eq!(samples, 200 * 150 - 163 * 139);
    assert!(exactness::check(&scene, size, &block_on(field.raw()).unwrap(), GPU).0 > 100);
}

#[test]
fn an_8k_picture_and_a_wider_export_fit_the_default_limits() {
    let gpu = gpu();
    let picture = Picture::new(&scene("#re=3&zoom=100&iterations=9").subject, size(7680, 4320)).unwrap();
    Engine::default().survey(&picture, &Control::default()).unwrap();
    let field = Field::of(&gpu, &picture).unwrap();
    let mut sweep = Sweep::new(&Route::for_picture(&picture, true, &Control::default()).unwrap().unwrap(), &field);
    block_on(sweep.advance(&Control::default())).unwrap();

    let (scene, size) = (scene("#re=0&im=1&zoom=1e6&iterations=300"), size(9000, 2));
    for (got, exact) in on_gpu(&scene, size).chunks(2).zip(explored(&scene, size).chunks(2)) {
        assert!(GPU.allows(got, Some([exact[0], exact[1]])), "{got:?}, not {exact:?}");
    }
}

#[test]
fn colouring_agrees_with_the_cpu_within_two_levels() {
    let (gpu, size) = (gpu(), size(150, 100));
    let deep =
        Truth::named("minibrot-1e2000").with(&[("samples", "9"), ("iterations", "1e10"), ("palette", "spectrum")]);
    for scene in [scene("#palette=fire"), scene("#fractal=julia&samples=1"), deep] {
        let (picture, _) = render(&mut Engine::default(), &scene, size);
        let (field, image) = (Field::of(&gpu, &picture).unwrap(), Image::new(&gpu, size));
        picture.tiles().for_each(|tile| field.upload(&picture, tile));
        let painter = Painter::new(&scene.look, picture.tone().unwrap());
        image.paint(&field, &painter);
        let on_gpu = block_on(image.read(&gpu)).unwrap();
        for tile in picture.tiles() {
            let mut rgba = vec![0; (4 * tile.width * tile.height) as usize];
            picture.paint(tile, &painter, &mut rgba);
            for (pixel, on_cpu) in (0..).zip(rgba.chunks(4)) {
                let got = on_gpu[((tile.y + pixel / tile.width) * size.width() + tile.x + pixel % tile.width) as usize];
                assert!(got.iter().zip(on_cpu).all(|(a, b)| a.abs_diff(*b) <= 2), "{got:?}, not {on_cpu:?}");
            }
        }
    }
}

#[test]
fn a_smoothed_picture_looks_the_same_from_either_back_end() {
    for samples in ["auto", "4"] {
        let scene = scene(&format!("#re=-0.1&im=0.96&zoom=1e3&iterations=300&samples={samples}"));
        let (mut from_cpu, mut from_gpu) = (Vec::new(), Vec::new());
        Export::new(&scene, size(150, 100)).png(&mut from_cpu).run(&Control::default()).unwrap();
        Export::new(&scene, size(150, 100))
            .png(&mut from_gpu)
            .on_gpu(|gpu| _ = gpu.unwrap())
            .run(&Control::default())
            .unwrap();
        let differing =
            decode(&from_cpu).into_iter().zip(decode(&from_gpu)).filter(|(a, b)| a.abs_diff(*b) > 2).count();
        assert!(differing < 150 * 100 * 3 / 200, "{samples}: {differing}");
    }
}
