/* Writes a file for each kind of step, which tests/run compares with the command's. Usage: steps PHOTO */

#include "check.h"

static void finish(tintpaint_recipe *recipe, const char *photo, const char *output, const char **options) {
  WORKS(tintpaint_apply_file(recipe, photo, output, options));
  tintpaint_recipe_free(recipe);
}

/* Prints a recipe of awkward values, and paints with it and with what that text parses to. */
static void as_text(const char *photo) {
  tintpaint_recipe *recipe = tintpaint_recipe_new(), *parsed = tintpaint_recipe_new();
  CHECK(!*tintpaint_recipe_text(recipe));
  WORKS(tintpaint_everywhere(recipe));
  WORKS(tintpaint_linear(recipe, 1));
  WORKS(tintpaint_recolor(recipe, "hsl(200.5 61% 43%)"));
  WORKS(tintpaint_theme(recipe, (const char *[]){"rgb(1,2,3)", "rgb(10.5, 20, 200)", "#fec"}, 3));
  WORKS(tintpaint_shift_hue(recipe, -33.3));
  WORKS(tintpaint_add_whiteness(recipe, -1e-7));
  WORKS(tintpaint_saturate(recipe, 12.345678901234567));
  WORKS(tintpaint_linear(recipe, 0));
  const char *text = tintpaint_recipe_text(recipe);
  CHECK(tintpaint_whiten(recipe, 2) == TINTPAINT_ERROR_USAGE);
  CHECK(tintpaint_recipe_parse(recipe, "--whiten 15") == TINTPAINT_ERROR_USAGE && strstr(tintpaint_error(), "15%"));
  CHECK(text == tintpaint_recipe_text(recipe));

  WORKS(tintpaint_recipe_parse(parsed, "--fill #f00"));
  CHECK(!strcmp(tintpaint_recipe_text(parsed), "--fill red"));
  WORKS(tintpaint_recipe_parse(parsed, text));
  CHECK(!strcmp(tintpaint_recipe_text(parsed), text));
  puts(text);
  finish(recipe, photo, "built.png", NULL);
  finish(parsed, photo, "parsed.png", NULL);
}

int main(int count, char **words) {
  CHECK(count == 2);
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  WORKS(tintpaint_replace(recipe, "#b03010", "teal"));
  WORKS(tintpaint_invert_lightness(recipe));
  WORKS(tintpaint_theme(recipe, (const char *[]){"nord"}, 1));
  WORKS(tintpaint_theme(recipe, (const char *[]){"black", "gold", "white"}, 3));
  WORKS(tintpaint_swap(recipe, "black", "red"));
  WORKS(tintpaint_within(recipe, 40));
  WORKS(tintpaint_only_value(recipe, 0.1, 0.9));
  WORKS(tintpaint_linear(recipe, 1));
  finish(recipe, words[1], "steps.jpg", (const char *[]){"quality=70", "subsampling=444", "effort=fast", "strip", NULL});

  recipe = tintpaint_recipe_new();
  WORKS(tintpaint_at(recipe, "30%,70%"));
  WORKS(tintpaint_recolor(recipe, "navy"));
  finish(recipe, words[1], "part.png", (const char *[]){"save_mask=mask.png", NULL});

  recipe = tintpaint_recipe_new();
  WORKS(tintpaint_blacken(recipe, 0.5));
  finish(recipe, words[1], "r\xe9st.png", (const char *[]){"mask=mask.png", "invert_mask", NULL});

  as_text(words[1]);
  return 0;
}
