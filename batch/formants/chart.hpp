// One panel of an SVG figure: axes with round ticks, and marks placed in data units.
#pragma once

#include <string>
#include <string_view>

#include "analysis/formants/spectrogram.hpp"
#include "support/image.hpp"

namespace prismfft::formants {

class Chart {
 public:
  static constexpr double kWidth = 640;
  static constexpr double kHeight = 440;

  Chart(std::string title, ChartAxis x, ChartAxis y, double width = kWidth);

  /// Fills the plotting area.
  void picture(const image::Image& image);
  void dot(double x, double y);
  void line(double x1, double y1, double x2, double y2, std::string_view colour, double width);

  /// As an SVG element with its corner at `left` and `top`.
  std::string svg(double left, double top) const;

 private:
  double across(double x) const;
  double down(double y) const;

  std::string title_;
  ChartAxis x_;
  ChartAxis y_;
  double area_width_;
  std::string marks_;
  std::string dots_;
};

}  // namespace prismfft::formants
