#include "harness/store/case.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "fft/plan/algorithm_table.hpp"

namespace prismfft::harness {
namespace {

template <typename Number>
std::string joined_numbers(const std::vector<Number>& numbers, char separator) {
  std::string text;
  for (const Number number : numbers) {
    if (!text.empty()) text += separator;
    text += fmt::format("{}", number);
  }
  return text;
}

}  // namespace

std::string dimensions_text(const Shape& shape) { return joined_numbers(shape.dimensions, 'x'); }

std::string radices_text(const std::vector<int>& radices) { return joined_numbers(radices, 'x'); }

std::string slowdowns_text(const std::vector<double>& slowdowns) {
  return joined_numbers(slowdowns, ',');
}

bool is_four_step(const Case& what) {
  return what.mode == Mode::distributed && what.ranks > 1 && is_one_line(what.shape);
}

bool is_four_step_dft(const Case& what) {
  return is_four_step(what) && own_algorithm(what) == Algorithm::dft;
}

std::string key_of(const Case& measured) {
  const std::string work =
      measured.is_batch()
          ? fmt::format("{}|{}|{}", measured.analysis, measured.method, measured.inputs)
          : fmt::format("{}|{}|{}|{}|{}|{}|{}|{}", measured.algorithm,
                        dimensions_text(measured.shape), measured.shape.batch,
                        name_of(measured.type), name_of(measured.form),
                        radices_text(measured.radices), measured.inverse, name_of(measured.mode));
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
    if (!measured.radices.empty()) label += fmt::format(" ({})", radices_text(measured.radices));
    if (measured.form == Form::scalar) label += " scalar";
    if (measured.inverse) label += " inverse";
    if (measured.shape.batch != 1) label += fmt::format(" {} of", measured.shape.batch);
    label += fmt::format(" {} {} {}", dimensions_text(measured.shape), name_of(measured.type),
                         name_of(measured.mode));
  }
  if (measured.ranks != 1) label += fmt::format(", {} ranks", measured.ranks);
  if (measured.threads != 1) label += fmt::format(", {} threads", measured.threads);
  if (measured.distribution) label += fmt::format(", {}", name_of(*measured.distribution));
  if (!measured.variant.empty()) label += ", " + measured.variant;
  if (!measured.slowdowns.empty()) label += ", slowed " + slowdowns_text(measured.slowdowns);
  return label;
}

std::size_t points_of(const Case& measured) {
  std::int64_t points = measured.shape.dimensions.empty() ? 0 : 1;
  for (const std::size_t dimension : measured.shape.dimensions) {
    if (__builtin_mul_overflow(points, dimension, &points)) return 0;
  }
  return static_cast<std::size_t>(points);
}

std::optional<Algorithm> own_algorithm(const Case& measured) {
  for (const detail::AlgorithmEntry& entry : detail::algorithm_table()) {
    if (entry.name == measured.algorithm) return entry.algorithm;
  }
  if (measured.algorithm == name_of(Algorithm::automatic)) return Algorithm::automatic;
  return std::nullopt;
}

}  // namespace prismfft::harness
