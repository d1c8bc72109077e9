#include "harness/store/case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "fft/plan/algorithm_table.hpp"
#include "harness/store/algorithm_traits.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

/// Empty unless the recipe is only a schedule.
std::vector<int> radices_in(const std::string& recipe) {
  std::vector<int> radices;
  if (recipe.empty()) return radices;
  for (const std::string& word : support::split_trimmed(recipe, 'x')) {
    const char* const end = word.data() + word.size();
    const auto [next, error] = std::from_chars(word.data(), end, radices.emplace_back());
    if (error != std::errc{} || next != end) return {};
  }
  return radices;
}

}  // namespace

std::string radices_text(const std::vector<int>& radices) {
  return fmt::to_string(fmt::join(radices, "x"));
}

std::string slowdowns_text(const std::vector<double>& slowdowns) {
  return fmt::to_string(fmt::join(slowdowns, ","));
}

bool is_four_step(const Case& what) {
  return what.mode == Mode::distributed && what.ranks > 1 && is_one_line(what.problem);
}

bool is_four_step_dft(const Case& what) {
  return is_four_step(what) && is_quadratic(own_algorithm(what).value_or(Algorithm::automatic));
}

std::string key_of(const Case& measured) {
  const std::string work =
      measured.is_batch()
          ? fmt::format("{}|{}|{}", measured.analysis, measured.method, measured.inputs)
          : fmt::format("{}|{}|{}|{}|{}|{}", measured.algorithm, label_of(measured.problem),
                        name_of(measured.form), measured.recipe, measured.inverse,
                        name_of(measured.mode));
  return fmt::format("{}|{}|{}|{}|{}|{}", work, measured.ranks, measured.threads,
                     measured.distribution ? name_of(*measured.distribution) : "", measured.variant,
                     slowdowns_text(measured.slowdowns));
}

std::string label_of(const Case& measured) {
  std::string label;
  if (measured.is_batch()) {
    label = measured.analysis;
    if (!measured.method.empty()) label += fmt::format(" ({})", measured.method);
    label += " of " + measured.inputs;
  } else {
    label = measured.algorithm;
    if (!measured.recipe.empty()) label += fmt::format(" ({})", measured.recipe);
    if (measured.form == Form::scalar) label += " scalar";
    if (measured.inverse) label += " inverse";
    label += fmt::format(" {} {}", label_of(measured.problem), name_of(measured.mode));
  }
  if (measured.ranks != 1) label += fmt::format(", {} ranks", measured.ranks);
  if (measured.threads != 1) label += fmt::format(", {} threads", measured.threads);
  if (measured.distribution) label += fmt::format(", {}", name_of(*measured.distribution));
  if (!measured.variant.empty()) label += ", " + measured.variant;
  if (!measured.slowdowns.empty()) label += ", slowed " + slowdowns_text(measured.slowdowns);
  return label;
}

double memory_factor(Algorithm algorithm, const Problem& problem) {
  if (algorithm == Algorithm::automatic) algorithm = kSmoothDefault;
  double factor = 0;
  for (const std::size_t length : lengths_of(problem)) {
    // Type 1 is a transform of another length.
    const std::size_t more = problem.kind == Kind::dst1 ? 1 : 0;
    const std::size_t fewer = problem.kind == Kind::dct1 && length > 1 ? 1 : 0;
    factor = std::max(factor, detail::entry_of(algorithm).memory_factor(length + more - fewer));
  }
  return problem.kind == Kind::fourier ? factor : 2 * factor;
}

bool takes_recipe(const Case& measured) {
  const std::optional<Algorithm> algorithm = own_algorithm(measured);
  return algorithm == Algorithm::automatic || algorithm == kSmoothDefault;
}

PlanOptions plan_options_of(const Case& measured) {
  PlanOptions options{.algorithm = from_name<Algorithm>(measured.algorithm),
                      .threads = measured.threads,
                      .form = measured.form,
                      .radices = radices_in(measured.recipe)};
  if (options.radices.empty()) options.recipe = measured.recipe;
  return options;
}

std::optional<Algorithm> own_algorithm(const Case& measured) {
  for (const detail::AlgorithmEntry& entry : detail::algorithm_table()) {
    if (entry.name == measured.algorithm) return entry.algorithm;
  }
  if (measured.algorithm == name_of(Algorithm::automatic)) return Algorithm::automatic;
  return std::nullopt;
}

}  // namespace prismfft::harness
