//! What the page is told. `page/types.js` describes it for the other side.

use serde_json::{Value, json};

use super::command::Commands;
use super::finish::{Choice, Finish, Takes, recipe};
use super::routes::{UPLOAD_LIMIT, over_limit};
use super::session::{Image, Session};

/// What never changes.
pub fn setup() -> Value {
    json!({
        "filters": Choice::all().map(filter).collect::<Value>(),
        "uploadLimit": UPLOAD_LIMIT,
        "overLimit": over_limit(UPLOAD_LIMIT),
    })
}

fn filter(choice: Choice) -> Value {
    let filter = choice.filter();
    let takes_negative = || {
        let negative = recipe(&[format!("--{}", filter.name), "-100%".to_owned()]);
        negative.is_ok_and(|recipe| recipe.prepare().is_ok())
    };
    let amount = match Takes::of(filter) {
        Takes::Amount => {
            json!({"min": if takes_negative() { -100 } else { 0 }, "max": 100, "unit": "%"})
        }
        Takes::Degrees => json!({"min": -180, "max": 180, "unit": "°"}),
        Takes::Color | Takes::TwoColors | Takes::Nothing => Value::Null,
    };
    let first_color = (Takes::of(filter) == Takes::TwoColors).then(|| filter.parameters[0]);
    let help = filter.help(
        |name| format!("--{name}"),
        |parameter| match parameter {
            "color" => "the chosen colour".into(),
            other => other.to_uppercase(),
        },
    );
    // The rest of the help tells of other flags.
    let summary = help.split(['.', ';', ':']).next().unwrap_or_default();
    json!({
        "name": choice.name(),
        "summary": summary,
        "takesColors": Takes::of(filter).colors(),
        "amount": amount,
        "firstColor": first_color,
    })
}

pub fn of(session: &Session) -> Value {
    let Session { image, history, .. } = session;
    let is_wet = image.as_ref().is_some_and(|image| image.easel.is_wet());
    let has_work = image.as_ref().is_some_and(|image| image.easel.covered().is_some());
    json!({
        "opened": session.opened,
        "revision": session.revision,
        "image": image.as_ref().map(|image| of_image(image, session)),
        "finish": of_finish(&session.finish),
        "canUndo": is_wet || !history.done.is_empty(),
        "canRedo": !is_wet && !history.undone.is_empty(),
        "isUnsaved": has_work && !session.is_saved,
    })
}

fn of_image(image: &Image, session: &Session) -> Value {
    let Image { easel, path, part, note } = image;
    let (width, height) = easel.size();
    json!({
        "name": path.file_name().unwrap_or_default().to_string_lossy(),
        "width": width,
        "height": height,
        "hasAlpha": easel.has_alpha(),
        "other": easel.other(),
        "part": part,
        "note": note.map(|code| code.name()),
        "isBrushed": easel.is_brushed(),
        "share": easel.covered().map(|(_, share)| share),
        "commands": Commands::of(image, session),
    })
}

fn of_finish(finish: &Finish) -> Value {
    let colorways = finish.colorways.iter().map(|colorway| {
        json!({"word": colorway.word, "hex": colorway.color.to_string(), "sliders": colorway.sliders})
    });
    json!({
        "filter": finish.choice.name(),
        "colorways": colorways.collect::<Value>(),
        "current": finish.current,
        "files": finish.distinct().len(),
        "firstColor": finish.first_color.to_string(),
        "amount": finish.amount,
        "strength": finish.strength,
    })
}
