#include "analysis/scenic/measure.hpp"

#include <cmath>
#include <utility>

#include "analysis/scenic/kernels.hpp"

namespace prismfft::scenic {

Measurement measure(const image::Image& rgb) {
  const auto histograms = colour_histograms(rgb);
  const Thumbnail thumbnail(rgb);
  image::Image grey = luminance(rgb);
  Edges edges = find_edges(grey);
  LineCounts lines = trace_lines(edges);

  Features features{{"mean_r", mean_level(histograms[0])},
                    {"mean_g", mean_level(histograms[1])},
                    {"mean_b", mean_level(histograms[2])}};
  for (const Features& more :
       {Features{{"long_lines_pct", lines.long_percent}, {"short_lines_pct", lines.short_percent}},
        colour_shares(features[0].value, features[1].value, features[2].value),
        composition_features(thumbnail), texture_features(thumbnail),
        frequency_features(thumbnail)}) {
    features.insert(features.end(), more.begin(), more.end());
  }
  for (Feature& feature : features) feature.value = round_to_six_decimals(feature.value);
  return {histograms, std::move(grey), std::move(edges), std::move(lines), std::move(features)};
}

// Adding zero turns -0 into 0.
double round_to_six_decimals(double value) { return std::round(value * 1e6) / 1e6 + 0.0; }

}  // namespace prismfft::scenic
