#include <algorithm>
#include <cmath>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/main_pitch.hpp"
#include "analysis/pitch/methods.hpp"
#include "analysis/pitch/naming.hpp"
#include "analysis/pitch/note_runs.hpp"
#include "prismfft/notes.hpp"

namespace prismfft {

std::string Note::name() const { return pitch::name_of_midi(midi); }

Tuning Note::tuning() const {
  constexpr double kInTuneCents = 5;
  if (std::abs(cents) <= kInTuneCents) return Tuning::in_tune;
  return cents < 0 ? Tuning::flat : Tuning::sharp;
}

struct NoteFinder::State {
  audio::Intake intake;
  double a4;
  pitch::Estimator estimator;
  audio::Framer framer;
  pitch::PitchVote vote;
  std::optional<pitch::NoteRuns> runs;

  State(double rate, const NoteOptions& options, pitch::Pace pace)
      : intake(rate),
        a4(options.a4),
        estimator(pitch::make_estimator(rate, options, pace)),
        framer(rate, estimator.layout, std::bind_front(&State::visit, this)) {}

  void visit(double time, std::span<const float> samples) {
    pitch::PitchFrame frame = estimator.estimate(samples);
    frame.time = time;
    vote.add(frame);
    if (runs) runs->add(frame);
  }
};

NoteFinder::NoteFinder(double rate, const NoteOptions& options,
                       std::function<void(const Note&)> on_note)
    : state_(std::make_unique<State>(rate, options,
                                     on_note ? pitch::Pace::over_time : pitch::Pace::main_note)) {
  if (!on_note) return;
  state_->runs.emplace(options.a4, [state = state_.get(), on_note = std::move(on_note)](Note note) {
    note.end = std::min(note.end, state->intake.seconds());
    on_note(note);
  });
}

NoteFinder::NoteFinder(NoteFinder&&) noexcept = default;
NoteFinder& NoteFinder::operator=(NoteFinder&&) noexcept = default;
NoteFinder::~NoteFinder() = default;

void NoteFinder::push(std::span<const float> samples) {
  state_->intake.admit(samples);
  state_->framer.push(samples);
}

std::optional<Note> NoteFinder::finish() {
  if (state_->intake.close()) state_->framer.finish();
  if (state_->runs) state_->runs->finish();
  const auto winner = state_->vote.winner();
  if (!winner) return std::nullopt;
  Note note = pitch::note_at(winner->frequency, state_->a4);
  note.confidence = winner->confidence;
  note.start = std::min(winner->first_time, state_->intake.seconds());
  note.end = std::min(winner->last_time, state_->intake.seconds());
  return note;
}

std::optional<Note> main_note(std::span<const float> samples, double rate,
                              const NoteOptions& options) {
  NoteFinder finder(rate, options);
  finder.push(samples);
  return finder.finish();
}

std::vector<Note> track_notes(std::span<const float> samples, double rate,
                              const NoteOptions& options) {
  std::vector<Note> notes;
  NoteFinder finder(rate, options, [&](const Note& note) { notes.push_back(note); });
  finder.push(samples);
  finder.finish();
  return notes;
}

}  // namespace prismfft
