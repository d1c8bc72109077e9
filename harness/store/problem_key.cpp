#include "harness/store/problem_key.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "support/text.hpp"

namespace prismfft::harness {
namespace {

bool is_transformed(const Problem& problem, std::size_t axis) {
  return problem.axes.empty() || std::ranges::count(problem.axes, static_cast<int>(axis)) > 0;
}

/// Absent from 2^63 up.
std::optional<std::size_t> product_of_axes(const Problem& problem, bool transformed) {
  std::int64_t product = 1;
  for (std::size_t axis = 0; axis < problem.shape.size(); ++axis) {
    if (is_transformed(problem, axis) != transformed) continue;
    if (__builtin_mul_overflow(product, problem.shape[axis], &product)) return std::nullopt;
  }
  return product;
}

bool lists_every_axis_from(const Problem& problem, std::size_t first) {
  return problem.axes.size() + first == problem.shape.size() &&
         problem.axes.front() == static_cast<int>(first) && std::ranges::is_sorted(problem.axes);
}

}  // namespace

Problem canonical(Problem problem) {
  const auto rank = static_cast<int>(problem.shape.size());
  for (auto axis = problem.axes.begin(); axis != problem.axes.end(); ++axis) {
    if (*axis < -rank || *axis >= rank) {
      throw std::invalid_argument(
          fmt::format("the shape {} has no axis {}", fmt::join(problem.shape, "x"), *axis));
    }
    if (*axis < 0) *axis += rank;
    if (std::find(problem.axes.begin(), axis, *axis) != axis) {
      throw std::invalid_argument(fmt::format("axis {} is named twice", *axis));
    }
  }
  if (!problem.kinds.empty() &&
      std::ranges::count(problem.kinds, problem.kinds.front()) == std::ssize(problem.kinds)) {
    problem.kind = problem.kinds.front();
    problem.kinds.clear();
  }
  if (problem.axes.empty()) return problem;
  const bool is_batch_of_one = problem.shape.front() == 1 && lists_every_axis_from(problem, 1);
  if (is_batch_of_one) problem.shape.erase(problem.shape.begin());
  if (is_batch_of_one || lists_every_axis_from(problem, 0)) problem.axes.clear();
  return problem;
}

std::vector<int> parse_axes(std::string_view text) {
  std::vector<int> axes;
  if (support::lower_case(text) == "all") return axes;
  for (const std::string& word : support::split_trimmed(text, ',')) {
    const char* const end = word.data() + word.size();
    const auto [next, error] = std::from_chars(word.data(), end, axes.emplace_back());
    if (error == std::errc{} && next == end) continue;
    throw std::invalid_argument(fmt::format(
        R"('{:.60}' is not an axis such as "0", a list such as "0,2", or "all")", text));
  }
  return axes;
}

Problem batched(Problem problem, std::size_t batch) {
  problem = canonical(std::move(problem));
  if (batch == 1) return problem;
  problem.axes = axes_of(problem);
  for (int& axis : problem.axes) ++axis;
  problem.shape.insert(problem.shape.begin(), batch);
  return problem;
}

std::vector<int> axes_of(const Problem& problem) {
  if (!problem.axes.empty()) return problem.axes;
  std::vector<int> axes(problem.shape.size());
  std::iota(axes.begin(), axes.end(), 0);
  return axes;
}

std::vector<std::size_t> lengths_of(const Problem& problem) {
  if (problem.axes.empty()) return problem.shape;
  std::vector<std::size_t> lengths;
  lengths.reserve(problem.axes.size());
  for (const int axis : problem.axes) lengths.push_back(problem.shape[axis]);
  return lengths;
}

std::size_t points_of(const Problem& problem) {
  return problem.shape.empty() ? 0 : product_of_axes(problem, true).value_or(0);
}

std::size_t array_points(const Problem& problem) {
  std::int64_t points = 0;
  return __builtin_mul_overflow(points_of(problem), batch_of(problem), &points) ? 0 : points;
}

std::size_t batch_of(const Problem& problem) {
  return product_of_axes(problem, false).value_or(std::numeric_limits<std::int64_t>::max());
}

std::optional<Shape> as_batch(const Problem& problem) {
  if (problem.axes.empty()) return Shape{problem.shape};
  if (!lists_every_axis_from(problem, 1)) return std::nullopt;
  return Shape{lengths_of(problem), problem.shape.front()};
}

std::string shape_text(const Problem& problem) {
  const bool skips_batch = !problem.axes.empty() && lists_every_axis_from(problem, 1);
  return fmt::to_string(
      fmt::join(problem.shape.begin() + (skips_batch ? 1 : 0), problem.shape.end(), "x"));
}

std::string axes_text(const Problem& problem) {
  if (problem.axes.empty() || lists_every_axis_from(problem, 1)) return "";
  return fmt::to_string(fmt::join(problem.axes, ","));
}

std::string untyped_label_of(const Problem& problem) {
  std::string label = shape_text(problem);
  if (const std::string axes = axes_text(problem); !axes.empty()) {
    label += " axes " + axes;
  } else if (!problem.axes.empty()) {
    label = fmt::format("{} of {}", problem.shape.front(), label);
  }
  for (const Kind kind : problem.kinds) label.append(" ").append(name_of(kind));
  if (problem.kinds.empty() && problem.kind != Kind::fourier) {
    label.append(" ").append(name_of(problem.kind));
  }
  return label;
}

std::string label_of(const Problem& problem) {
  return untyped_label_of(problem).append(" ").append(name_of(problem.type));
}

}  // namespace prismfft::harness
