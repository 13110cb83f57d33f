//! Selections, strokes, colours and undo.

use serde_json::{Value, json};

use super::client::*;
use super::sketch::{self, gap};
use crate::common::{decode, png};

fn mask_at(page: &Page, places: &[(u32, u32)]) -> Vec<u8> {
    let mask = decode(&page.download("mask").1).to_luma8();
    places.iter().map(|&place| mask[place][0]).collect()
}

fn colorway(page: &Page) -> &Value {
    let settings = &page.state["settings"];
    &settings["colorways"][settings["current"].as_u64().unwrap() as usize]
}

#[test]
fn a_click_recolours_its_part_alone() {
    let mut page = Page::of_shirt();
    page.edit(color("rgb(20 60 170)"));
    assert!(gap(page.pixel(ON_SHIRT), sketch::shirt(sketch::BLUE)[ON_SHIRT].0) < 12);
    assert_eq!(page.pixel(BESIDE_SHIRT), sketch::WHITE);
}

#[test]
fn a_soft_brush_fades_over_the_outer_part_of_its_radius() {
    let mut page = Page::of("shirt.png", &shirt());
    let across = [100, 110, 115, 119, 121].map(|x| (x, 100));
    page.edit(stroke(&[(100, 100)], 40.0));
    // Smoothstep at a half and at a tenth.
    assert_eq!(mask_at(&page, &across), [255, 255, 128, 7, 0]);

    let mut hard = stroke(&[(100, 100)], 40.0);
    hard["brush"]["softness"] = 0.into();
    page.edit(hard);
    assert_eq!(mask_at(&page, &across), [255, 255, 255, 255, 0]);
}

#[test]
fn a_stroke_does_not_build_up_on_itself_and_is_undone_whole() {
    let mut page = Page::of("shirt.png", &shirt());
    for places in [[(60, 100), (140, 100)], [(140, 100), (60, 100)]] {
        page.exchange(json!([{"id": 70, "edit": stroke(&places, 40.0)}]), Value::Null);
    }
    assert_eq!(mask_at(&page, &[(100, 115)]), [128]);
    page.edit(json!("undo"));
    assert!(page.state["canUndo"] == false && page.state["image"]["isBrushed"] == false);
}

#[test]
fn a_stroke_widens_with_its_dabs() {
    let mut page = Page::of("shirt.png", &shirt());
    let mut pressed = stroke(&[(20, 100), (220, 100)], 4.0);
    pressed["brush"]["dabs"][1]["diameter"] = 60.into();
    page.edit(pressed);
    assert_eq!(mask_at(&page, &[(30, 110), (200, 110)]), [0, 255]);
}

#[test]
fn strokes_stay_on_top_when_the_selection_changes() {
    let mut page = Page::of("shirt.png", &shirt());
    page.edit(restart("everything"));
    page.edit(erasure(&[(150, 150)], 10.0));
    page.edit(stroke(&[BESIDE_SHIRT], 10.0));
    page.edit(click(ON_SHIRT));
    assert_eq!(mask_at(&page, &[ON_SHIRT, (150, 150), BESIDE_SHIRT, (5, 5)]), [255, 0, 255, 0]);
}

#[test]
fn any_run_of_edits_is_undone_and_redone_exactly() {
    let mut random = fastrand::Rng::with_seed(13);
    let mut page = Page::of("shirt.png", &shirt());
    let seen = |page: &Page| {
        (page.canvas.clone(), page.state["image"].clone(), page.state["settings"].clone())
    };
    let mut stages = vec![seen(&page)];
    for _ in 0..60 {
        let places = [(); 2].map(|()| (random.u32(..240), random.u32(..240)));
        page.edit(match random.u8(..9) {
            0 => click(places[0]),
            1 => exclude(places[0]),
            2 => restart(random.choice(["clicked", "product", "everything"]).unwrap()),
            3 => color(&format!("#{:06x}", random.u32(..1 << 24))),
            4 => filter(random.choice(["recolor", "tint", "whiten"]).unwrap()),
            5 => json!({"settings": "addColorway"}),
            6 => erasure(&places, 30.0),
            _ => stroke(&places, 30.0),
        });
        stages.push(seen(&page));
    }
    stages.dedup();

    // A step may change nothing that is seen, as when the eraser passes over nothing.
    let mut walk = |edit: &str, can: &str| {
        let mut passed = vec![seen(&page)];
        while page.state[can] == true {
            page.edit(json!(edit));
            passed.push(seen(&page));
        }
        passed.dedup();
        passed
    };
    assert!(walk("undo", "canUndo").iter().eq(stages.iter().rev()));
    assert!(walk("redo", "canRedo") == stages);
    page.reload();
    assert!(Some(&seen(&page)) == stages.last());
}

#[test]
fn the_sliders_blacken_a_hue_and_then_whiten_that_shade() {
    let mut page = Page::of_shirt();
    page.edit(json!({"settings": {"sliders": {"hue": 120, "blackness": 0.6, "whiteness": 0.2}}}));
    assert_eq!(colorway(&page)["hex"], "#338533");
    page.edit(color("#338533"));
    let sliders = &colorway(&page)["sliders"];
    for (name, value) in [("hue", 120.0), ("blackness", 0.6), ("whiteness", 0.2)] {
        assert!((sliders[name].as_f64().unwrap() - value).abs() < 0.005, "{sliders}");
    }
    page.edit(color("gray"));
    assert_eq!(colorway(&page)["sliders"]["hue"], 120.0);
}

#[test]
fn replace_starts_from_the_parts_colour_until_another_is_typed() {
    let mut page = Page::of_shirt();
    page.edit(filter("replace"));
    page.edit(color("lime"));
    for ink in [sketch::RED, sketch::BLUE] {
        page.upload("shirt.png", &png(sketch::shirt(ink)));
        page.edit(click(ON_SHIRT));
        let [r, g, b] = page.pixel(ON_SHIRT);
        assert!(g > r.max(b), "{ink:?}");
    }
    page.edit(json!({"settings": {"firstColor": "gold"}}));
    page.edit(restart("everything"));
    assert_eq!(page.state["settings"]["firstColor"], "#ffd700");
}

#[test]
fn the_colours_outlast_the_image_and_the_strokes_do_not() {
    let mut page = Page::of_shirt();
    [color("teal"), stroke(&[BESIDE_SHIRT], 9.0)].into_iter().for_each(|edit| page.edit(edit));
    assert_eq!(page.state["isUnsaved"], true);
    page.upload("next.png", &shirt());
    assert_eq!(colorway(&page)["word"], "teal");
    assert!(page.state["isUnsaved"] == false && page.state["canUndo"] == false);
    assert!(page.canvas == decode(&shirt()).to_rgba8());
}
