//! The 3D fractals.

use tempfile::TempDir;

use crate::{names, run};

#[test]
fn a_3d_picture_is_rendered_from_flags_and_gives_its_scene_back() {
    let folder = TempDir::new().unwrap();
    let flags = "--fractal menger --tiling --offset-z 0.5 --yaw -10 --marching draft --look gold --iterations 2";
    assert_eq!(run(folder.path(), &format!("render {flags} --size 24x16 -o a.png --raw a.npy")).code, 0);
    assert_eq!(names(folder.path()), ["a.npy", "a.png"]);
    let link = run(folder.path(), "link a.png").stdout;
    assert_eq!(link, run(folder.path(), &format!("link {flags}")).stdout);
    assert!(["#v=3&", "&tiling=on&", "&yaw=-10&", "&max-steps=100&"].iter().all(|part| link.contains(part)), "{link}");
}

#[test]
fn what_a_3d_fractal_cannot_do_is_refused_by_name() {
    let folder = TempDir::new().unwrap();
    for (args, cause) in [
        ("render --power 3", "power: "),
        ("render --fractal menger --power 3", "power: "),
        ("render --fractal menger --re 1", "re: "),
        ("render --fractal mandelbulb --power 17", "from 2 to 16"),
        ("render --fractal mandelbulb --zoom 1e9", "zoom: "),
        ("render --fractal mandelbulb --backend cpu", "backend: "),
        ("render --fractal mandelbulb --find-minibrot", "find-minibrot: "),
        ("link --fractal mandelbulb --as kfr", "only the Mandelbrot set"),
    ] {
        let refused = run(folder.path(), args);
        assert!(refused.code == 2 && refused.stderr.lines().count() == 1, "{args}: {}", refused.stderr);
        assert!(refused.stderr.contains(cause) && names(folder.path()).is_empty(), "{args}: {}", refused.stderr);
    }
}
