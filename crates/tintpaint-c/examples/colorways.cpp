// Writes a photo's product in each colour, as COLOR.jpg.
//
//     c++ colorways.cpp $(pkg-config --cflags --libs tintpaint) -o colorways
//     ./colorways shirt.jpg navy olive

#include <tintpaint.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>

using Recipe = std::unique_ptr<tintpaint_recipe, decltype(&tintpaint_recipe_free)>;

static void check(tintpaint_status status) {
  if (status != TINTPAINT_OK) throw std::runtime_error(tintpaint_error());
}

static void write_colorway(const char *photo, const std::string &color) {
  const Recipe recipe(tintpaint_recipe_new(), tintpaint_recipe_free);
  const char *options[] = {"quality=85", nullptr};
  check(tintpaint_recolor(recipe.get(), color.c_str()));
  check(tintpaint_apply_file(recipe.get(), photo, (color + ".jpg").c_str(), options));
  for (size_t index = 0; const char *note = tintpaint_note(index, nullptr); index++) {
    std::cerr << color << ": " << note << '\n';
  }
}

int main(int count, char **words) try {
  if (count < 3) throw std::runtime_error("give a photo, and then some colours");
  for (int index = 2; index < count; index++) write_colorway(words[1], words[index]);
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
