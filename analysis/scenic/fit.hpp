// Chooses between ridge regression and a network, and tells how well that choice predicts pictures
// that took no part in it.
#pragma once

#include <optional>
#include <string>

#include "analysis/scenic/training.hpp"

namespace prismfft::scenic {

enum class FitMethod { automatic, ridge, signed_ridge, network };

struct Fit {
  Model model;  ///< fitted to all the data
  /// Held-out predictions against the ratings. The choice of method and penalty is made again
  /// inside each fold.
  double r = 0;
  double rmse = 0;
  /// The same for each method by itself; NaN for one that was not tried.
  double ridge_r = 0;
  double network_r = 0;
  std::string validation{};  ///< such as "leave-one-out"
};

/// The ends of `scale` score 0 and 1; without it, the lowest and the highest rating do. Throws
/// std::runtime_error if there are too few samples or groups, all ratings are equal, or one is off
/// the scale.
Fit fit_model(const Dataset& data, FitMethod method, std::optional<RatingScale> scale);

}  // namespace prismfft::scenic
