// Scores a method for notes and chords against labels.
#pragma once

#include <memory>

#include "analysis/audio/reader.hpp"
#include "harness/batch/note_labels.hpp"
#include "parallel/batch/runner.hpp"
#include "prismfft/chords.hpp"

namespace prismfft::harness {

class NotesEvaluation {
 public:
  /// "default", or any method for notes or for chords.
  static std::vector<std::string> method_names();

  NotesEvaluation(const std::string& method, double a4, const audio::RawFormat& raw);

  /// Notes what the method hears. It refers to this object, and needs no labels on other ranks.
  parallel::BatchJob job() const;
  /// `file measure expected heard right` for each file and measure.
  std::vector<support::Record> details(const parallel::BatchResults& results) const;
  /// `measure right files percent`, apart for each value of the label column `group` if one is
  /// given. A labelled file that fails counts as wrong.
  std::vector<support::Record> scores(const parallel::BatchResults& results,
                                      const std::string& group) const;
  /// About the labels of the files in `results`.
  std::vector<std::string> warnings(const parallel::BatchResults& results) const;

 private:
  support::Record hear(const parallel::BatchInput& input) const;

  std::string method_;
  double a4_;
  audio::RawFormat raw_;
  std::optional<PitchMethod> pitch_method_;
  std::optional<ChordMethod> chord_method_;
  std::unique_ptr<LabelBook> labels_ = std::make_unique<LabelBook>();
};

}  // namespace prismfft::harness
