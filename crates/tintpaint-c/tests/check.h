/* What the C tests share. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tintpaint.h>

#define CHECK(condition)                                                                      \
  do {                                                                                        \
    if (!(condition)) {                                                                       \
      fprintf(stderr, "%s:%d: %s\n  error: %s\n", __FILE__, __LINE__, #condition,             \
              tintpaint_error());                                                             \
      exit(1);                                                                                \
    }                                                                                         \
  } while (0)

#define WORKS(call) CHECK((call) == TINTPAINT_OK && !*tintpaint_error())

/* No error may speak of the command's flags. */
#define FAILS(call, status, words) \
  CHECK((call) == TINTPAINT_ERROR_##status && strstr(tintpaint_error(), words) && !strstr(tintpaint_error(), "--"))

/* On the heap and exactly sized, so that valgrind sees any step outside it. */
static inline uint8_t *noise(size_t size) {
  uint8_t *bytes = malloc(size);
  uint32_t state = 1;
  CHECK(bytes);
  for (size_t index = 0; index < size; index++) {
    state = state * 1664525 + 1013904223;
    bytes[index] = state >> 24;
  }
  return bytes;
}

static inline tintpaint_image noisy_image(size_t width, size_t height) {
  size_t size = 4 * width * height;
  return (tintpaint_image){.data = noise(size), .size = size, .width = width, .height = height};
}
