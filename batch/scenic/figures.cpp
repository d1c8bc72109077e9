#include "batch/scenic/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/scenic/views.hpp"
#include "io/image/writer.hpp"
#include "support/escape.hpp"

namespace prismfft::scenic {
namespace {

constexpr std::size_t kPreviewSide = 360;

struct PlotAxis {
  std::string title;
  double least = 0;
  double most = 1;
  bool logarithmic = false;

  double fraction(double value) const {
    return logarithmic ? std::log(value / least) / std::log(most / least)
                       : (value - least) / (most - least);
  }

  std::vector<double> ticks() const {
    std::vector<double> values;
    const double decade = std::pow(10, std::floor(std::log10((most - least) / 2)));
    const double steps = (most - least) / decade;
    const double step = decade * (steps > 12 ? 5 : steps > 6 ? 2 : 1);
    for (int i = 0; i < 12; ++i) {
      const double value = logarithmic ? std::pow(10, i) : (std::ceil(least / step) + i) * step;
      if (value >= least && value <= most) values.push_back(value + 0.0);
    }
    return values;
  }
};

class SvgPlot {
 public:
  SvgPlot(double width, double height, PlotAxis across, PlotAxis up)
      : right_(width - 14), bottom_(height - 36), across_(std::move(across)), up_(std::move(up)) {
    svg_ = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{} against {}">)", width,
                       height, up_.title, across_.title);
    for (const double tick : across_.ticks()) {
      add(fmt::format(
          R"(<path class="grid" d="M{0:.0f} {1}V{2}"/><text x="{0:.0f}" y="{3}">{4:g}</text>)",
          x(tick), kTop, bottom_, bottom_ + 14, tick));
    }
    for (const double tick : up_.ticks()) {
      add(fmt::format(
          R"(<path class="grid" d="M{0} {1:.0f}H{2}"/><text class="end" x="{3}" y="{4:.0f}">{5:g}</text>)",
          kLeft, y(tick), right_, kLeft - 4, y(tick) + 4, tick));
    }
    add(fmt::format(R"(<text x="{}" y="{}">{}</text>)", (kLeft + right_) / 2, height - 6,
                    across_.title));
    add(fmt::format(R"svg(<text transform="translate(12 {}) rotate(-90)">{}</text>)svg",
                    (kTop + bottom_) / 2, up_.title));
  }

  double x(double value) const { return kLeft + (right_ - kLeft) * across_.fraction(value); }
  double y(double value) const {
    return bottom_ - (bottom_ - kTop) * std::min(1.0, up_.fraction(value));
  }
  std::string point(double across, double up) const {
    return fmt::format("{:.1f},{:.1f} ", x(across), y(up));
  }
  void add(const std::string& markup) { svg_ += markup; }
  void add_path(std::string_view style, const std::string& steps) {
    add(fmt::format(R"(<path class="{}" d="{}"/>)", style, steps));
  }
  std::string finish() const { return svg_ + "</svg>"; }

 private:
  static constexpr double kLeft = 52;
  static constexpr double kTop = 10;

  double right_;
  double bottom_;
  PlotAxis across_;
  PlotAxis up_;
  std::string svg_;
};

std::string histogram_plot(const std::array<Histogram, 3>& histograms, double pixels) {
  // Clipped shadows and skies pile up at the two ends, and would flatten the rest.
  double peak = pixels / 256;
  for (const Histogram& counts : histograms) {
    peak = std::max<double>(peak, *std::max_element(counts.begin() + 1, counts.end() - 1));
  }
  SvgPlot plot(360, 240, {"level", 0, 255}, {"% of pixels", 0, 105 * peak / pixels});
  constexpr std::array kStyles{"red", "green", "blue"};
  for (std::size_t colour = 0; colour < 3; ++colour) {
    std::string steps = "M";
    for (int level = 0; level < 256; ++level) {
      steps += plot.point(level, 100.0 * histograms[colour][level] / pixels);
    }
    plot.add_path(kStyles[colour], steps);
  }
  return plot.finish();
}

std::string line_length_plot(const LineCounts& lines, std::size_t height) {
  constexpr double kFloor = 0.5;
  const LineLimits limits(height);
  const auto most =
      static_cast<double>(std::max<std::size_t>(10, std::ranges::max(lines.by_length)));
  SvgPlot plot(360, 240, {"length in pixels", 1, std::max(10.0, static_cast<double>(height)), true},
               {"lines", kFloor, 1.5 * most, true});
  std::array<std::string, 3> bars;
  for (std::size_t length = 1; length < lines.by_length.size(); ++length) {
    if (lines.by_length[length] == 0) continue;
    const std::size_t kind = length < limits.short_below ? 0 : length < limits.long_from ? 1 : 2;
    const auto at = static_cast<double>(length);
    bars[kind] +=
        "M" + plot.point(at, kFloor) + plot.point(at, static_cast<double>(lines.by_length[length]));
  }
  plot.add_path("short", bars[0]);
  plot.add_path("middling", bars[1]);
  plot.add_path("long", bars[2]);
  return plot.finish();
}

std::string preview_element(const image::Image& rgb, std::string_view description) {
  const std::size_t side = std::max({rgb.width, rgb.height, kPreviewSide});
  const auto shrunk = [&](std::size_t length) {
    return std::max<std::size_t>(1, length * kPreviewSide / side);
  };
  const auto preview = resized(rgb, shrunk(rgb.width), shrunk(rgb.height));
  return fmt::format(R"(<img alt="{}" src="data:image/jpeg;base64,{}">)", description,
                     support::base64(image::encode_jpeg(preview)));
}

}  // namespace

std::string picture_figures(const image::Image& rgb, const Measurement& measurement) {
  const auto figure = [](const std::string& content, std::string_view caption) {
    return fmt::format("<figure>{}<figcaption>{}</figcaption></figure>", content, caption);
  };
  const LineLimits limits(rgb.height);
  const auto lines = line_view(measurement, 1 + rgb.width / kPreviewSide);
  return figure(preview_element(rgb, "the picture"),
                fmt::format("{} x {}", rgb.width, rgb.height)) +
         figure(preview_element(lines, "its vertical lines"), "Traced lines; long ones in yellow") +
         figure(histogram_plot(measurement.histograms, static_cast<double>(rgb.width * rgb.height)),
                "Red, green and blue histograms") +
         figure(line_length_plot(measurement.lines, rgb.height),
                fmt::format("Line lengths: short under {}, long from {}", limits.short_below,
                            limits.long_from));
}

std::string rating_plot(const std::vector<RatedPoint>& points) {
  const auto axis = [&](const char* title, double RatedPoint::*value) {
    const auto [least, most] = std::ranges::minmax(points, {}, value);
    const double margin = std::max(0.05 * (most.*value - least.*value), 0.1);
    return PlotAxis{title, least.*value - margin, most.*value + margin};
  };
  const PlotAxis actual = axis("actual rating", &RatedPoint::actual);
  const PlotAxis predicted = axis("predicted rating", &RatedPoint::predicted);
  SvgPlot plot(480, 360, actual, predicted);
  const double from = std::max(actual.least, predicted.least);
  const double to = std::min(actual.most, predicted.most);
  if (from < to) plot.add_path("equal", "M" + plot.point(from, from) + plot.point(to, to));
  for (const RatedPoint& point : points) {
    plot.add(fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3"><title>{}</title></circle>)",
                         plot.x(point.actual), plot.y(point.predicted),
                         support::escape_markup(point.label)));
  }
  return plot.finish();
}

}  // namespace prismfft::scenic
