/* Every wrong call gives an error in C's own terms, and changes nothing. Usage: faults PHOTO.png */

#include "check.h"

static void null_pointers(tintpaint_recipe *recipe, tintpaint_image image) {
  const char *one_missing[] = {"red", NULL};
  tintpaint_mask mask = {.size = 12, .width = 4, .height = 3};
  FAILS(tintpaint_tint(NULL, "red"), USAGE, "the recipe is NULL");
  FAILS(tintpaint_tint(recipe, NULL), USAGE, "is NULL");
  FAILS(tintpaint_theme(recipe, NULL, 2), USAGE, "is NULL");
  FAILS(tintpaint_theme(recipe, one_missing, 2), USAGE, "is NULL");
  FAILS(tintpaint_theme(recipe, one_missing, (size_t)-1), USAGE, "check its count");
  FAILS(tintpaint_recipe_add(recipe, NULL, NULL, 0, NULL, 0), USAGE, "name is NULL");
  FAILS(tintpaint_recipe_add(recipe, "whiten", NULL, 0, NULL, 1), USAGE, "numbers is NULL");
  FAILS(tintpaint_recipe_parse(NULL, ""), USAGE, "the recipe is NULL");
  FAILS(tintpaint_recipe_parse(recipe, NULL), USAGE, "the text is NULL");
  CHECK(!tintpaint_recipe_text(NULL));
  FAILS(tintpaint_recipe_use_threads(NULL, 0), USAGE, "the recipe is NULL");
  FAILS(tintpaint_apply(NULL, &image, NULL), USAGE, "the recipe is NULL");
  FAILS(tintpaint_apply(recipe, NULL, NULL), USAGE, "the image is NULL");
  FAILS(tintpaint_apply(recipe, &image, &mask), USAGE, "the mask's data is NULL");
  FAILS(tintpaint_select(NULL, &image, NULL, NULL), USAGE, "the recipe is NULL");
  FAILS(tintpaint_select(recipe, NULL, NULL, NULL), USAGE, "the image is NULL");
  FAILS(tintpaint_select(recipe, &image, &mask, NULL), USAGE, "the mask's data is NULL");
  FAILS(tintpaint_apply_file(NULL, "in.png", "out.png", NULL), USAGE, "the recipe is NULL");
  FAILS(tintpaint_apply_file(recipe, NULL, "out.png", NULL), USAGE, "the input is NULL");
  FAILS(tintpaint_apply_file(recipe, "in.png", NULL, NULL), USAGE, "the output is NULL");
  tintpaint_recipe_free(NULL);
}

#define REFUSES(change, words)                                            \
  do {                                                                    \
    tintpaint_image image = good;                                         \
    change;                                                               \
    FAILS(tintpaint_apply(recipe, &image, NULL), USAGE, words);           \
    FAILS(tintpaint_select(recipe, &image, NULL, NULL), USAGE, words);    \
  } while (0)

/* `good` is 4x3. */
static void wrong_sizes(tintpaint_recipe *recipe, tintpaint_image good) {
  REFUSES(image.data = NULL, "the image's data is NULL");
  REFUSES(image.size--, "size is 47 bytes, and 4x3 pixels with a stride of 16 take 48");
  REFUSES(image.size = (size_t)-1, "no buffer can be");
  REFUSES(image.width = 0, "must be 1 or more");
  REFUSES(image.height = 0, "must be 1 or more");
  REFUSES(image.width = image.height = (size_t)-1, "size is 48 bytes");
  REFUSES(image.width = (size_t)-1 / 4 + 2, "size is 48 bytes");
  REFUSES(image.stride = 15, "stride is 15 bytes, and one row takes 16");
  REFUSES(image.stride = 17, "take 50");
  REFUSES(image.stride = (size_t)-16, "stride is negative");
  REFUSES(image.sample = TINTPAINT_U16, "take 96");
  REFUSES(image.layout = 4, "tintpaint_layout");
  REFUSES(image.sample = -1, "tintpaint_sample");
  REFUSES((image.sample = TINTPAINT_U16, image.width = 1, image.stride = 9), "aligned");
  REFUSES((image.sample = TINTPAINT_U16, image.width = 1, image.data = (char *)good.data + 1), "aligned");

  uint8_t levels[12] = {0};
  tintpaint_mask turned = {levels, 12, 3, 4, 0}, cut = {levels, 11, 4, 3, 0};
  tintpaint_mask inside = {(uint8_t *)good.data + 36, 12, 4, 3, 0};
  FAILS(tintpaint_apply(recipe, &good, &turned), MISMATCH, "the mask is 3x4, and must be 4x3");
  FAILS(tintpaint_select(recipe, &good, &turned, NULL), MISMATCH, "the mask is 3x4");
  FAILS(tintpaint_select(recipe, &good, &cut, NULL), USAGE, "the mask's size is 11 bytes");
  FAILS(tintpaint_apply(recipe, &good, &inside), USAGE, "overlaps");
}

