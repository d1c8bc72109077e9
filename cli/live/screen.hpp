// Draws moments as text for a terminal: a scrolling spectrogram over the tuner and the chord.
#pragma once

#include <deque>
#include <string>

#include "analysis/live/listener.hpp"

namespace prismfft::live {

struct ScreenStyle {
  bool colour = true;
  bool unicode = true;  ///< half blocks double the rows of the spectrogram
  double tonic = 0;     ///< if set, the swara is named too
};

class Screen {
 public:
  explicit Screen(const ScreenStyle& style) : style_(style) {}

  void add(const Moment& moment);
  /// Escape codes and text that repaint a whole terminal of this size.
  std::string draw(int columns, int rows) const;

 private:
  std::string spectrogram_row(int row, int rows, int columns, float loudest) const;
  std::string tuner_row(int columns) const;
  std::string chord_row(int columns) const;

  ScreenStyle style_;
  Moment latest_;
  std::size_t moments_ = 0;
  std::deque<SpectrumColumn> history_;
};

}  // namespace prismfft::live
