// The notes in mono sound: which, when, and how well in tune. Samples have full scale 1, at a rate
// from 1 to 768 kHz. A bad option, a sample that is not finite, or a push() after finish() throws
// std::invalid_argument.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace prismfft {

enum class PitchMethod {
  harmonic,       ///< fits a harmonic series to spectral peaks; A0 to C8
  sieve,          ///< sifts the overtones of a 1024-point QFT, with Lagrange interpolation
  sieve_hermite,  ///< the same with Hermite interpolation
  square_wave,    ///< the strongest line of the square-wave transform
  resonator,      ///< a harmonic template over a bank of damped resonators
};

struct NoteOptions {
  PitchMethod method = PitchMethod::harmonic;
  double a4 = 440;
  /// The range of pitch in Hz; 0 leaves an end to the method.
  double lowest = 0;
  double highest = 0;
  double resolution = 1;  ///< square_wave: Hz between the lines of the band
  int resonators = 1024;  ///< resonator: how many span 40 Hz to 10 kHz
};

/// In tune is within 5 cents.
enum class Tuning { flat, in_tune, sharp };

struct Note {
  int midi = 0;  ///< the nearest equal-tempered note; middle C is 60
  double frequency = 0;
  double cents = 0;  ///< above that note, from -50 to 50
  double confidence = 0;
  double start = 0;  ///< seconds
  double end = 0;

  /// Such as "C#4".
  std::string name() const;
  Tuning tuning() const;
};

/// Listens to a stream of any length in constant memory.
class NoteFinder {
 public:
  /// With `on_note`, it follows the notes over time and reports each as it ends.
  explicit NoteFinder(double rate, const NoteOptions& options = {},
                      std::function<void(const Note&)> on_note = {});
  NoteFinder(NoteFinder&&) noexcept;
  NoteFinder& operator=(NoteFinder&&) noexcept;
  ~NoteFinder();

  void push(std::span<const float> samples);
  /// Ends the stream. Returns its main note, or nothing for silence and noise.
  std::optional<Note> finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

std::optional<Note> main_note(std::span<const float> samples, double rate,
                              const NoteOptions& options = {});
std::vector<Note> track_notes(std::span<const float> samples, double rate,
                              const NoteOptions& options = {});

/// A pitch in Hindustani terms.
struct Swara {
  std::string name;   ///< the nearest of twelve, such as "Ga", "komal Ga" or "tivra Ma"
  std::string sruti;  ///< the nearest of twenty-two, such as "Raudri"
  int octave = 0;     ///< 0 from the tonic upwards, -1 below it
  double cents = 0;   ///< above the swara's just ratio to the tonic
};

Swara swara_of(double frequency, double tonic);

}  // namespace prismfft
