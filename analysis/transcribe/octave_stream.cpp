#include "analysis/transcribe/octave_stream.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/audio/estimates.hpp"
#include "analysis/pitch/naming.hpp"

namespace prismfft::transcribe {
namespace {

constexpr std::size_t kEnergyStep = 32;
constexpr std::int64_t kEnergyStepsInFrame = 512 / kEnergyStep;
constexpr double kEnergyGate = 0.01;
// An octave that holds less of the input's energy than this has no fundamental in it.
constexpr double kLeastFilteredShare = 0.005;
constexpr double kSteadyVariation = 0.2;
// A maximum under this share of the highest one near it is the filter ringing, or a gap.
constexpr double kDynamicThreshold = 0.4;
constexpr double kThresholdReach = 0.04 * kWaveletRate;
constexpr double kShortestWaveletNote = 0.05;

double centre_of_energy(std::span<const float> taps) {
  double moment = 0;
  double energy = 0;
  for (std::size_t n = 0; n < taps.size(); ++n) {
    moment += static_cast<double>(n) * taps[n] * taps[n];
    energy += taps[n] * taps[n];
  }
  return moment / energy;
}

bool is_harmonic_of(const PlayedNote& upper, const PlayedNote& lower) {
  const double ratio = upper.frequency / lower.frequency;
  return ratio > 1.5 && std::abs(ratio / std::round(ratio) - 1) < 0.03;
}

}  // namespace

void InputEnergy::push(std::span<const float> block) {
  for (std::size_t first = 0; first < block.size(); first += kEnergyStep) {
    double sum = 0;
    for (const float sample : block.subspan(first, kEnergyStep))
      sum += static_cast<double>(sample) * sample;
    sums_.push_back(sum);
    greatest_ = std::max(
        greatest_, at((dropped_ + std::ssize(sums_) - kEnergyStepsInFrame / 2.0) * kEnergyStep));
  }
  for (; sums_.size() > 3 * kWaveletRate / kEnergyStep; ++dropped_) sums_.pop_front();
}

double InputEnergy::at(double sample) const {
  const std::int64_t first =
      std::llround(sample / kEnergyStep) - dropped_ - kEnergyStepsInFrame / 2;
  const std::int64_t end = std::min<std::int64_t>(first + kEnergyStepsInFrame, sums_.size());
  double sum = 0;
  for (std::int64_t i = std::max<std::int64_t>(first, 0); i < end; ++i) sum += sums_[i];
  return sum / (kEnergyStep * kEnergyStepsInFrame);
}

OctaveStream::OctaveStream(int first, const Options& options)
    : OctaveStream(first, options, octave_filter(pitch::frequency_of(first - 0.5, options.a4))) {}

OctaveStream::OctaveStream(int first, const Options& options, std::span<const float> taps)
    : first_(first),
      options_(options),
      filter_(taps, kWaveletBlock),
      filter_delay_(centre_of_energy(taps)) {}

double OctaveStream::delay() const {
  return (filter_delay_ + kThresholdReach) / kWaveletRate +
         4 / pitch::frequency_of(first_, options_.a4);
}

double OctaveStream::settled_until() const { return periods_ > 0 ? open_.onset : judged_until_; }

void OctaveStream::push(std::span<const float> block, const InputEnergy& energy) {
  for (const float sample : filter_.convolve(block)) {
    if (last_ > 1e-6F && last_ > before_last_ && last_ >= sample) {
      const double shift = audio::parabola_shift(before_last_, last_, sample);
      maxima_.push_back({samples_ - 1 + shift - filter_delay_, last_});
    }
    before_last_ = std::exchange(last_, sample);
    ++samples_;
  }
  judged_until_ = samples_ / kWaveletRate - delay();
  for (; judged_ < maxima_.size() && maxima_[judged_].sample < judged_until_ * kWaveletRate;
       ++judged_) {
    if (const double frequency = judge_period(judged_, energy); frequency > 0) {
      add_period(maxima_[judged_].sample / kWaveletRate, maxima_[judged_ + 1].sample / kWaveletRate,
                 frequency);
    }
  }
  if (judged_until_ > open_.offset + 0.02) end_note();
  while (judged_ > 2 && maxima_.front().sample < judged_until_ * kWaveletRate - kThresholdReach) {
    maxima_.pop_front();
    --judged_;
  }
}

double OctaveStream::judge_period(std::size_t at, const InputEnergy& energy) const {
  if (at < 1 || at + 3 >= maxima_.size()) return 0;
  const Maximum& own = maxima_[at];
  const double input = energy.at(own.sample);
  if (input < kEnergyGate * energy.greatest() ||
      own.height * own.height / 2 < kLeastFilteredShare * input) {
    return 0;
  }
  // Five successive maxima make four periods, of which this one is the second.
  const double period = maxima_[at + 1].sample - own.sample;
  for (std::size_t i = at - 1; i < at + 3; ++i) {
    if (std::abs(maxima_[i + 1].sample - maxima_[i].sample - period) > kSteadyVariation * period)
      return 0;
  }
  for (const std::ptrdiff_t step : {-1, 1}) {
    for (std::size_t i = at; i < maxima_.size(); i += step) {
      if (std::abs(maxima_[i].sample - own.sample) > kThresholdReach) break;
      if (own.height < kDynamicThreshold * maxima_[i].height) return 0;
    }
  }
  return 4 * kWaveletRate / (maxima_[at + 3].sample - maxima_[at - 1].sample);
}

void OctaveStream::add_period(double start, double end, double frequency) {
  const bool same = periods_ > 0 && start < open_.offset + 1e-6 &&
                    std::abs(12 * std::log2(frequency / open_.frequency)) < 0.6;
  if (!same) {
    end_note();
    open_ = {std::max(start, 0.0), end, 0, frequency};
  }
  open_.offset = end;
  open_.frequency += (frequency - open_.frequency) / static_cast<double>(++periods_);
}

void OctaveStream::end_note() {
  const std::size_t periods = std::exchange(periods_, 0);
  if (periods < 8 || open_.offset - open_.onset < kShortestWaveletNote) return;
  open_.midi = static_cast<int>(std::lround(pitch::midi_of(open_.frequency, options_.a4)));
  if (open_.midi >= first_ && open_.midi < first_ + 12 && open_.frequency >= options_.lowest &&
      open_.frequency <= options_.highest) {
    notes.push_back(open_);
  }
}

void OctaveMerger::add(const PlayedNote& note, std::vector<PlayedNote>& melody) {
  if (!held_) {
    held_ = note;
    return;
  }
  PlayedNote& held = *held_;
  const double overlap = std::min(held.offset, note.offset) - note.onset;
  const double shorter = std::min(held.offset - held.onset, note.offset - note.onset);
  const bool together = overlap > shorter / 2;
  if (together && is_harmonic_of(note, held)) {
    held.offset = std::max(held.offset, note.offset);
  } else if (together && is_harmonic_of(held, note)) {
    held = {held.onset, std::max(held.offset, note.offset), note.midi, note.frequency};
  } else if (!together || note.midi < held.midi) {
    held.offset = std::min(held.offset, note.onset);
    if (held.offset - held.onset >= kShortestWaveletNote) melody.push_back(held);
    held = note;
  }
}

void OctaveMerger::settle(double time, std::vector<PlayedNote>& melody) {
  if (!held_ || held_->offset > time) return;
  melody.push_back(*held_);
  held_.reset();
}

}  // namespace prismfft::transcribe
