// Observers' single ratings, from a CSV file.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "batch/scenic/sbe.hpp"
#include "support/text_file.hpp"

namespace prismfft::scenic {

struct RatingSheet {
  std::vector<RawRating> ratings;
  RatingScale scale;
  std::set<std::string> baseline;
};

/// From text like "1-10". Throws std::invalid_argument.
RatingScale parse_rating_scale(const std::string& text);

/// Reads a row for each rating (columns `file` and `rating`), or a row for each slide (`file`, and
/// a column for each observer). `session` or `group`, and `baseline`, are optional.
///
/// `scale` is like "1-10", or empty for the range of the ratings. `baseline` adds slides: names or
/// shell patterns between commas, or a text file with one on each line. `warn` is told what was
/// inferred and would spoil the result if wrong.
RatingSheet read_raw_ratings(const std::string& path, const std::string& scale,
                             const std::string& baseline, const support::Warn& warn);

}  // namespace prismfft::scenic
