// A query's transform, in the terms that results are filed under.
#pragma once

#include <optional>
#include <string>

#include "harness/store/problem_key.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness::selection {

struct Work {
  Problem problem;  ///< as a case holds it
  bool inverse = false;
  /// Whether the query had strides or mixed kinds, which no case has, so results only guide it.
  bool is_approximate = false;
};

/// The query with `problem`, `size` and `type` all filled in. Throws std::invalid_argument for a
/// problem, count or limit that makes no sense.
Query completed(Query query);

// These take a completed query.

Work work_of(const Query& query);
/// Absent unless it is for Fourier transforms of consecutive arrays, with the usual norm.
std::optional<Shape> plan_shape_of(const Query& query);
/// "1024 points of complex128", or "8x8 dct2 float64, inverse".
std::string query_text(const Query& query);

}  // namespace prismfft::harness::selection
