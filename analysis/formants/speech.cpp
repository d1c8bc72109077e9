#include <algorithm>
#include <cmath>

#include "analysis/formants/checks.hpp"
#include "analysis/formants/clipping.hpp"
#include "analysis/formants/sample_queue.hpp"
#include "analysis/formants/speech_candidates.hpp"

namespace prismfft::formants {
namespace {

constexpr double kSpeechFramesPerSecond = 100;
constexpr double kSpeechFrame = 0.03;
constexpr double kTrustExponent = 0.25;
constexpr double kJumpCost = 10;
constexpr double kAgreeingJump = 0.15;
constexpr double kNextFrameWeight = 0.5;
// Frames are decided this many at a time, with this many more on either side as context.
constexpr std::size_t kFramesDecided = 400;
constexpr std::size_t kFramesOfContext = 50;

double jump_between(const Reading& a, const Reading& b) {
  // F1 moves over more octaves than the others.
  const auto apart = [&](std::size_t n) {
    return std::abs(a.log_frequency[n] - b.log_frequency[n]);
  };
  return 0.5 * apart(0) + apart(1) + apart(2);
}

/// How far each frame is to be believed: less where it is quiet beside its neighbours, so that
/// breath and closures follow the vowel and do not lead it.
std::vector<double> frame_trust(std::span<const FrameReadings> frames) {
  constexpr std::size_t kNeighbours = 20;
  std::vector<double> trust(frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    double loudest = 1e-30;
    const std::size_t end = std::min(frames.size(), i + kNeighbours + 1);
    for (std::size_t j = i - std::min(i, kNeighbours); j < end; ++j) {
      loudest = std::max(loudest, frames[j].power);
    }
    trust[i] = std::pow(frames[i].power / loudest, kTrustExponent);
  }
  return trust;
}

/// The Viterbi path: the index of one reading in each frame that has any.
std::vector<std::size_t> cheapest_path(std::span<const FrameReadings> frames) {
  const std::vector<double> trust = frame_trust(frames);
  std::vector<std::vector<double>> totals(frames.size());
  const auto best_before = [&](std::size_t i, const Reading& reading) {
    const double stiffness = kJumpCost * std::min(trust[i], trust[i - 1]);
    std::pair<double, std::size_t> best{totals[i - 1].empty() ? 0 : 1e300, 0};
    for (std::size_t k = 0; k < totals[i - 1].size(); ++k) {
      const double total =
          totals[i - 1][k] + stiffness * jump_between(frames[i - 1].readings[k], reading);
      if (total < best.first) best = {total, k};
    }
    return best;
  };
  for (std::size_t i = 0; i < frames.size(); ++i) {
    totals[i].reserve(kMostReadings);
    for (const Reading& reading : frames[i].readings) {
      totals[i].push_back(trust[i] * reading.cost + (i == 0 ? 0 : best_before(i, reading).first));
    }
  }
  std::vector<std::size_t> path(frames.size());
  for (std::size_t i = frames.size(); i-- > 0;) {
    const bool last = i + 1 == frames.size() || totals[i + 1].empty();
    path[i] = last ? std::ranges::min_element(totals[i]) - totals[i].begin()
                   : best_before(i + 1, frames[i + 1].readings[path[i + 1]]).second;
  }
  return path;
}

/// Averages the chosen reading with those of the other models and of the next frames that agree.
SpeechFrame blend_readings(std::span<const FrameReadings> frames, std::size_t at,
                           std::size_t choice) {
  if (frames[at].readings.empty()) return {frames[at].time};
  const Reading& chosen = frames[at].readings[choice];
  std::array<double, 3> sums{};
  double total = 0;
  for (std::size_t i = at - std::min<std::size_t>(at, 1); i < std::min(frames.size(), at + 2);
       ++i) {
    for (const Reading& reading : frames[i].readings) {
      const double jump = jump_between(reading, chosen) / kAgreeingJump;
      if (jump > 2) continue;
      const double weight =
          (i == at ? 1 : kNextFrameWeight) * std::exp(chosen.cost - reading.cost - jump * jump);
      for (std::size_t n = 0; n < 3; ++n) sums[n] += weight * reading.log_frequency[n];
      total += weight;
    }
  }
  return {frames[at].time, std::exp(sums[0] / total), std::exp(sums[1] / total),
          std::exp(sums[2] / total)};
}

}  // namespace

struct SpeechTracker::State {
  State(double rate, double ceiling, bool allow_clipping)
      : intake(rate),
        source(rate, rate, kSpeechFrame),
        clipping(allow_clipping),
        queue(rate, std::min(rate, 3 * ceiling), kSpeechFrame),
        models(queue.rate(), queue.frame_size(), ceiling) {}

  void read_frames(std::vector<SpeechFrame>& decided) {
    for (;; ++next_frame) {
      const double time = next_frame / kSpeechFramesPerSecond;
      if (!queue.reaches(time) || !source.reaches(time)) return;
      const auto frame = queue.frame_at(time);
      if (frame.empty()) continue;
      const auto unfiltered = source.frame_at(time);
      const bool usable = centre_frame(unfiltered, centred) && clipping.admits(unfiltered) &&
                          centre_frame(frame, centred);
      frames.push_back(usable ? models.read(time, centred) : FrameReadings{time});
      if (frames.size() < reported + kFramesDecided + kFramesOfContext) continue;
      decide(reported + kFramesDecided, decided);
      frames.erase(frames.begin(), frames.end() - 2 * kFramesOfContext);
      reported = kFramesOfContext;
    }
  }

  void decide(std::size_t end, std::vector<SpeechFrame>& decided) {
    const std::vector<std::size_t> path = cheapest_path(frames);
    for (; reported < end; ++reported) {
      decided.push_back(blend_readings(frames, reported, path[reported]));
    }
  }

  audio::Intake intake;
  SampleQueue source;  ///< resampling hides both clipping and a constant signal
  ClippingWatch clipping;
  SampleQueue queue;
  SpeechModels models;
  std::vector<double> centred;
  std::vector<FrameReadings> frames;
  std::size_t next_frame = 0;
  std::size_t reported = 0;  ///< of `frames`
};

SpeechTracker::SpeechTracker(double rate, double ceiling, bool allow_clipping) {
  require_within("sample rate for speech", rate, 6000, 768000);
  require_within("ceiling", ceiling, 3000, 10000);
  state_ = std::make_unique<State>(rate, ceiling, allow_clipping);
}

SpeechTracker::SpeechTracker(SpeechTracker&&) noexcept = default;
SpeechTracker& SpeechTracker::operator=(SpeechTracker&&) noexcept = default;
SpeechTracker::~SpeechTracker() = default;

std::vector<SpeechFrame> SpeechTracker::push(std::span<const float> samples) {
  state_->intake.admit(samples);
  state_->source.push(samples);
  state_->queue.push(samples);
  std::vector<SpeechFrame> decided;
  state_->read_frames(decided);
  return decided;
}

std::vector<SpeechFrame> SpeechTracker::finish() {
  if (!state_->intake.close()) return {};
  state_->queue.finish();
  std::vector<SpeechFrame> decided;
  state_->read_frames(decided);
  state_->clipping.finish();
  state_->decide(state_->frames.size(), decided);
  return decided;
}

}  // namespace prismfft::formants
