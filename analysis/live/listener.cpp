#include "analysis/live/listener.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/audio/checks.hpp"
#include "analysis/chords/chord_shapes.hpp"
#include "analysis/pitch/naming.hpp"

namespace prismfft::live {
namespace {

constexpr std::size_t kQuickWindow = 1024;
constexpr std::size_t kQuickChordWindow = 2048;
constexpr std::size_t kLongestWindow = 8192;
constexpr float kOnsetShare = 0.25F;  // of the spectrum, that must be new
constexpr float kHeldFade = 0.93F;
// How far a steady reading moves towards each new one, so that it can be read.
constexpr float kSteadying = 0.3F;
constexpr double kLeastShownCertainty = 0.55;

}  // namespace

Listener::Listener(double rate, double a4, std::function<void(const Moment&)> on_moment)
    : a4_(a4),
      on_moment_(std::move(on_moment)),
      resampler_(rate, pitch::kAnalysisRate, audio::Resampler::Quality::prompt),
      history_(kLongestWindow),
      onset_finder_(kQuickWindow, rate),
      held_spectrum_(onset_finder_.magnitudes().size()),
      previous_spectrum_(held_spectrum_),
      estimator_(rate, {}, pitch::HarmonicEstimator::Anchor::end),
      spectrum_finder_(kQuickChordWindow, rate) {
  audio::require_a4(a4);
  for (std::size_t length = kQuickChordWindow; length <= kLongestWindow; length *= 2) {
    chord_finders_.emplace_back(length, rate);
  }
}

void Listener::push(std::span<const float> samples) {
  for (const float sample : resampler_.push(samples)) {
    history_.push_back(sample);
    if (history_.size() < kLongestWindow + kHop) continue;
    history_.erase(history_.begin(), history_.begin() + kHop);
    step();
  }
}

void Listener::step() {
  watch_for_onset();
  Moment moment{static_cast<double>(++steps_) * kHopSeconds, hear_note(), hear_chord()};
  // The notes of a chord share a subharmonic that nobody plays.
  if (moment.note && moment.chord && moment.note->midi < moment.chord->notes.front()) {
    moment.note.reset();
  }
  spectrum_finder_.find(newest(spectrum_finder_.length()));
  moment.spectrum = spectrum_column(spectrum_finder_.magnitudes(), spectrum_finder_.bin_width());
  on_moment_(moment);
}

std::span<const float> Listener::newest(std::size_t count) const {
  return std::span(history_).last(count);
}

void Listener::watch_for_onset() {
  onset_finder_.find(newest(kQuickWindow));
  const auto spectrum = onset_finder_.magnitudes();
  float total = 0;
  float risen = 0;
  for (std::size_t bin = 2; bin + 1 < spectrum.size(); ++bin) {
    // Comparing with the neighbours too lets vibrato pass.
    const float before = std::max(
        {0.5F * held_spectrum_[bin - 1], held_spectrum_[bin], 0.5F * held_spectrum_[bin + 1]});
    risen += std::max(0.0F, spectrum[bin] - 1.2F * before);
    total += spectrum[bin];
  }
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    held_spectrum_[bin] = std::max(kHeldFade * held_spectrum_[bin], previous_spectrum_[bin]);
    previous_spectrum_[bin] = spectrum[bin];
  }
  since_onset_ += kHop;
  if (risen > kOnsetShare * total && since_onset_ > kQuickChordWindow) since_onset_ = kHop;
}

// The oldest quarter of a Hann window weighs little, so it may reach back before the onset.
std::span<const float> Listener::fresh_window(std::size_t shortest, std::size_t longest) const {
  std::size_t length = longest;
  while (length > shortest && 3 * length > 4 * since_onset_ + kHop * 2) length /= 2;
  return newest(length);
}

std::optional<Note> Listener::hear_note() {
  const auto frame = estimator_.estimate(fresh_window(kQuickWindow, estimator_.frame_length()));
  if (frame.frequency <= 0) return std::nullopt;
  const double midi = pitch::midi_of(frame.frequency, a4_);
  // Noise makes a doubtful frame now and then, so those may only hold a note that is shown already.
  if (frame.certainty < kLeastShownCertainty && std::abs(midi - steady_midi_) > 0.5)
    return std::nullopt;
  const bool steady = since_onset_ > kQuickChordWindow && std::abs(midi - steady_midi_) < 0.25;
  steady_midi_ = steady ? std::lerp(steady_midi_, midi, kSteadying) : midi;
  return pitch::note_at(pitch::frequency_of(steady_midi_, a4_), a4_);
}

std::optional<Chord> Listener::hear_chord() {
  const auto window = fresh_window(kQuickChordWindow, kLongestWindow);
  auto& finder = *std::ranges::find(chord_finders_, window.size(), &pitch::PartialFinder::length);
  const bool stopped = pitch::level_of(newest(kQuickWindow)) < 0.05 * pitch::level_of(window);
  const auto frame = stopped ? chords::NoteFrame{} : chords::hear_notes(finder, window, a4_);
  const float pull = stopped || window.size() == kQuickChordWindow ? 1 : kSteadying;
  for (int note = 0; note < chords::kMidiNotes; ++note) {
    steady_chances_[note] = std::lerp(steady_chances_[note], frame.chances[note], pull);
  }
  auto chord = chords::likeliest_chord(steady_chances_);
  return chord && chord->notes.size() > 1 ? chord : std::nullopt;
}

}  // namespace prismfft::live
