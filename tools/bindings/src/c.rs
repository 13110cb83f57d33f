//! The C header: cbindgen's view of the crate, and a typed function for each step.

use std::path::Path;

use cbindgen::{Builder, Config, DocumentationStyle, Language, Style};
use heck::ToSnakeCase;
use tintpaint_core::steps::{Method, StepKind, kinds};

use crate::prose::{GENERATED, block_comment};

const PREFACE: &str = "\
/*
 * tintpaint recolours buffers of pixels and image files. This header needs C99 or C++11.
 *
 *     tintpaint_recipe *recipe = tintpaint_recipe_new();
 *     if (tintpaint_tint(recipe, \"teal\") || tintpaint_apply(recipe, &image, NULL))
 *         fprintf(stderr, \"%s\\n\", tintpaint_error());
 *     tintpaint_recipe_free(recipe);
 *
 * A pointer must be NULL or valid, and nothing else may change what it points at during the call.
 * NULL is an error unless a function allows it. The library keeps none of your pointers, and prints
 * nothing. Text is UTF-8; on Unix a path may be any bytes.
 */";

const STEPS_PREFACE: &str = "\
/*
 * The steps of a recipe. Filters run in the order they were added, and the rest may stand anywhere
 * in their part.
 * A colour is CSS text, such as \"teal\" or \"#3399ff\". A point is \"120,80\" or \"50%,40%\".
 * A box is two opposite corners, such as \"20,10,120,80\".
 */
";

pub(crate) fn header(source: &Path) -> Result<String, cbindgen::Error> {
    let steps = Vec::from_iter(kinds().map(function)).join("\n");
    // cbindgen would close its own guard before the trailer.
    let guard = "#ifndef TINTPAINT_H\n#define TINTPAINT_H";
    let mut config = Config {
        language: Language::C,
        style: Style::Both,
        documentation_style: DocumentationStyle::Doxy,
        cpp_compat: true,
        usize_is_size_t: true,
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        header: Some(format!("{PREFACE}\n\n/* {GENERATED} */\n\n{guard}")),
        trailer: Some(format!("{STEPS_PREFACE}\n{steps}\n#endif /* TINTPAINT_H */")),
        ..Config::default()
    };
    // The fields that hold these are `int`, so no function names them.
    config.export.include = vec!["tintpaint_layout".into(), "tintpaint_sample".into()];
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(source).generate()?.write(&mut text);
    Ok(String::from_utf8_lossy(&text).into_owned())
}

fn function(step: &StepKind) -> String {
    let (name, names) = (step.name.to_snake_case(), step.parameters);
    let typed = |kind: &str| String::from_iter(names.iter().map(|name| format!(", {kind}{name}")));
    let (count, values) = (names.len(), names.join(", "));
    let texts = format!("  const char *texts[] = {{{values}}};\n");
    let numbers = |values: &str| format!("  double numbers[] = {{{values}}};\n");
    let (as_texts, as_numbers) =
        (format!("texts, {count}, NULL, 0"), format!("NULL, 0, numbers, {count}"));
    let (parameters, array, arguments) = match step.method {
        Method::Alone(_) => (String::new(), String::new(), "NULL, 0, NULL, 0".into()),
        Method::Color(_)
        | Method::Colors(_)
        | Method::Point(_)
        | Method::Box(_)
        | Method::Name(_)
        | Method::Finish(_) => (typed("const char *"), texts, as_texts),
        Method::Palette(_) => (
            typed("const char *const *") + ", size_t count",
            String::new(),
            format!("{values}, count, NULL, 0"),
        ),
        // C++ allows no narrowing within braces, and a product is no cast to warn of.
        Method::Switch(_) | Method::Codes(_) | Method::Class(_) => {
            (typed("int "), numbers(&format!("1.0 * {values}")), as_numbers)
        }
        Method::Number(..) | Method::Range(..) => (typed("double "), numbers(&values), as_numbers),
    };
    let call = |name: &str| format!("tintpaint_{}()", name.to_snake_case());
    let help = block_comment(&(step.help(call, |name| format!("`{name}`")) + "."), "");
    format!(
        "{help}static inline tintpaint_status tintpaint_{name}(tintpaint_recipe *recipe{parameters}) {{\n\
         {array}  return tintpaint_recipe_add(recipe, \"{name}\", {arguments});\n}}\n"
    )
}
