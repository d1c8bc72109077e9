// A plan's tree as text, such as "v1 rows(halves(mixed-radix 4x1x8x4))".
//
//   recipe = "v1" step | numbers          step = name [numbers] ["(" step {"," step} ")"]
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft::detail {

using Numbers = std::vector<std::size_t>;

struct Recipe {
  std::string solver;
  Numbers numbers{};
  std::vector<Recipe> steps{};

  bool operator==(const Recipe&) const = default;
};

/// With the version in front.
std::string text_of(const Recipe& recipe);
/// The solver and its numbers alone.
std::string heading_of(const Recipe& recipe);

/// Bare numbers are a radix schedule, and give a recipe with no solver. Throws
/// std::invalid_argument, naming the place, for anything that is not a recipe.
Recipe parse_recipe(std::string_view text);

}  // namespace prismfft::detail
