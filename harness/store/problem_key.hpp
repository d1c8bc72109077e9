// A Problem as the key of a case: in one spelling, with what is derived from it and how it reads.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "prismfft/problem.hpp"

namespace prismfft::harness {

inline constexpr std::size_t kMaxDimensions = 32;

inline bool is_real(DataType type) {
  return type == DataType::float32 || type == DataType::float64;
}

inline bool is_single_precision(DataType type) {
  return type == DataType::float32 || type == DataType::complex64;
}

/// The spelling that keys use: axes count from 0, all of them in order are left out, and so are
/// kinds that are alike. Throws std::invalid_argument for an axis that is missing or repeated.
Problem canonical(Problem problem);

/// "0,2", "-1", or "all", which gives none. Throws std::invalid_argument for anything else.
std::vector<int> parse_axes(std::string_view text);

/// `batch` consecutive arrays of the problem's shape, in that spelling.
Problem batched(Problem problem, std::size_t batch);

// The rest take problems in that spelling.

std::vector<int> axes_of(const Problem& problem);
/// The lengths of those axes.
std::vector<std::size_t> lengths_of(const Problem& problem);
/// Points in one transform; 0 for an empty shape, and for 2^63 or more.
std::size_t points_of(const Problem& problem);
/// The same for the whole array.
std::size_t array_points(const Problem& problem);
/// Transforms in one call, up to 2^63 - 1.
std::size_t batch_of(const Problem& problem);

inline bool is_one_line(const Problem& problem) { return problem.shape.size() == 1; }

/// Absent unless the problem is a batch of consecutive arrays, each transformed along all its axes.
std::optional<Shape> as_batch(const Problem& problem);

/// "1024" or "512x512": one array of such a batch, or else the whole array.
std::string shape_text(const Problem& problem);
/// "0,2"; empty for such a batch.
std::string axes_text(const Problem& problem);

/// All but the type: "5 of 768", or "8x8 axes 0 dct2".
std::string untyped_label_of(const Problem& problem);
/// For messages, and equal only for equal problems: "5 of 768 float32".
std::string label_of(const Problem& problem);

}  // namespace prismfft::harness
