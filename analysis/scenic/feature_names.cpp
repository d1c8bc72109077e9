#include "analysis/scenic/measure.hpp"

namespace prismfft::scenic {

std::vector<std::string> model_feature_names() {
  return {"long_lines_pct", "short_lines_pct", "red_share",      "green_share",   "blue_share",
          "saturation",     "blue_cover",      "sky_blue",       "warm_light",    "colour_order",
          "reflection",     "clutter",         "ground_texture", "sky_texture",   "edge_sparsity",
          "coherence",      "spectral_slope",  "fine_power",     "vertical_power"};
}

std::vector<std::string> measured_feature_names() {
  auto names = model_feature_names();
  names.insert(names.begin(), {"mean_r", "mean_g", "mean_b"});
  return names;
}

}  // namespace prismfft::scenic