static void wrong_steps(tintpaint_recipe *recipe) {
  const char *unknown[] = {"solarised"};
  FAILS(tintpaint_tint(recipe, "tael"), USAGE, "\"tael\" is not a colour");
  FAILS(tintpaint_tint(recipe, "caf\xe9"), USAGE, "is not UTF-8");
  FAILS(tintpaint_fill(recipe, "#ff000080"), USAGE, "tintpaint_strength()");
  FAILS(tintpaint_replace(recipe, "gray", "red"), USAGE, "tintpaint_swap()");
  FAILS(tintpaint_add_whiteness(recipe, 2), USAGE, "add_whiteness");
  FAILS(tintpaint_shift_hue(recipe, strtod("nan", NULL)), USAGE, "NaN");
  FAILS(tintpaint_within(recipe, 256), USAGE, "from 0 to 255");
  FAILS(tintpaint_at(recipe, "120%,0"), USAGE, "outside every image");
  FAILS(tintpaint_theme(recipe, unknown, 1), USAGE, "solarized");
  FAILS(tintpaint_theme(recipe, NULL, 0), USAGE, "theme");
  FAILS(tintpaint_recipe_add(recipe, "sepia", NULL, 0, NULL, 0), USAGE, "no step \"sepia\"");
  FAILS(tintpaint_recipe_add(recipe, "tint", NULL, 0, NULL, 0), USAGE, "one colour");
}

static void write_text(const char *name, const char *text) {
  FILE *file = fopen(name, "wb");
  CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void wrong_files(tintpaint_recipe *recipe, const char *photo) {
#define WITH(option) tintpaint_apply_file(recipe, photo, "never.jpg", (const char *[]){option, NULL})
  write_text("words.png", "no picture");
  write_text("cut.ppm", "P6 4 4 255 short");
  FAILS(tintpaint_apply_file(recipe, "missing.png", "never.jpg", NULL), IO, "missing.png");
  FAILS(tintpaint_apply_file(recipe, "words.png", "never.jpg", NULL), UNSUPPORTED, "words.png");
  FAILS(tintpaint_apply_file(recipe, "cut.ppm", "never.jpg", NULL), DAMAGED, "cut.ppm");
  FAILS(tintpaint_apply_file(recipe, "cut.ppm", "cut.ppm", NULL), USAGE, "cut.ppm");
  FAILS(WITH("max_pixels=100"), TOO_LARGE, "raise max_pixels=");
  FAILS(WITH("max_pixels=0"), USAGE, "from 1 up");
  FAILS(WITH("indexed"), USAGE, "\"indexed\"");
  FAILS(WITH("quality=0"), USAGE, "between 1 and 100");
  FAILS(WITH("quality=high"), USAGE, "whole number");
  FAILS(WITH("quality"), USAGE, "not an option");
  FAILS(WITH("invert_mask"), USAGE, "give mask=");
  FAILS(WITH("format=png"), USAGE, "format=");
  CHECK(!fopen("never.jpg", "rb"));
}

static void bad_selections_and_masks(void) {
  const char *options[] = {"save_mask=mended.png", "accept_doubtful", "keep_location", NULL};
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  write_text("blank.ppm", "P6 2 1 255 \xff\xff\xff\xff\xff\xff");
  WORKS(tintpaint_recolor(recipe, "navy"));
  FAILS(tintpaint_apply_file(recipe, "blank.ppm", "never.jpg", options), SELECTION, "selected nothing");
  CHECK(!fopen("never.jpg", "rb") && !fopen("mended.png", "rb"));
  WORKS(tintpaint_at(recipe, "0,0"));
  for (int run = 0; run < 2; run++) WORKS(tintpaint_apply_file(recipe, "blank.ppm", "navy.ppm", options));
  write_text("mended.png", "by hand");
  FAILS(tintpaint_apply_file(recipe, "blank.ppm", "navy.ppm", options), USAGE, "edited");
  tintpaint_recipe_free(recipe);
}

int main(int count, char **words) {
  tintpaint_image image = noisy_image(4, 3);
  uint8_t *before = noise(image.size);
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  CHECK(count == 2 && !*tintpaint_error() && !tintpaint_note(0, NULL));

  wrong_steps(recipe);
  WORKS(tintpaint_apply(recipe, &image, NULL));
  WORKS(tintpaint_fill(recipe, "red"));
  null_pointers(recipe, image);
  wrong_sizes(recipe, image);
  wrong_files(recipe, words[1]);
  bad_selections_and_masks();
  WORKS(tintpaint_at(recipe, "4,0"));
  FAILS(tintpaint_apply(recipe, &image, NULL), MISMATCH, "outside the image");
  CHECK(!memcmp(image.data, before, image.size));

  tintpaint_recipe_free(recipe);
  free(image.data);
  free(before);
  return 0;
}
