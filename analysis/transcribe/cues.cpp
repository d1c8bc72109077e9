#include "analysis/transcribe/cues.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/audio/estimates.hpp"
#include "analysis/transcribe/comb.hpp"

namespace prismfft::transcribe {
namespace {

constexpr float kLoudnessMemory = 0.9986F;  // half in five seconds

/// Close to value / knee near 0, and never past 2.
double squash_cue(double value, double knee) { return 2 * value / (2 * knee + std::abs(value)); }

/// By value, for the references of std::max keep a loop from being vectorised.
float greatest_of(float a, float b, float c) {
  const float greater = a > b ? a : b;
  return greater > c ? greater : c;
}

/// Without whole octaves, which may be the tracker's slips.
double within_octave(double semitones) { return std::remainder(semitones, 12); }

}  // namespace

float CueReader::gain(float from, float to) const {
  return 8.686F * std::log((to + faintest_) / (from + faintest_));
}

double CueReader::usual_pitch(FrameIndex first, FrameIndex end) const {
  std::array<double, kCueReach> pitches{};
  std::size_t count = 0;
  for (FrameIndex t = first; t < end; ++t) {
    if (history_[t].pitch > 0) pitches.at(count++) = history_[t].pitch;
  }
  return audio::partition_median(std::span(pitches).first(count));
}

void CueReader::add_levels() {
  const HeardFrame& frame = history_[now_];
  const HeardFrame& before = history_[now_ - 1];
  float nearby = 0;
  for (FrameIndex t = now_ - kCueReach; t <= now_ + kCueReach; ++t) {
    nearby = std::max(nearby, history_[t].level);
  }
  loudest_ = std::max(nearby, loudest_ * kLoudnessMemory);
  faintest_ = std::max(3e-4F * nearby, 1e-7F);
  add(std::clamp(std::log10(nearby + 1e-9) + 1.5, -2.0, 0.0));
  add(squash_cue(gain(loudest_, frame.level), 20));
  add(squash_cue(gain(nearby, frame.level), 6));
  add(squash_cue(gain(before.level, frame.level), 1.5));
  for (std::size_t band = 0; band < kLevelBands; ++band) {
    add(squash_cue(gain(before.bands[band], frame.bands[band]), 3));
  }
  add(gain(frame.level, frame.bands[2] + frame.bands[3]) / 20 + 0.5);
  add(gain(frame.level, frame.bands[4] + frame.bands[5]) / 20 + 1);
}

// Each bin is compared with the greatest of its neighbours, so that vibrato counts for little.
void CueReader::add_flux() {
  float* roots = roots_[now_ & 3].data();
  const float* earlier = roots_[(now_ - 2) & 3].data();
  const float* spectrum = history_[now_].spectrum.data();
  const float faintest = faintest_;
#pragma omp simd
  for (std::size_t k = 0; k < kSpectrumBins; ++k) roots[k] = std::sqrt(spectrum[k] + faintest);
  constexpr std::array<std::size_t, 4> kEdges{2, 46, 140, kSpectrumBins - 1};
  for (std::size_t band = 0; band + 1 < kEdges.size(); ++band) {
    float risen = 0;
    float fallen = 0;
    float all = 0;
#pragma omp simd reduction(+ : risen, fallen, all)
    for (std::size_t k = kEdges[band]; k < kEdges[band + 1]; ++k) {
      const float was = greatest_of(earlier[k - 1], earlier[k], earlier[k + 1]);
      const float is = greatest_of(roots[k - 1], roots[k], roots[k + 1]);
      risen += roots[k] - was + std::abs(roots[k] - was);
      fallen += earlier[k] - is + std::abs(earlier[k] - is);
      all += roots[k] + earlier[k];
    }
    add(squash_cue(risen / all, 0.05));
    add(squash_cue(fallen / all, 0.05));
  }
}

void CueReader::add_pitch() {
  const HeardFrame& frame = history_[now_];
  const double step = frame.pitch > 0 && held_pitch_ > 0 ? frame.pitch - held_pitch_ : 0;
  if (frame.pitch > 0) held_pitch_ = frame.pitch;
  add(frame.pitch > 0 ? 0 : 1);
  add(squash_cue(1 - frame.confidence, 0.2));
  add(squash_cue(within_octave(step), 0.15));
  add(std::clamp(within_octave(step), -2.0, 2.0));
  add(std::min(std::abs(step) / 6, 2.0));
  add(std::clamp(std::round(step / 12), -1.0, 1.0));
  add(frame.pitch > 0 ? (frame.pitch - 60) / 20 : 0);
}

// In an echoing room the tracker hears a note only once it is louder than the last. The harmonics
// of the pitch to come show when it began to grow.
void CueReader::add_handover() {
  const double coming = usual_pitch(now_ + 2, now_ + kCueReach + 1);
  const double going = usual_pitch(now_ - kCueReach, now_ - 1);
  const double interval = coming > 0 && going > 0 ? coming - going : 0;
  add(squash_cue(std::abs(within_octave(interval)), 0.7));
  add(std::clamp(interval / 12, -2.0, 2.0));
  const std::array combs{Comb(coming, a4_), Comb(going, a4_)};
  for (const int side : {0, 1}) {
    const auto strength = [&](FrameIndex t) {
      return combs[side].strength(history_[t], combs[1 - side]);
    };
    const float here = strength(now_);
    add(squash_cue(gain(strength(now_ - 1), here), 2));
    add(squash_cue(gain(strength(now_ + (side == 0 ? 8 : -8)), here), 8));
    const double pitch = history_[now_].pitch;
    const double usual = side == 0 ? coming : going;
    add(pitch > 0 && usual > 0 ? squash_cue(std::abs(pitch - usual), 0.7) : 0);
  }
}

void CueReader::add_harmonics() {
  const HeardFrame& frame = history_[now_];
  const HeardFrame& before = history_[now_ - 1];
  const Comb comb(held_pitch_, a4_);
  const Comb earlier(std::abs(before.pitch - held_pitch_) < 1 ? before.pitch : held_pitch_, a4_);
  float weights = 1e-9F;
  float growth = 0;
  float unrest = 0;
  std::array<float, 2> peaks{};  // of the first three harmonics, and of the rest
  std::array<float, 2> valleys{};
  float odd = 0;
  for (std::size_t tooth = 0; tooth < std::min(comb.size(), earlier.size()); ++tooth) {
    const float is = comb.peak(frame, tooth);
    const float was = earlier.peak(before, tooth);
    const float weight = std::sqrt(is + was);
    const float change = gain(was, is);
    weights += weight;
    growth += weight * change;
    unrest += weight * std::abs(change);
    peaks[tooth < 3 ? 0 : 1] += is;
    valleys[tooth < 3 ? 0 : 1] += comb.valley(frame, tooth);
    if (tooth % 2 == 0) odd += is;
  }
  add(squash_cue(growth / weights, 1.5));
  add(squash_cue(unrest / weights, 1.5));
  add(gain(peaks[0], valleys[0]) / 15 + 1.5);
  add(gain(peaks[1], valleys[1]) / 15 + 1);
  add(gain(peaks[0] + peaks[1], odd) / 15);
  add(squash_cue(gain(frame.level, peaks[0] + peaks[1]), 8));
  add(gain(frame.level, comb.size() > 0 ? comb.peak(frame, 0) : 0) / 20);
}

Cues CueReader::next() {
  count_ = 0;
  add_levels();
  add_flux();
  add_pitch();
  add_handover();
  add_harmonics();
  ++now_;
  return cues_;
}

}  // namespace prismfft::transcribe
