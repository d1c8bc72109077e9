#include "analysis/formants/spectrogram.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/formants/resonance_stream.hpp"

namespace prismfft::formants {
namespace {

/// The greatest power from bin `low` to bin `high`, which need not be whole numbers.
double power_between(std::span<const float> power, double low, double high) {
  const auto bin = static_cast<std::size_t>(low);
  double most = std::lerp(power[bin], power[std::min(bin + 1, power.size() - 1)], low - bin);
  for (std::size_t k = bin + 1; k <= high; ++k) most = std::max<double>(most, power[k]);
  return most;
}

}  // namespace

BoundedSpectrogram::BoundedSpectrogram(double rate, double frame_seconds, bool split_bands) {
  const auto add_layer = [&](double own_rate, double frame, double highest) {
    SampleQueue queue(rate, own_rate, std::clamp(frame, 8 / own_rate, 8192 / own_rate));
    const std::size_t size = queue.frame_size();
    layers_.push_back({std::move(queue), FrameSpectrum(size, size), highest});
  };
  add_layer(rate, frame_seconds, rate / 2);
  for (const LowerBand& band : kLowerBands) {
    if (!split_bands || band.frame_factor == 1 || !band.fits_under(rate)) continue;
    add_layer(band.rate, frame_seconds * band.frame_factor, band.highest);
  }
}

void BoundedSpectrogram::push(std::span<const float> samples) {
  for (Layer& layer : layers_) {
    layer.queue.push(samples);
    layer.take_frames();
  }
}

void BoundedSpectrogram::finish() {
  for (Layer& layer : layers_) {
    layer.queue.finish();
    layer.take_frames();
  }
}

void BoundedSpectrogram::Layer::take_frames() {
  constexpr std::size_t kMostColumns = 1200;
  std::vector<double> centred;
  while (queue.reaches(columns.size() * step)) {
    std::vector<float> column;
    if (centre_frame(queue.frame_at(columns.size() * step), centred)) {
      const auto power = spectrum.analyse(centred);
      column.assign(power.begin(), power.end());
    }
    columns.push_back(std::move(column));
    if (columns.size() < kMostColumns) continue;
    for (std::size_t i = 1; i < kMostColumns / 2; ++i) columns[i] = std::move(columns[2 * i]);
    columns.resize(kMostColumns / 2);
    step *= 2;
  }
}

double ChartAxis::share(double value) const {
  return log ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

double ChartAxis::value_at(double share) const {
  return log ? low * std::pow(high / low, share) : std::lerp(low, high, share);
}

image::Image BoundedSpectrogram::draw(const ChartAxis& time, const ChartAxis& frequency) const {
  constexpr double kRange = 80;
  auto picture = image::Image::blank(1180, 354, 1);
  std::ranges::fill(picture.samples, 255);
  float loudest = 1e-20F;
  for (const auto& column : layers_.front().columns) {
    if (!column.empty()) loudest = std::max(loudest, std::ranges::max(column));
  }
  for (std::size_t y = 0; y < picture.height; ++y) {
    const double top = frequency.value_at(1 - 1.0 * y / picture.height);
    const double bottom = frequency.value_at(1 - (y + 1.0) / picture.height);
    for (std::size_t x = 0; x < picture.width; ++x) {
      const double when = time.value_at((x + 0.5) / picture.width);
      double power = 0;
      // The lowest layer that has a frame here; longer frames start later.
      for (const Layer& layer : layers_) {
        const std::size_t index = std::lround(when / layer.step);
        if (top > layer.highest || index >= layer.columns.size() || layer.columns[index].empty())
          break;
        const double per_hertz = layer.spectrum.transform_size() / layer.queue.rate();
        power = power_between(layer.columns[index], bottom * per_hertz, top * per_hertz);
      }
      const double below = -10 * std::log10(power / loudest + 1e-20);
      picture.row(y)[x] = static_cast<std::uint8_t>(255 * std::clamp(below / kRange, 0.0, 1.0));
    }
  }
  return picture;
}

}  // namespace prismfft::formants
