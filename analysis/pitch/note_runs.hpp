// Joins frames of like pitch into notes.
#pragma once

#include <functional>

#include "analysis/pitch/pitch_frame.hpp"
#include "prismfft/notes.hpp"

namespace prismfft::pitch {

class NoteRuns {
 public:
  NoteRuns(double a4, std::function<void(const Note&)> on_note);

  /// Frames come at even steps.
  void add(const PitchFrame& frame);
  void finish();

 private:
  struct Run {
    int frames = 0;
    double first_time = 0;
    double last_time = 0;
    double weight = 0;
    double midi_sum = 0;        ///< weighted
    double confidence_sum = 0;  ///< weighted
    double certainty = 0;       ///< of its surest frame

    double midi() const { return midi_sum / weight; }
    void add(const Run& later);
  };

  bool lasts(const Run& run) const;
  void report(const Run& run) const;

  double a4_;
  std::function<void(const Note&)> on_note_;
  double hop_ = 0;
  double latest_time_ = -1;
  Run held_;   ///< the note that is sounding
  Run rival_;  ///< frames away from it, too few so far to be a note
};

}  // namespace prismfft::pitch
