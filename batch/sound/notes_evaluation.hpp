// Scores a method for notes and chords against labels.
#pragma once

#include <memory>

#include "batch/engine/runner.hpp"
#include "batch/sound/note_labels.hpp"
#include "io/audio/reader.hpp"
#include "prismfft/chords.hpp"

namespace prismfft::batch {

class NotesEvaluation {
 public:
  /// "default", or any method for notes or for chords.
  static std::vector<std::string> method_names();

  NotesEvaluation(const std::string& method, double a4, const audio::RawFormat& raw);

  /// Notes what the method hears. It refers to this object, and needs no labels on other ranks.
  BatchJob job() const;
  /// `file measure expected heard right` for each file and measure.
  std::vector<support::Record> details(const BatchResults& results) const;
  /// `measure right files percent`, apart for each value of the label column `group` if one is
  /// given. A labelled file that fails counts as wrong.
  std::vector<support::Record> scores(const BatchResults& results, const std::string& group) const;
  /// About the labels of the files in `results`.
  std::vector<std::string> warnings(const BatchResults& results) const;

 private:
  support::Record hear(const BatchInput& input) const;

  std::string method_;
  double a4_;
  audio::RawFormat raw_;
  std::optional<PitchMethod> pitch_method_;
  std::optional<ChordMethod> chord_method_;
  std::unique_ptr<LabelBook> labels_ = std::make_unique<LabelBook>();
};

}  // namespace prismfft::batch
