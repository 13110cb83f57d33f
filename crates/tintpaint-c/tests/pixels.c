/* What calls do to buffers, on any thread. */

#define _POSIX_C_SOURCE 200809L

#include <dirent.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { WIDTH = 37, HEIGHT = 5, PADDING = 12 };

static double read_sample(const uint8_t *row, int sample, size_t index) {
  if (sample == TINTPAINT_U8) return row[index];
  return sample == TINTPAINT_U16 ? ((const uint16_t *)row)[index] / 257.0 : ((const float *)row)[index] * 255.0;
}

static void write_sample(uint8_t *row, int sample, size_t index, uint8_t code) {
  if (sample == TINTPAINT_U8) row[index] = code;
  if (sample == TINTPAINT_U16) ((uint16_t *)row)[index] = code * 257;
  if (sample == TINTPAINT_F32) ((float *)row)[index] = code / 255.0f;
}

/* A tint of orange keeps the largest channel, 200. The mask leaves out every third pixel. */
static void paints_under_a_mask(const tintpaint_recipe *orange, int layout, int sample) {
  const uint8_t old_color[] = {10, 200, 90, 77}, new_color[] = {200, 100, 0, 77};
  int is_blue_first = layout == TINTPAINT_BGRA || layout == TINTPAINT_BGR;
  size_t channels = layout == TINTPAINT_RGBA || layout == TINTPAINT_BGRA ? 4 : 3;
  size_t row = WIDTH * channels << sample, stride = row + PADDING, size = stride * HEIGHT - PADDING;
  uint8_t *data = noise(size), *before = noise(size), levels[HEIGHT][WIDTH + 3];
  for (size_t y = 0; y < HEIGHT; y++) {
    for (size_t x = 0; x < WIDTH + 3; x++) levels[y][x] = (x + y) % 3 ? 255 : 0;
    for (size_t i = 0; i < WIDTH * channels; i++) write_sample(data + y * stride, sample, i, old_color[i % channels]);
  }
  tintpaint_image image = {data, size, WIDTH, HEIGHT, stride, layout, sample, 0};
  tintpaint_mask mask = {levels[0], sizeof levels, WIDTH, HEIGHT, WIDTH + 3};
  WORKS(tintpaint_apply(orange, &image, &mask));

  for (size_t y = 0; y < HEIGHT; y++) {
    for (size_t i = 0; i < WIDTH * channels; i++) {
      size_t own = i % channels, in_rgb = is_blue_first && own < 3 ? 2 - own : own;
      double wanted = levels[y][i / channels] ? new_color[in_rgb] : old_color[own];
      double error = read_sample(data + y * stride, sample, i) - wanted;
      CHECK(-0.5 < error && error < 0.5);
    }
    if (y) CHECK(!memcmp(data + y * stride - PADDING, before + y * stride - PADDING, PADDING));
  }
  free(data);
  free(before);
}

static void knows_premultiplied_alpha(void) {
  uint8_t pixel[] = {10, 20, 30, 51};
  tintpaint_image image = {.data = pixel, .size = 4, .width = 1, .height = 1, .premultiplied = 1};
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  WORKS(tintpaint_fill(recipe, "red"));
  WORKS(tintpaint_apply(recipe, &image, NULL));
  CHECK(!memcmp(pixel, (uint8_t[]){51, 0, 0, 51}, 4));
  /* A recipe that has been used can still grow. */
  WORKS(tintpaint_shift_hue(recipe, 120));
  WORKS(tintpaint_apply(recipe, &image, NULL));
  CHECK(!memcmp(pixel, (uint8_t[]){0, 51, 0, 51}, 4));
  tintpaint_recipe_free(recipe);
}

static void says_what_did_nothing(void) {
  uint8_t pixels[8][8][3] = {{{0}}}, levels[8][9];
  tintpaint_image image = {pixels, sizeof pixels, 8, 8, 0, TINTPAINT_RGB, TINTPAINT_U8, 0};
  tintpaint_mask mask = {levels[0], sizeof levels, 8, 8, 9};
  tintpaint_selection found;
  const char *code, *note;
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  WORKS(tintpaint_like(recipe, "yellow"));
  WORKS(tintpaint_within(recipe, 3));
  WORKS(tintpaint_apply(recipe, &image, NULL));
  CHECK((note = tintpaint_note(0, &code)) && !strcmp(code, "option_unused"));
  CHECK(!strcmp(note, "tintpaint_within() does nothing without tintpaint_swap()"));
  CHECK(tintpaint_note(1, &code) && !strcmp(code, "selection_empty"));
  CHECK(!tintpaint_note(2, &code) && !code);

  memset(levels, 7, sizeof levels);
  WORKS(tintpaint_select(recipe, &image, &mask, &found));
  CHECK(found.share == 0 && !found.sure && tintpaint_note(0, NULL) && !tintpaint_note(1, NULL));
  for (int y = 0; y < 8; y++) CHECK(!memcmp(levels[y], "\0\0\0\0\0\0\0\0\7", 9));
  tintpaint_recipe_free(recipe);
}

