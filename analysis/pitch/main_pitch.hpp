// The pitch that dominates a recording, by a vote of its frames, in constant memory.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "analysis/pitch/pitch_frame.hpp"

namespace prismfft::pitch {

struct PitchSummary {
  double frequency;
  double confidence;
  double first_time;
  double last_time;
};

class PitchVote {
 public:
  void add(const PitchFrame& frame);
  std::optional<PitchSummary> winner() const;

 private:
  struct Tally {
    double weight = 0;
    double midi_sum = 0;        ///< weighted
    double confidence_sum = 0;  ///< weighted
    double steady_weight = 0;
    double steady_midi_sum = 0;  ///< by steady_weight
    double loudest = 0;
    double first_time = std::numeric_limits<double>::infinity();
    double last_time = 0;

    void add(const Tally& other);
  };
  Tally around(int bin, int reach) const;

  static constexpr int kBinsPerSemitone = 10;
  std::vector<Tally> bins_ = std::vector<Tally>(144 * kBinsPerSemitone);
  double support_ = 0;  ///< the squared certainties of recent frames, fading
  double most_support_ = 0;
};

}  // namespace prismfft::pitch
