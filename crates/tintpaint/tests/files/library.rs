//! Buffers, files and batches from Rust.

use std::ops::ControlFlow;

use image::{DynamicImage, GrayImage, Luma};
use tintpaint::{Batch, Canvas, Destination, ErrorKind, FileOptions, Mask, Recipe, Threads};

use crate::common::*;
use crate::fixtures::*;

#[test]
fn every_kind_of_dynamic_image_is_painted_at_its_depth() {
    let base = DynamicImage::from(translucent(9, 5));
    let kinds: [DynamicImage; 10] = [
        base.to_luma8().into(),
        base.to_luma_alpha8().into(),
        base.to_rgb8().into(),
        base.to_rgba8().into(),
        base.to_luma16().into(),
        base.to_luma_alpha16().into(),
        base.to_rgb16().into(),
        base.to_rgba16().into(),
        base.to_rgb32f().into(),
        base.to_rgba32f().into(),
    ];
    for before in kinds {
        let (mut tinted, mut whitened) = (before.clone(), before.clone());
        tint().apply(&mut tinted).unwrap();
        let sample_bytes =
            |image: &DynamicImage| image.color().bytes_per_pixel() / image.color().channel_count();
        assert!(
            tint_error(&before, &tinted, ORANGE_GREEN).0 <= 0.5
                && sample_bytes(&tinted) == sample_bytes(&before)
        );
        Recipe::new().whiten(1.0).apply(&mut whitened).unwrap();
        assert!(
            whitened.color() == before.color()
                && whitened.to_rgb8().iter().all(|&code| code == 255)
        );
    }
}

#[test]
fn a_grey_image_takes_a_mask_of_its_own_size_only() {
    let painter = Recipe::new().whiten(1.0).prepare().unwrap();
    let mut image = DynamicImage::from(GrayImage::from_pixel(2, 2, Luma([0])));
    let levels = [0u8, 50, 100, 255];
    assert_eq!(
        image.paint(&painter, Mask::new(&levels, 4, 1).ok()).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
    image.paint(&painter, Mask::new(&levels, 2, 2).ok()).unwrap();
    assert_eq!(image.into_bytes(), levels);
}

#[test]
fn bad_settings_are_errors_that_keep_their_type() {
    let recipes = [
        Recipe::new().whiten(f64::NAN),
        Recipe::new().blacken(-0.1),
        Recipe::new().add_whiteness(1.5),
        Recipe::new().shift_hue(f64::INFINITY),
        Recipe::new().tint(tintpaint::scalar::Rgb::new(2.0, 0.0, 0.0).into()),
        Recipe::new().replace([9; 3].into(), [255, 0, 0].into()),
        tint().strength(2.0),
        tint().only_hue(0.0, 10.0).feather(-1.0),
        tint().only_saturation(0.6..=0.4),
    ];
    for recipe in recipes {
        let error = recipe.prepare().unwrap_err();
        let cause = std::error::Error::source(&error).and_then(|cause| cause.downcast_ref());
        assert!(
            matches!(cause, Some(tintpaint::simd::Error::Parameter(_)))
                && error.kind() == ErrorKind::Usage,
            "{error}"
        );
    }
}

#[test]
fn a_file_is_converted_by_its_extension_and_never_over_itself() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output, missing] =
        ["in.png", "out.bmp", "missing.png"].map(|name| folder.path().join(name));
    std::fs::write(&input, solid([200; 3])).unwrap();
    let options = FileOptions::default();
    assert_eq!(
        tint().apply_file(&input, &output, &options).unwrap().format,
        tintpaint::Format::Bmp
    );
    assert_eq!(tint().apply_file(&input, &input, &options).unwrap_err().kind(), ErrorKind::Usage);
    let error = tint().apply_file(&missing, &output, &options).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Io, Some(missing.as_path())));
}

#[test]
fn a_batch_can_stay_on_its_thread_and_be_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    (0..5).for_each(|index| {
        std::fs::write(folder.path().join(format!("{index}.png")), solid([9; 3])).unwrap()
    });
    let batch = Batch::new(
        tint().threads(Threads::Calling),
        Destination::Folder(folder.path().join("out")),
    )
    .input(folder.path());
    let (caller, mut seen) = (std::thread::current().id(), 0);
    let summary = batch.plan().unwrap().run(|_| {
        assert_eq!(std::thread::current().id(), caller);
        seen += 1;
        if seen == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!((summary.written, summary.remaining), (2, 3));
    assert_eq!(std::fs::read_dir(folder.path().join("out")).unwrap().count(), 2);
}

#[test]
fn a_batch_renews_its_own_outputs_by_recipe_variant_or_label() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("a.png");
    std::fs::write(&input, solid([200; 3])).unwrap();
    let out = |name| Destination::Folder(folder.path().join(name));
    let fill = |level| Recipe::new().fill([level; 3].into());
    let written = |batch: Batch| {
        let plan = batch.input(&input).plan().map_err(|error| error.kind())?;
        Ok(plan.run(|_| ControlFlow::Continue(())).written)
    };
    let plain = [1, 1, 2].map(|level| written(Batch::new(fill(level), out("plain"))));
    assert_eq!(plain, [Ok(1), Ok(0), Err(ErrorKind::Usage)]);
    let labelled =
        [1, 1, 2].map(|level| written(Batch::new(fill(level), out("label")).label("job")));
    assert_eq!(labelled, [Ok(1), Ok(0), Ok(1)]);
    let variants =
        |name: &str, level| Batch::with_variants([(name.into(), fill(level))], out("each"));
    assert_eq!([1, 1, 2].map(|level| written(variants("old", level))), labelled);
    let plan = variants("new", 2).input(folder.path()).plan().unwrap();
    assert_eq!(plan.leftovers(), [folder.path().join("each").join("a-old.png")]);
}

#[test]
fn selecting_nothing_is_an_error_wherever_no_selection_is_returned() {
    let (navy, blank) = (Recipe::new().recolor("navy".parse().unwrap()), solid([255; 3]));
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in.png", "out.png"].map(|name| folder.path().join(name));
    std::fs::write(&input, &blank).unwrap();
    let mut options = FileOptions::default();
    options.save_mask = Some(folder.path().join("mask.png"));
    let errors = [
        navy.apply(&mut decode(&blank)).unwrap_err(),
        navy.apply_bytes(&blank, &options).unwrap_err(),
        navy.apply_file(&input, &output, &options).unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::Selection; 3]);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_mask_of_bytes_replaces_only_an_unedited_one() {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), FileOptions::default());
    let mask = options.save_mask.insert(folder.path().join("mask.png")).clone();
    let save = || tint().at(tintpaint::Point::pixel(0, 0)).apply_bytes(&solid([9; 3]), &options);
    assert!(save().is_ok() && save().is_ok());
    std::fs::write(&mask, solid([0; 3])).unwrap();
    assert!(save().unwrap_err().to_string().contains("edited"));
    assert_eq!(std::fs::read(&mask).unwrap(), solid([0; 3]));
}
