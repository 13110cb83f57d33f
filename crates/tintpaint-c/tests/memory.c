/* A selection that cannot have its memory is an error. Valgrind has its own limits, so it sits this out. */

#define _POSIX_C_SOURCE 200809L

#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

static size_t mapped_bytes(void) {
  size_t pages;
  FILE *sizes = fopen("/proc/self/statm", "r");
  CHECK(sizes && fscanf(sizes, "%zu", &pages) == 1 && !fclose(sizes));
  return pages * sysconf(_SC_PAGESIZE);
}

int main(void) {
  tintpaint_image image = noisy_image(2000, 1500);
  tintpaint_recipe *recipe = tintpaint_recipe_new();
  WORKS(tintpaint_recipe_use_threads(recipe, 0));
  WORKS(tintpaint_at(recipe, "50%,50%"));
  WORKS(tintpaint_recolor(recipe, "navy"));

  /* Every limit gives an error, until one is enough. */
  struct rlimit limit;
  size_t start = mapped_bytes(), spare = 0;
  tintpaint_status status;
  CHECK(!getrlimit(RLIMIT_AS, &limit));
  do {
    spare += 1 << 20;
    limit.rlim_cur = start + spare;
    CHECK(!setrlimit(RLIMIT_AS, &limit));
    status = tintpaint_apply(recipe, &image, NULL);
  } while (status == TINTPAINT_ERROR_TOO_LARGE && spare < 1 << 28);
  CHECK(status == TINTPAINT_OK && spare > 1 << 20);
  return 0;
}
