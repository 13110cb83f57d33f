/* Writes a file for each kind of step, which tests/run compares with the command's. Usage: steps PHOTO */

#include "check.h"

static void finish(tintpaint_recipe *recipe, const char *photo, const char *output, const char **options) {
  WORKS(tintpaint_apply_file(recipe, photo, output, options));
  tintpaint_recipe_free(recipe);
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
  return 0;
}
