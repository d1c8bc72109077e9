#include "batch/formants/chart.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/image/writer.hpp"
#include "support/escape.hpp"

namespace prismfft::formants {
namespace {

constexpr double kChartLeft = 76;
constexpr double kChartTop = 34;
constexpr double kChartAreaHeight = Chart::kHeight - kChartTop - 52;

std::vector<double> round_ticks(const ChartAxis& axis) {
  std::vector<double> ticks;
  if (axis.log && axis.high > 8 * axis.low) {
    for (int power = std::floor(std::log10(axis.low)); power <= std::log10(axis.high); ++power) {
      ticks.push_back(std::pow(10, power));
      if (axis.high > 3000 * axis.low) continue;
      for (const double digit : {2, 5}) ticks.push_back(digit * std::pow(10, power));
    }
  } else {
    const double rough = (axis.high - axis.low) / 7;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
    for (int i = 0; i < 10; ++i) ticks.push_back((std::ceil(axis.low / step) + i) * step);
  }
  std::erase_if(ticks, [&](double tick) { return tick < axis.low || tick > axis.high; });
  return ticks;
}

}  // namespace

Chart::Chart(std::string title, ChartAxis x, ChartAxis y, double width)
    : title_(std::move(title)),
      x_(std::move(x)),
      y_(std::move(y)),
      area_width_(width - kChartLeft - 24) {}

double Chart::across(double x) const { return x_.share(x) * area_width_; }
double Chart::down(double y) const { return (1 - y_.share(y)) * kChartAreaHeight; }

void Chart::picture(const image::Image& image) {
  marks_ += fmt::format(
      R"(<image width="{}" height="{}" preserveAspectRatio="none" href="data:image/png;base64,{}"/>)",
      area_width_, kChartAreaHeight, support::base64(image::encode_png(image)));
}

void Chart::dot(double x, double y) {
  dots_ += fmt::format("M{:.1f} {:.1f}h.1", across(x), down(y));
}

void Chart::line(double x1, double y1, double x2, double y2, std::string_view colour,
                 double width) {
  marks_ +=
      fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="{}" stroke-width="{:.2f}"/>)",
                  across(x1), down(y1), across(x2), down(y2), colour, width);
  marks_ += '\n';
}

std::string Chart::svg(double left, double top) const {
  std::string out =
      fmt::format(R"svg(<g transform="translate({} {})">)svg", left + kChartLeft, top + kChartTop);
  out +=
      fmt::format(R"(<text y="-10" font-weight="bold">{}</text>)", support::escape_markup(title_));
  out += fmt::format(R"(<svg width="{}" height="{}">{})", area_width_, kChartAreaHeight, marks_);
  out += fmt::format(
      R"(<path d="{}" stroke="#234" stroke-width="1.6" stroke-linecap="round"/></svg>)", dots_);
  out += fmt::format(R"(<rect width="{}" height="{}" fill="none" stroke="#444"/>)", area_width_,
                     kChartAreaHeight);
  for (const double tick : round_ticks(x_)) {
    out += fmt::format(R"(<path d="M{0:.1f} {1}v5" stroke="#444"/>)"
                       R"(<text x="{0:.1f}" y="{1}" dy="19" text-anchor="middle">{2:g}</text>)",
                       across(tick), kChartAreaHeight, tick);
  }
  for (const double tick : round_ticks(y_)) {
    out += fmt::format(R"(<path d="M0 {0:.1f}h-5" stroke="#444"/>)"
                       R"(<text x="-8" y="{0:.1f}" dy="4" text-anchor="end">{1:g}</text>)",
                       down(tick), tick);
  }
  out += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)", area_width_ / 2,
                     kChartAreaHeight + 39, x_.label);
  out += fmt::format(
      R"svg(<text transform="translate(-58 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
      kChartAreaHeight / 2, y_.label);
  return out + "</g>\n";
}

}  // namespace prismfft::formants
