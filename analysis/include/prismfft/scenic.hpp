// The scenic beauty of a photograph, from its colours, vertical lines, texture and spectrum.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace prismfft::scenic {

struct Scenery {
  double score = 0;             ///< from 0 to 1
  double predicted_rating = 0;  ///< on the scale of the ratings that the model was fitted to
  /// By the names of the fields of `prismfft scenic`, such as "mean_g" and "long_lines_pct".
  std::map<std::string, double> features;
  /// The number of pixels at each level of red, green and blue.
  std::array<std::array<std::uint32_t, 256>, 3> histograms{};
  /// Element n is the number of vertical lines that span n rows.
  std::vector<std::size_t> lines_by_length;
};

/// Immutable, and may be used from many threads at once.
class Scorer {
 public:
  /// With the built-in model.
  Scorer();
  /// With a model from `prismfft scenic-fit`. Throws std::runtime_error, naming the file's fault.
  explicit Scorer(const std::string& model_path);

  /// `rgb` is three bytes a pixel, row by row from the top, with no padding. Throws
  /// std::invalid_argument if that is not its length, or the picture is empty or past the limits.
  Scenery analyse(std::span<const std::uint8_t> rgb, std::size_t width, std::size_t height) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace prismfft::scenic
