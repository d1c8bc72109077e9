// From a melody, played or sung one note at a time, to sheet music. Samples and errors are as in
// notes.hpp.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace prismfft::transcribe {

enum class Method {
  harmonic,  ///< segments the track of PitchMethod::harmonic
  wavelet,   ///< times the maxima of one wavelet filter for each octave
};

struct Options {
  Method method = Method::harmonic;
  double a4 = 440;
  /// The range of pitch in Hz; 0 leaves an end to the method.
  double lowest = 0;
  double highest = 0;
};

struct PlayedNote {
  double onset = 0;  ///< seconds
  double offset = 0;
  int midi = 0;          ///< the note that was meant, allowing for the player's drift
  double frequency = 0;  ///< as it was played
};

/// Listens to a stream of any length in constant memory. Each call returns the notes that have been
/// settled since the last one; how the stream is cut into blocks does not change them.
class Transcriber {
 public:
  explicit Transcriber(double rate, const Options& options = {});
  Transcriber(Transcriber&&) noexcept;
  Transcriber& operator=(Transcriber&&) noexcept;
  ~Transcriber();
  std::vector<PlayedNote> push(std::span<const float> samples);
  std::vector<PlayedNote> finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct Meter {
  int beats = 4;
  int unit = 4;  ///< 1, 2, 4, 8 or 16

  bool operator==(const Meter&) const = default;
};

struct Key {
  int fifths = 0;  ///< sharps, or flats if negative
  bool minor = false;

  bool operator==(const Key&) const = default;
};

enum class Clef { treble, alto, tenor, bass };

/// What is not given is estimated.
struct ScoreOptions {
  std::string title{};
  std::optional<double> tempo{};  ///< quarter notes a minute
  std::optional<Meter> meter{};
  std::optional<Key> key{};
  std::optional<Clef> clef{};
};

/// Times are sixteenths from the start of the first bar.
struct WrittenNote {
  std::int64_t start = 0;
  std::int64_t length = 0;
  int midi = 0;

  bool operator==(const WrittenNote&) const = default;
};

struct Score {
  std::string title{};
  double tempo = 120;
  Meter meter{};
  Key key{};
  Clef clef = Clef::treble;
  std::vector<WrittenNote> notes{};  ///< in order, and not overlapping
};

/// `notes` are in order of onset.
Score make_score(std::span<const PlayedNote> notes, const ScoreOptions& options = {});

enum class ScoreFormat { musicxml, midi, lilypond, cmn };

/// The bytes of a file.
std::string format_score(const Score& score, ScoreFormat format);

}  // namespace prismfft::transcribe
