#include "analysis/formants/peaks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "analysis/audio/estimates.hpp"

namespace prismfft::formants {
namespace {

/// The spectrum in runs of bins, each several peaks wide.
class SpectrumRuns {
 public:
  SpectrumRuns(std::span<const double> power, std::size_t length) {
    length = std::min(length, power.size());
    for (std::size_t first = 0; first < power.size(); first += length) {
      const auto run = power.subspan(std::min(first, power.size() - length), length);
      std::array<double, 16> sample{};
      for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = run[i * length / sample.size()];
      quartiles_.push_back(fourth_least(sample) + 1e-30);
      tops_.push_back(std::ranges::max(run));
    }
  }

  double top(std::size_t run) const { return tops_[run]; }

  /// The lower quartile of the noise, from this run and its neighbours.
  double floor(std::size_t run) const {
    constexpr std::size_t kFirstWithinOctave = 4;
    std::array<double, 3> near{quartiles_[run - std::min<std::size_t>(run, 1)], quartiles_[run],
                               quartiles_[std::min(run + 1, quartiles_.size() - 1)]};
    // A steep fall within an octave is a filter's edge, which must not pass for a peak. Over
    // several octaves it is the sound's own slope.
    if (run >= kFirstWithinOctave)
      return std::hypot(near[0], near[1], near[2]) / std::numbers::sqrt3;
    std::ranges::sort(near);
    return std::sqrt(near[0] * near[1]);
  }

  /// A fast sweep is a hill wider than a run. If this run tops the half octave on either side, the
  /// floor at the higher foot of its hill; otherwise its top.
  double foot(std::size_t run) const {
    const auto first = static_cast<std::size_t>(run / std::numbers::sqrt2);
    const auto last =
        std::min(static_cast<std::size_t>((run + 1) * std::numbers::sqrt2), tops_.size() - 1);
    if (first == run || last == run ||
        *std::max_element(&tops_[first], &tops_[last] + 1) > tops_[run])
      return tops_[run];
    return std::max(*std::min_element(&quartiles_[first], &quartiles_[run]),
                    *std::min_element(&quartiles_[run + 1], &quartiles_[last] + 1));
  }

 private:
  /// Without the branches of std::nth_element, which noise would mispredict.
  static double fourth_least(std::span<const double> values) {
    std::array<double, 4> least{1e300, 1e300, 1e300, 1e300};
    for (const double value : values) {
      least = {std::min(least[0], value), std::min(least[1], std::max(least[0], value)),
               std::min(least[2], std::max(least[1], value)),
               std::min(least[3], std::max(least[2], value))};
    }
    return least[3];
  }

  std::vector<double> quartiles_;
  std::vector<double> tops_;
};

bool is_side_lobe(std::span<const double> power, std::size_t bin, double bins_per_lobe) {
  constexpr double kMargin = 2;
  const auto nearest = static_cast<std::size_t>(std::ceil(2 * bins_per_lobe));
  for (std::size_t offset = nearest; offset < 6 * nearest; ++offset) {
    const double lobes = offset / bins_per_lobe;
    const double leak = kMargin / (std::numbers::pi * lobes * (lobes * lobes - 1));
    const double below = offset <= bin ? power[bin - offset] : 0;
    const double above = bin + offset < power.size() ? power[bin + offset] : 0;
    if (power[bin] < leak * leak * std::max(below, above)) return true;
  }
  return false;
}

}  // namespace

std::vector<SpectralPeak> spectral_peaks(std::span<const double> power, double bin_width,
                                         double resolution, double lowest, double highest,
                                         double least_prominence) {
  // The greatest of many bins stands further above the least of many floors by chance.
  constexpr double kHillHandicap = 10;
  const double bins_per_lobe = resolution / bin_width;
  const auto run_length = static_cast<std::size_t>(16 * bins_per_lobe);
  const SpectrumRuns runs(power, run_length);
  const double least_ratio = std::pow(10, least_prominence / 10);
  const auto decibels = [](double value) { return 10 * std::log10(value + 1e-30); };

  std::vector<SpectralPeak> peaks;
  const auto consider = [&](std::size_t k, double floor) {
    if (power[k] < least_ratio * floor || power[k] <= power[k - 1] || power[k] < power[k + 1] ||
        is_side_lobe(power, k, bins_per_lobe)) {
      return;
    }
    const double below = decibels(power[k - 1]);
    const double top = decibels(power[k]);
    const double above = decibels(power[k + 1]);
    const double shift = audio::parabola_shift(below, top, above);
    const double frequency = (k + shift) * bin_width;
    if (!(frequency >= lowest && frequency < highest)) return;
    peaks.push_back({frequency, top + 0.25 * (above - below) * shift, top - decibels(floor)});
  };
  const auto end = std::min<std::size_t>(power.size() - 1, highest / bin_width + 2);
  for (auto k = std::max<std::size_t>(1, lowest / bin_width); k < end;) {
    const std::size_t run = k / run_length;
    const double floor = runs.floor(run);
    const double top_floor = std::min(floor, kHillHandicap * runs.foot(run));
    for (; k < std::min(end, (run + 1) * run_length); ++k) {
      consider(k, power[k] == runs.top(run) ? top_floor : floor);
    }
  }
  return peaks;
}

}  // namespace prismfft::formants
