
#include <algorithm>

#include "analysis/audio/checks.hpp"
#include "analysis/chords/chord_vote.hpp"
#include "analysis/chords/methods.hpp"
#include "prismfft/chords.hpp"

namespace prismfft {

struct ChordFinder::State {
  audio::Intake intake;
  chords::Hearing hearing;
  audio::Framer framer;
  chords::ChordVote vote;
  std::optional<chords::ChordRuns> runs;

  State(double rate, const ChordOptions& options)
      : intake(rate),
        hearing(chords::make_hearing(rate, options)),
        framer(rate, hearing.layout, std::bind_front(&State::visit, this)) {}

  void visit(double time, std::span<const float> samples) {
    chords::NoteFrame frame = hearing.hear(samples);
    frame.time = std::min(time, intake.seconds());
    const unsigned label = chords::label_of(frame);
    vote.add(label, frame);
    if (runs) runs->add(label, frame);
  }
};

ChordFinder::ChordFinder(double rate, const ChordOptions& options,
                         std::function<void(const Chord&)> on_chord)
    : state_(std::make_unique<State>(rate, options)) {
  if (on_chord) state_->runs.emplace(state_->hearing.layout.hop, std::move(on_chord));
}

ChordFinder::ChordFinder(ChordFinder&&) noexcept = default;
ChordFinder& ChordFinder::operator=(ChordFinder&&) noexcept = default;
ChordFinder::~ChordFinder() = default;

void ChordFinder::push(std::span<const float> samples) {
  state_->intake.admit(samples);
  state_->framer.push(samples);
}

std::optional<Chord> ChordFinder::finish() {
  if (state_->intake.close()) state_->framer.finish();
  if (state_->runs) state_->runs->finish(state_->intake.seconds());
  return state_->vote.winner();
}

std::optional<Chord> main_chord(std::span<const float> samples, double rate,
                                const ChordOptions& options) {
  ChordFinder finder(rate, options);
  finder.push(samples);
  return finder.finish();
}

std::vector<Chord> track_chords(std::span<const float> samples, double rate,
                                const ChordOptions& options) {
  std::vector<Chord> found;
  ChordFinder finder(rate, options, [&](const Chord& chord) { found.push_back(chord); });
  finder.push(samples);
  finder.finish();
  return found;
}

}  // namespace prismfft
