// A spectrogram of any length of sound in a bounded number of columns.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/formants/lpc.hpp"
#include "analysis/formants/sample_queue.hpp"
#include "support/image.hpp"

namespace prismfft::formants {

struct ChartAxis {
  std::string label;
  double low = 0;
  double high = 1;
  bool log = false;

  /// 0 at `low` and 1 at `high`.
  double share(double value) const;
  double value_at(double share) const;
};

class BoundedSpectrogram {
 public:
  /// With `split_bands`, the low octaves are drawn from the longer frames that they are modelled
  /// in.
  BoundedSpectrogram(double rate, double frame_seconds, bool split_bands);

  void push(std::span<const float> samples);
  void finish();
  /// Grey, darker where louder, over the ranges of the axes.
  image::Image draw(const ChartAxis& time, const ChartAxis& frequency) const;

 private:
  struct Layer {
    SampleQueue queue;
    FrameSpectrum spectrum;
    double highest;
    double step = 0.002;  ///< doubles whenever the columns run out
    std::vector<std::vector<float>> columns{};

    void take_frames();
  };

  std::vector<Layer> layers_;  ///< from the top down
};

}  // namespace prismfft::formants
