// Everything that is measured on one picture.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "analysis/scenic/canny.hpp"
#include "analysis/scenic/features.hpp"
#include "analysis/scenic/histogram.hpp"
#include "analysis/scenic/lines.hpp"
#include "support/image.hpp"

namespace prismfft::scenic {

struct Measurement {
  std::array<Histogram, 3> histograms;
  image::Image grey;
  Edges edges;
  LineCounts lines;
  /// The colour means, then model_feature_names(). They are rounded to six decimals, so that nodes
  /// with different instruction sets print the same.
  Features features;
};

Measurement measure(const image::Image& rgb);

/// What a model is fitted to unless told otherwise: the paper's five, then the later ones.
std::vector<std::string> model_feature_names();

/// The name of every feature in a Measurement.
std::vector<std::string> measured_feature_names();

double round_to_six_decimals(double value);

}  // namespace prismfft::scenic
