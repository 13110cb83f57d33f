/* Finds the red square in a frame whose rows are padded, and makes it navy.
 *
 *     cc frame.c $(pkg-config --cflags --libs tintpaint) -o frame
 */

#include <stdio.h>
#include <string.h>
#include <tintpaint.h>

enum { WIDTH = 60, HEIGHT = 40, STRIDE = 256 };

static uint8_t frame[HEIGHT][STRIDE];
static uint8_t levels[HEIGHT][WIDTH];

static void draw(void) {
  const uint8_t red[] = {30, 30, 200, 255}, white[] = {255, 255, 255, 255};
  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++) {
      int is_inside = x >= 20 && x < 40 && y >= 10 && y < 30;
      memcpy(&frame[y][4 * x], is_inside ? red : white, 4);
    }
  }
}

int main(void) {
  tintpaint_image image = {.data = frame, .size = sizeof frame, .width = WIDTH, .height = HEIGHT,
                           .stride = STRIDE, .layout = TINTPAINT_BGRA};
  tintpaint_mask mask = {.data = levels[0], .size = sizeof levels, .width = WIDTH, .height = HEIGHT};
  tintpaint_selection found;
  tintpaint_recipe *part = tintpaint_recipe_new(), *navy = tintpaint_recipe_new();
  draw();

  /* Selecting is the slow half, so a mask that is kept serves any number of colours. */
  int failed = tintpaint_at(part, "50%,50%") || tintpaint_select(part, &image, &mask, &found) ||
               tintpaint_recolor(navy, "navy") || tintpaint_apply(navy, &image, &mask);
  if (failed) {
    fprintf(stderr, "%s\n", tintpaint_error());
  } else {
    const uint8_t *middle = &frame[HEIGHT / 2][4 * (WIDTH / 2)];
    printf("%.0f%% of the frame was #%02x%02x%02x, and is now #%02x%02x%02x\n", 100 * found.share,
           found.color[0], found.color[1], found.color[2], middle[2], middle[1], middle[0]);
  }
  tintpaint_recipe_free(part);
  tintpaint_recipe_free(navy);
  return failed;
}
