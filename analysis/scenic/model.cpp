#include "analysis/scenic/model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace prismfft::scenic {
namespace {

// The activation of a hidden unit.
double squash(double x) { return x / std::sqrt(1 + x * x); }

}  // namespace

double ModelInput::standardised(double value) const {
  constexpr double kMostSpreads = 3;
  return std::clamp((value - centre) / spread, -kMostSpreads, kMostSpreads);
}

double Model::predict(std::span<const double> values) const {
  std::vector<double> standard(inputs.size());
  double rating = intercept;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    standard[i] = inputs[i].standardised(values[i]);
    rating += inputs[i].weight * standard[i];
  }
  for (const HiddenUnit& unit : units) {
    rating += unit.output * squash(std::inner_product(standard.begin(), standard.end(),
                                                      unit.weights.begin(), unit.bias));
  }
  return rating;
}

double Model::predict_from(const Features& features) const {
  std::vector<double> values;
  for (const ModelInput& input : inputs) {
    const auto feature = std::ranges::find(features, input.name, &Feature::name);
    if (feature == features.end()) throw std::runtime_error("no feature is named " + input.name);
    values.push_back(feature->value);
  }
  return predict(values);
}

double Model::score(double rating) const {
  constexpr double kTail = 0.05;
  const double linear = (rating - lowest) / (highest - lowest);
  const auto tail = [](double from_end) { return kTail * kTail / (2 * kTail - from_end); };
  if (linear < kTail) return tail(linear);
  return linear > 1 - kTail ? 1 - tail(1 - linear) : linear;
}

}  // namespace prismfft::scenic
