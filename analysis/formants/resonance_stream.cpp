#include "analysis/formants/resonance_stream.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/formants/checks.hpp"
#include "analysis/formants/peaks.hpp"

namespace prismfft::formants {
namespace {

// Noise is this far above its lower quartile in one bin of 10,000, and in one of 20.
constexpr double kVotingProminence = 15;
constexpr double kFaintProminence = 10;
constexpr double kQuietestLevel = -100;

}  // namespace

ResonanceStream::ResonanceStream(double rate, const ResonanceOptions& options)
    : intake_(rate), options_(options), clipping_(options.allow_clipping) {
  require_valid(options);
  require_order_fits(options.order, std::lround(options.frame * rate), options.method);
  add_band(rate, options.frame, options.order, rate / 2);
  for (const LowerBand& lower : kLowerBands) {
    const double frame = options.frame * lower.frame_factor;
    const auto order =
        std::min<std::size_t>(options.order, 2 * std::lround(frame * lower.rate / 8));
    if (!options.split_bands || !lower.fits_under(rate) || order < 4) continue;
    bands_.back().lowest = lower.highest;
    add_band(lower.rate, frame, order, lower.highest);
  }
}

void ResonanceStream::add_band(double rate, double frame, std::size_t order, double highest) {
  SampleQueue queue(intake_.rate(), rate, frame);
  const std::size_t size = queue.frame_size();
  // With under two periods in the frame, a tone merges with its mirror image.
  bands_.push_back(
      {std::move(queue), FrameSpectrum(size, size), PoleFinder(order), order, 2 / frame, highest});
}

double ResonanceStream::frame_length(double frequency) const {
  const Band* band = &bands_.front();
  while (band != &bands_.back() && frequency < band->lowest) ++band;
  return band->queue.frame_size() / band->queue.rate();
}

double ResonanceStream::independence(double frequency) const {
  // Hann windows a quarter of their length apart share little enough of their noise.
  return std::min(1.0, 4 * options_.hop / frame_length(frequency));
}

std::vector<PointFrame> ResonanceStream::push(std::span<const float> samples) {
  intake_.admit(samples);
  for (Band& band : bands_) band.queue.push(samples);
  std::vector<PointFrame> frames;
  const auto has_next = [&](const Band& band) {
    return band.queue.reaches(frames_ * options_.hop);
  };
  while (std::ranges::all_of(bands_, has_next)) frames.push_back(analyse_next_frame());
  return frames;
}

std::vector<PointFrame> ResonanceStream::finish() {
  if (!intake_.close()) return {};
  for (Band& band : bands_) band.queue.finish();
  std::vector<PointFrame> frames;
  while (bands_.front().queue.reaches(frames_ * options_.hop)) {
    frames.push_back(analyse_next_frame());
  }
  clipping_.finish();
  return frames;
}

PointFrame ResonanceStream::analyse_next_frame() {
  PointFrame frame{frames_++ * options_.hop};
  bool usable = true;
  for (Band& band : bands_) {
    const auto samples = band.queue.frame_at(frame.time);
    usable = usable && centre_frame(samples, centred_);
    if (usable && &band == &bands_.front()) usable = clipping_.admits(samples);
    if (usable) analyse_band(band, frame);
  }

  double strongest = kQuietestLevel;
  for (const Point& point : frame.points) strongest = std::max(strongest, point.level);
  const auto drop_below = [&](std::vector<Point>& points, double range) {
    const double least = std::max(strongest - range, kQuietestLevel);
    std::erase_if(points, [&](const Point& point) { return point.level < least; });
  };
  for (const Point& point : frame.points) {
    if (point.level < strongest - options_.dynamic_range) frame.faint.push_back(point);
  }
  drop_below(frame.points, options_.dynamic_range);
  drop_below(frame.faint, options_.dynamic_range + kVotingProminence - kFaintProminence);
  if (!options_.second_look) frame.faint.clear();
  return frame;
}

void ResonanceStream::analyse_band(Band& band, PointFrame& frame) {
  const std::span<const double> power = band.spectrum.analyse(centred_);
  const double rate = band.queue.rate();
  const double bin_width = rate / band.spectrum.transform_size();
  const double resolution = rate / band.queue.frame_size();
  const std::vector<SpectralPeak> peaks =
      spectral_peaks(power, bin_width, resolution, band.lowest, band.highest, kFaintProminence);
  const auto votes = [](const SpectralPeak& peak) { return peak.prominence >= kVotingProminence; };
  // A pole votes only from a prominent peak, so a band without one needs no model.
  const std::vector<Resonance> poles =
      options_.polish && std::ranges::none_of(peaks, votes)
          ? std::vector<Resonance>{}
          : band.poles.find(options_.method == LpcMethod::covariance
                                ? covariance_model(centred_, band.order)
                                : band.spectrum.autocorrelation_model(band.order),
                            rate);

  for (const SpectralPeak& peak : peaks) {
    // A glide splits into several poles within the window's main lobe; the peak is their centre.
    const auto pole =
        std::ranges::lower_bound(poles, peak.frequency - 2 * resolution, {}, &Resonance::frequency);
    const bool modelled = pole != poles.end() && pole->frequency < peak.frequency + 2 * resolution;
    const Point point{frame.time, peak.frequency, peak.level};
    if (options_.polish && modelled && votes(peak)) {
      frame.points.push_back(point);
    } else if (options_.polish || !modelled) {
      frame.faint.push_back(point);
    }
  }
  if (options_.polish) return;
  for (const Resonance& pole : poles) {
    if (pole.frequency < band.lowest || pole.frequency >= band.highest) continue;
    const double level = 10 * std::log10(power[std::lround(pole.frequency / bin_width)] + 1e-30);
    frame.points.push_back({frame.time, pole.frequency, level});
  }
}

}  // namespace prismfft::formants
