#include "fft/plan/recipe.hpp"

#include <charconv>
#include <stdexcept>

#include "fft/plan/limits.hpp"

namespace prismfft::detail {
namespace {

constexpr std::string_view kRecipeVersion = "v1";
constexpr std::size_t kLongestRecipe = 1 << 16;
constexpr int kDeepestRecipe = 256;

std::string steps_text(const Recipe& recipe) {
  std::string text = heading_of(recipe);
  for (const Recipe& step : recipe.steps) {
    text += (&step == &recipe.steps.front() ? "(" : ", ") + steps_text(step);
  }
  return recipe.steps.empty() ? text : text + ")";
}

class RecipeParser {
 public:
  explicit RecipeParser(std::string_view text) : text_(text) {}

  Recipe whole() {
    if (text_.size() > kLongestRecipe) fail("at most 65536 characters");
    Recipe recipe;
    if (is_digit(peek())) {
      recipe.numbers = numbers();
    } else {
      const std::size_t start = place_;
      if (name() != kRecipeVersion) {
        place_ = start;
        fail("'v1', the version that this release reads");
      }
      recipe = step(0);
    }
    peek();
    if (place_ != text_.size()) fail("the end");
    return recipe;
  }

 private:
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  static char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
  static bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

  char peek() {
    place_ = std::min(text_.find_first_not_of(" \t\r\n", place_), text_.size());
    return place_ < text_.size() ? lower(text_[place_]) : '\0';
  }

  bool take(char wanted) {
    if (peek() != wanted) return false;
    ++place_;
    return true;
  }

  std::string name() {
    std::string word;
    if (!is_letter(peek())) return word;
    for (; place_ < text_.size(); ++place_) {
      const char c = text_[place_];
      if (!is_letter(c) && !is_digit(c) && c != '-') break;
      word += lower(c);
    }
    return word;
  }

  Numbers numbers() {
    Numbers list;
    do {
      peek();
      std::size_t number = 0;
      const char* first = text_.data() + place_;
      const auto [end, error] = std::from_chars(first, text_.data() + text_.size(), number);
      if (error != std::errc() || number < 1 || number > 8 * kMaxPoints) {
        fail("a number from 1 to 2^43");
      }
      place_ += static_cast<std::size_t>(end - first);
      list.push_back(number);
    } while (take('x'));
    return list;
  }

  Recipe step(int depth) {
    if (depth == kDeepestRecipe) fail("at most 256 steps inside each other");
    Recipe recipe{name()};
    if (recipe.solver.empty()) fail("the name of a solver");
    if (is_digit(peek())) recipe.numbers = numbers();
    if (!take('(')) return recipe;
    do {
      recipe.steps.push_back(step(depth + 1));
    } while (take(','));
    if (!take(')')) fail("',' or ')'");
    return recipe;
  }

  [[noreturn]] void fail(const std::string& expected) const {
    constexpr std::size_t kShown = 200;
    std::string shown(text_.substr(0, kShown));
    for (char& c : shown) c = c >= ' ' && c <= '~' ? c : '?';
    throw std::invalid_argument("the recipe '" + shown + (text_.size() > kShown ? "..." : "") +
                                "' cannot be read: at character " + std::to_string(place_ + 1) +
                                " it needs " + expected);
  }

  std::string_view text_;
  std::size_t place_ = 0;
};

}  // namespace

std::string heading_of(const Recipe& recipe) {
  std::string text = recipe.solver;
  for (std::size_t i = 0; i < recipe.numbers.size(); ++i) {
    text += (i == 0 ? " " : "x") + std::to_string(recipe.numbers[i]);
  }
  return text;
}

std::string text_of(const Recipe& recipe) {
  return std::string(kRecipeVersion) + " " + steps_text(recipe);
}

Recipe parse_recipe(std::string_view text) { return RecipeParser(text).whole(); }

}  // namespace prismfft::detail