static void tells_of_each_part(void) {
  uint8_t pixels[2][3] = {{200, 0, 0}, {0, 0, 200}};
  tintpaint_image image = {pixels[0], sizeof pixels, 2, 1, 0, TINTPAINT_RGB, TINTPAINT_U8, 0};
  tintpaint_selection found;
  const char *name;
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  WORKS(tintpaint_recipe_parse(recipe, "--only-hue 0..10 --fill white"));
  WORKS(tintpaint_part(recipe, "trim"));
  WORKS(tintpaint_only_hue(recipe, 230, 250));
  WORKS(tintpaint_fill(recipe, "black"));
  WORKS(tintpaint_apply(recipe, &image, NULL));
  CHECK(!memcmp(pixels, (uint8_t[]){255, 255, 255, 0, 0, 0}, 6));
  CHECK((name = tintpaint_selected_part(0, NULL)) && !strcmp(name, "main"));
  CHECK((name = tintpaint_selected_part(1, &found)) && !strcmp(name, "trim"));
  CHECK(found.share == 0.5 && found.sure && found.color[2] == 200 && !tintpaint_selected_part(2, &found));
  tintpaint_recipe_free(recipe);
}

static int threads_alive(void) {
  DIR *tasks = opendir("/proc/self/task");
  int count = 0;
  CHECK(tasks);
  for (struct dirent *task; (task = readdir(tasks));) count += task->d_name[0] != '.';
  closedir(tasks);
  return count;
}

static tintpaint_image painted_large(const tintpaint_recipe *recipe) {
  tintpaint_image image = noisy_image(2048, 2048);
  WORKS(tintpaint_apply(recipe, &image, NULL));
  return image;
}

static void *paint_and_fail(void *recipe) {
  void *data = painted_large(recipe).data;
  FAILS(tintpaint_apply(recipe, NULL, NULL), USAGE, "NULL");
  return data;
}

static void threads_change_nothing(tintpaint_recipe *recipe) {
  WORKS(tintpaint_recipe_use_threads(recipe, 0));
  tintpaint_image alone = painted_large(recipe);
  CHECK(threads_alive() == 1);

  WORKS(tintpaint_recipe_use_threads(recipe, 1));
  pthread_t callers[2];
  for (int i = 0; i < 2; i++) CHECK(!pthread_create(&callers[i], NULL, paint_and_fail, recipe));
  for (int i = 0; i < 2; i++) {
    void *data;
    CHECK(!pthread_join(callers[i], &data) && !memcmp(data, alone.data, alone.size));
    free(data);
  }
  CHECK(threads_alive() > 1 && !*tintpaint_error());

  int status;
  pid_t child = fork();
  if (!child) {
    /* The alarm only turns a hang into a failure. */
    alarm(300);
    int differs = memcmp(painted_large(recipe).data, alone.data, alone.size);
    tintpaint_recipe_free(recipe);
    execlp(differs ? "false" : "true", "verdict", (char *)NULL);
    _exit(1);
  }
  CHECK(waitpid(child, &status, 0) == child && status == 0);
  free(alone.data);
}

int main(void) {
  tintpaint_recipe *orange = tintpaint_recipe_new();
  WORKS(tintpaint_tint(orange, "rgb(100% 50% 0%)"));
  for (int layout = TINTPAINT_RGBA; layout <= TINTPAINT_BGR; layout++) {
    for (int sample = TINTPAINT_U8; sample <= TINTPAINT_F32; sample++) paints_under_a_mask(orange, layout, sample);
  }
  knows_premultiplied_alpha();
  says_what_did_nothing();
  tells_of_each_part();
  threads_change_nothing(orange);
  /* Valgrind reports any thread that outlives this as a leak. */
  tintpaint_recipe_free(orange);
  return 0;
}
