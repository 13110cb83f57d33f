//! What the page is told. `page/types.js` describes it for the other side.

use serde_json::{Value, json};
use tintpaint_core::Recipe;
use tintpaint_core::steps::{Method, Unit};

use crate::document::Document;
use crate::doubts::doubt;
use crate::export::command::Commands;
use crate::session::Session;
use crate::settings::{Choice, Settings};

/// The menu.
pub fn filters() -> Value {
    Choice::all().map(of_choice).collect()
}

fn of_choice(choice: Choice) -> Value {
    let filter = choice.filter();
    let amount = match filter.method {
        Method::Number(Unit::Degrees, _) => json!({"min": -180, "max": 180, "unit": "°"}),
        Method::Number(_, add) => {
            let takes_negative = add(Recipe::new(), -1.0).check().is_ok();
            json!({"min": if takes_negative { -100 } else { 0 }, "max": 100, "unit": "%"})
        }
        _ => Value::Null,
    };
    let help = filter.help(
        |name| format!("--{name}"),
        |parameter| match parameter {
            "color" => "the chosen colour".into(),
            other => other.to_uppercase(),
        },
    );
    json!({
        "name": choice.name(),
        // The rest of the help tells of other flags.
        "summary": help.split(['.', ';', ':']).next(),
        "takesColors": choice.takes_colors(),
        "takesFinish": choice.is_recolor(),
        "amount": amount,
        "firstColor": matches!(filter.method, Method::Colors(_)).then(|| filter.parameters[0]),
    })
}

pub fn of(session: &Session) -> Value {
    let Session { document, settings, history, .. } = session;
    let document = document.as_ref();
    let is_stroking = document.is_some_and(|document| document.brushwork.has_stroke_in_progress());
    let has_work = document.is_some_and(|document| document.measured.is_some());
    json!({
        "opened": session.opened,
        "revision": session.revision,
        "image": document.map(|document| of_document(document, settings)),
        "settings": of_settings(settings),
        "canUndo": is_stroking || !history.done.is_empty(),
        "canRedo": !is_stroking && !history.undone.is_empty(),
        "isUnsaved": has_work && session.is_unsaved,
    })
}

fn of_document(document: &Document, settings: &Settings) -> Value {
    let (width, height) = document.size();
    json!({
        "name": document.input.path.file_name().unwrap_or_default().to_string_lossy(),
        "width": width,
        "height": height,
        "hasAlpha": document.pyramid.full.colors.pixel.has_alpha(),
        "subimage": document.subimages.kind,
        "prompts": document.prompts,
        "hasSearched": document.prompted.is_some(),
        "doubt": doubt(document, settings, settings.colorway()),
        "needsMatte": document.needs_matte(),
        "isBrushed": document.brushwork.has_strokes(),
        "share": document.measured.as_ref().map(|measured| measured.share),
        "commands": Commands::of(document, settings),
    })
}

fn of_settings(settings: &Settings) -> Value {
    let colorways = settings.colorways.iter().map(|colorway| {
        json!({"word": colorway.word, "hex": colorway.color.to_string(), "sliders": colorway.sliders})
    });
    json!({
        "filter": settings.choice.name(),
        "colorways": colorways.collect::<Value>(),
        "current": settings.current,
        "files": settings.distinct_colorways().len(),
        "firstColor": settings.first_color.to_string(),
        "amount": settings.amount,
        "strength": settings.strength,
        "finish": settings.finish.to_string(),
    })
}
