//! Flipped and stretched views, as other programs' files ask for.

use fractalwonder_compute::{Control, Engine, Export};
use fractalwonder_core::format::{Context, Item, open, write_f3, write_kfr};
use fractalwonder_core::number::Complex;
use fractalwonder_core::{Iterations, Scene, Size};

use crate::exactness::{SEAHORSE, check};
use crate::support::{CPU, GPU, Truth, explored, exported, npy_values, render, scene, size, workspace};
use crate::truth;

fn imported(bytes: &[u8]) -> Scene {
    let Item::Bookmark(bookmark) = open(bytes, &Context { file_name: "", size: size(1, 1) }).unwrap().items.remove(0)
    else {
        panic!()
    };
    bookmark.scene
}

#[test]
fn imported_locations_match_the_truth_upside_down() {
    let mut views = Vec::new();
    for name in ["seahorse-1e11", "minibrot-1e310"] {
        let truth = || Truth::named(name);
        let Iterations::Exactly(limit) = truth().scene.subject.iterations else { panic!() };
        for write in [write_kfr, write_f3] {
            let file = write(&truth().with(&[("flip", "on")]), limit).unwrap();
            views.push((name.to_owned(), Truth { scene: imported(file.as_bytes()), ..truth() }));
        }
    }
    // Other people's, where they lie beside the checkout.
    for (folder, prefix) in [("kf", "kf"), ("rust-fractal", "rf")] {
        for entry in std::fs::read_dir(workspace().join("../shared/locations").join(folder)).into_iter().flatten() {
            let path = entry.unwrap().path();
            let name = format!("{prefix}-{}", path.file_stem().unwrap().display()).replace('_', "-");
            let known = workspace().join(format!("../shared/truth/{name}.json"));
            if known.exists() {
                views.push((name, Truth { scene: imported(&std::fs::read(path).unwrap()), ..Truth::read(&known) }));
            }
        }
    }
    let upright = |scene: &Scene, size: Size| {
        exported(scene, size).rchunks(2 * size.width() as usize).flatten().copied().collect()
    };
    truth::check(&views, CPU, upright);
}

const SKEWS: [&str; 3] =
    ["flip=on&rotation=20", "stretch=6&stretch-angle=30", "flip=on&stretch=0.2&stretch-angle=70&rotation=100"];

#[test]
fn skewed_views_are_exact_on_both_back_ends() {
    let size = size(81, 45);
    for (skew, zoom) in SKEWS.into_iter().zip(["1e12", "1e15", "2"]) {
        let scene = scene(&format!("#{SEAHORSE}&zoom={zoom}&iterations=6000&samples=1&{skew}"));
        assert!(check(&scene, size, &explored(&scene, size), CPU).0 > 50, "{skew}");
        let mut file = Vec::new();
        Export::new(&scene, size).raw(&mut file).on_gpu(|gpu| _ = gpu.unwrap()).run(&Control::default()).unwrap();
        assert!(check(&scene, size, &npy_values(&file), GPU).0 > 20, "{skew}");
    }
}

#[test]
fn a_skewed_views_normal_and_distance_are_those_on_the_picture() {
    for skew in SKEWS {
        let (picture, _) =
            render(&mut Engine::default(), &scene(&format!("#re=0&im=1&zoom=1e40&samples=1&{skew}")), size(300, 200));
        let count = |x: u32, y: u32| picture.centre(x, y).count().unwrap();
        // Differences are the gradient only where the count is all but straight.
        let is_straight = |&(x, y): &(u32, u32)| {
            let bend = |dx: u32, dy: u32| (count(x - dx, y - dy) + count(x + dx, y + dy) - 2.0 * count(x, y)).abs();
            bend(1, 0).max(bend(0, 1)) < 0.002 && picture.centre(x, y).log_distance() > 5.0
        };
        let open: Vec<_> = (0..298 * 198).map(|at| (1 + at % 298, 1 + at / 298)).filter(is_straight).collect();
        assert!(open.len() > 100, "{skew}");
        for (x, y) in open {
            let fall = Complex::new(count(x - 1, y) - count(x + 1, y), count(x, y + 1) - count(x, y - 1)) * 0.5;
            let stored = picture.centre(x, y).normal() * (2.0 / std::f64::consts::LN_2 / picture.centre(x, y).raw()[1]);
            assert!((fall - stored).abs() < 0.01, "{skew} ({x}, {y}): {fall:?} against {stored:?}");
        }
    }
}
