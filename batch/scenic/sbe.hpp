// Scenic Beauty Estimation (Daniel and Boster): ratings on an interval scale whose origin is a set
// of baseline slides, so that groups of observers who use the scale differently can be compared.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/scenic/training.hpp"

namespace prismfft::scenic {

struct RawRating {
  std::string slide;
  std::string session;  ///< the group of observers; may be empty
  int rating = 0;
};

struct ScaledSlide {
  std::string slide;
  double sbe = 0;
  /// In standard deviations of the baseline slides, times 100. Empty if they do not differ.
  std::optional<double> sbe_star{};
  double mean_rating = 0;
  std::size_t ratings = 0;
  bool baseline = false;
  /// Some session has only one rating of it, whose z is 0 whatever that rating is.
  bool rated_once = false;
};

/// One result for each slide, in the order of their names. Each session is scaled by itself, and a
/// slide seen in several gets their mean, weighted by its ratings. Without `baseline`, that is the
/// slides which every session saw. Throws std::runtime_error if a session has no baseline slide,
/// or no slide has two ratings in one session.
std::vector<ScaledSlide> scale_ratings(const std::vector<RawRating>& ratings, RatingScale scale,
                                       std::set<std::string> baseline);

}  // namespace prismfft::scenic
