#include "analysis/pitch/note_runs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/pitch/naming.hpp"

namespace prismfft::pitch {
namespace {

constexpr double kShortestRun = 0.075;  // seconds
constexpr double kLongestGap = 0.05;
constexpr double kSameNoteSemitones = 0.7;  // wide enough for vibrato
// Where two notes overlap, a frame hears their common subharmonic. That passes within a window.
constexpr double kShortestSubharmonic = 0.15;
constexpr double kLeastRunCertainty = 0.5;

}  // namespace

void NoteRuns::Run::add(const Run& later) {
  if (frames == 0) first_time = later.first_time;
  last_time = later.last_time;
  frames += later.frames;
  weight += later.weight;
  midi_sum += later.midi_sum;
  confidence_sum += later.confidence_sum;
  certainty = std::max(certainty, later.certainty);
}

NoteRuns::NoteRuns(double a4, std::function<void(const Note&)> on_note)
    : a4_(a4), on_note_(std::move(on_note)) {}

bool NoteRuns::lasts(const Run& run) const {
  if (run.certainty < kLeastRunCertainty) return false;
  const bool far_below = held_.frames > 0 && run.midi() < held_.midi() - 11;
  return run.frames >= 2 && run.frames * hop_ >= (far_below ? kShortestSubharmonic : kShortestRun);
}

void NoteRuns::add(const PitchFrame& frame) {
  if (latest_time_ >= 0) hop_ = frame.time - latest_time_;
  latest_time_ = frame.time;
  const double weight = frame.loudness * frame.confidence;
  if (frame.frequency <= 0 || weight <= 0) {
    rival_ = {};
    if (frame.time - held_.last_time > kLongestGap) report(std::exchange(held_, {}));
    return;
  }
  const double midi = midi_of(frame.frequency, a4_);
  const Run one{
      1, frame.time, frame.time, weight, weight * midi, weight * frame.confidence, frame.certainty};
  const auto distance = [&](const Run& run) {
    return run.frames > 0 ? std::abs(midi - run.midi()) : 128;
  };
  if (distance(held_) < kSameNoteSemitones) {
    held_.add(one);
    rival_ = {};
    return;
  }
  if (distance(rival_) >= kSameNoteSemitones) rival_ = {};
  rival_.add(one);
  if (!lasts(rival_)) return;
  // A singer who scoops up to a note has not left it.
  const bool same_note = held_.frames > 0 && std::round(held_.midi()) == std::round(rival_.midi());
  if (!same_note) report(std::exchange(held_, {}));
  held_.add(std::exchange(rival_, {}));
}

void NoteRuns::finish() { report(std::exchange(held_, {})); }

void NoteRuns::report(const Run& run) const {
  if (run.frames == 0) return;
  Note note = note_at(frequency_of(run.midi(), a4_), a4_);
  note.confidence = run.confidence_sum / run.weight;
  note.start = std::max(0.0, run.first_time - hop_ / 2);
  note.end = run.last_time + hop_ / 2;
  on_note_(note);
}

}  // namespace prismfft::pitch
