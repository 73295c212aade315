//! The files in tests/files/frozen were written by a release, and must open for ever.

use proptest::prelude::*;

use super::*;
use crate::colour::any_palette;

#[test]
fn frozen_json_opens_whole_and_is_what_is_written() {
    let palette = palettes("", bytes("samples/two.ggr")).remove(0);
    let mut expected = scene(
        "#re=-0.743643887037158704752191506114774&im=0.131825904205311970493132056385139&zoom=4e20&slope=derivative&flip=on",
    );
    expected.look.palette = palette.clone();
    let (created, thumbnail) = (Some(1_797_724_800_000), Some("data:image/png;base64,iVBORw0KGgo=".into()));
    let items = [
        Item::Bookmark(Bookmark { created, thumbnail, ..Bookmark::new("Valley <b>\"deep\"</b>", expected) }),
        Item::Palette(palette, Vec::new()),
    ];
    for (name, items) in [("bookmark-1", &items[..1]), ("palette-1", &items[1..]), ("bundle-1", &items[..])] {
        let file = text(&format!("frozen/{name}.json"));
        assert_eq!(opened("", &file).unwrap().items, items);
        assert_eq!(write_json(items), file.trim_end());
    }
}

#[test]
fn frozen_pngs_open_whole() {
    assert_eq!(
        bookmark("", bytes("frozen/link-1.png")).scene,
        scene("#re=0&im=1&zoom=4e30&rotation=15&palette=ocean&iterations=500")
    );
    let second = bookmark("", bytes("frozen/link-2.png")).scene;
    let centre = format!("re=0.{}{}7&im=1.{}", "0".repeat(1199), "1234567890".repeat(2), "0123456789".repeat(120));
    assert_eq!(second.subject, scene(&format!("{centre}&zoom=100&flip=on&iterations=50")).subject);
    assert_eq!(second.look.palette, palettes("", bytes("metal/palette.json"))[0]);
    let style = "#slope=derivative&outline=0.4&diffuse=1&specular=0.6&shininess=60&height=2&cycles=1.1&offset=0.05&light-elevation=38&dither=on";
    assert_eq!(second.look.style, scene(style).look.style);
}

#[test]
fn frozen_3d_scenes_open_whole() {
    let expected = scene(
        "#fractal=quaternion-julia&c-i=0.5&animate=on&yaw=-12.5&target-y=0.25&max-steps=700&safety=0.5&precision=0.25\
         &material=glass&palette=lagoon&samples=1",
    );
    for name in ["link-3.png", "bookmark-1-in-3d.json"] {
        assert_eq!(bookmark("", bytes(&format!("frozen/{name}"))).scene, expected);
    }
}

#[test]
fn a_palette_file_never_has_more_stops_than_its_schema_allows() {
    let full = palettes("", format!("Colors: {}", "1,2,3,".repeat(1024))).remove(0);
    let read = palettes("", write_json(&[Item::Palette(full, Vec::new())])).remove(0);
    assert_eq!((read.gradient().stops.len(), read.swatch(1)[0]), (768, [3, 2, 1]));
}

proptest! {
    #![proptest_config(crate::seeded(128))]

    #[test]
    fn palettes_and_bookmarks_round_trip(all in prop::collection::vec((any_palette(), ".{0,20}", any::<bool>()), 1..4)) {
        let item = |(palette, name, is_bookmark): (Palette, String, bool)| {
            let mut scene = scene("#julia=0.3,1e-50&zoom=7e400&look=silk&stretch=3");
            scene.look.palette = palette.clone();
            if is_bookmark { Item::Bookmark(Bookmark::new(&name, scene)) } else { Item::Palette(palette, Vec::new()) }
        };
        let items: Vec<Item> = all.into_iter().map(item).collect();
        prop_assert_eq!(opened("", write_json(&items)).unwrap().items, items);
    }
}
