#include "analysis/pitch/sieve.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/audio/estimates.hpp"
#include "analysis/pitch/naming.hpp"

namespace prismfft::pitch {
namespace {

constexpr double kSemitoneRatio = 1.0594630943592953;
constexpr double kInterpolationError = 2.25;  // Hz, at most
constexpr double kNoteMagnitude = 0.15;
constexpr int kLastTabledOvertone = 11;
constexpr double kHighestTabledNote = 4186.009;
// The paper leaves the threshold for a peak open. It is 5% of the highest magnitude,
// and five times the median magnitude nearby, which noise does not reach.
constexpr double kPeakShare = 0.05;
constexpr double kPeakOverMedian = 5;
constexpr std::size_t kMedianReach = 24;

/// The polynomial that is 1 at `node` and 0 at the other integers from -reach to reach.
double lagrange_basis(int node, int reach, double x) {
  double product = 1;
  for (int other = -reach; other <= reach; ++other) {
    if (other != node) product *= (x - other) / (node - other);
  }
  return product;
}

double lagrange_value(std::span<const double, 5> bins, double x) {
  double sum = 0;
  for (int node = -2; node <= 2; ++node) sum += bins[node + 2] * lagrange_basis(node, 2, x);
  return sum;
}

double hermite_value(std::span<const double, 5> bins, double x) {
  double sum = 0;
  for (int node = -1; node <= 1; ++node) {
    const double basis = lagrange_basis(node, 1, x);
    const double basis_slope = 1.5 * node;
    const double slope = (bins[node + 3] - bins[node + 1]) / 2;
    sum +=
        ((1 - 2 * (x - node) * basis_slope) * bins[node + 2] + (x - node) * slope) * basis * basis;
  }
  return sum;
}

/// The ratio to a tempered note at which a frequency has this quality.
double ratio_of_quality(double quality) {
  return 1 + quality * (quality > 0 ? kSemitoneRatio - 1 : 1 - 1 / kSemitoneRatio);
}

double median_near(std::span<const double> magnitudes, std::size_t bin) {
  const std::size_t reach = std::min(kMedianReach, std::max<std::size_t>(bin, 8));
  std::vector<double> near(magnitudes.begin() + (bin - std::min(bin, reach)),
                           magnitudes.begin() + std::min(bin + reach + 1, magnitudes.size()));
  return audio::partition_median(near);
}

/// Files `peak` under `note` if it is a whole multiple of it, within the error of both.
bool take_overtone(SievedNote& note, const SievePeak& peak) {
  const double fundamental = note.fundamental.frequency;
  const int multiple = static_cast<int>(std::lround(peak.frequency / fundamental));
  const double miss = std::abs(peak.frequency - multiple * fundamental);
  if (multiple < 2 || miss > (multiple + 1) * kInterpolationError) return false;
  ++note.overtones;
  note.strength += peak.magnitude;
  if (multiple - 1 <= kLastTabledOvertone && peak.frequency <= kHighestTabledNote) {
    note.tuning_overtone = multiple - 1;
    note.tuning_frequency = peak.frequency;
  }
  return true;
}

// Hz from the middle one of five bins to the top of the polynomial, searched in steps of 0.1 Hz.
double interpolate_peak(std::span<const double, 5> bins, Interpolation interpolation) {
  const auto value = interpolation == Interpolation::lagrange ? lagrange_value : hermite_value;
  double best_offset = 0;
  double best = bins[2];
  for (int step = -50; step <= 50; ++step) {
    const double height = value(bins, 0.1 * step / kSieveBinWidth);
    if (height > best) {
      best = height;
      best_offset = 0.1 * step;
    }
  }
  return best_offset;
}

}  // namespace

double tuning_quality(double frequency, double a4) {
  const double note = frequency_of(std::round(midi_of(frequency, a4)), a4);
  const double gap = frequency < note ? note - note / kSemitoneRatio : note * kSemitoneRatio - note;
  return (frequency - note) / gap;
}

double inherent_error(int overtone) { return tuning_quality(overtone + 1, 1); }

double corrected_overtone(double frequency, int overtone) {
  return frequency / ratio_of_quality(inherent_error(overtone));
}

double SievedNote::tuned_frequency(double a4) const {
  const double quality = tuning_quality(corrected_overtone(tuning_frequency, tuning_overtone), a4);
  const double note = frequency_of(std::round(midi_of(fundamental.frequency, a4)), a4);
  return note * ratio_of_quality(quality);
}

std::vector<SievedNote> sift(std::span<const SievePeak> peaks, double lowest, double highest) {
  std::vector<SievedNote> notes;
  for (const SievePeak& peak : peaks) {
    bool is_overtone = false;
    for (SievedNote& note : notes) is_overtone = take_overtone(note, peak) || is_overtone;
    if (!is_overtone && peak.frequency >= lowest && peak.frequency <= highest) {
      notes.push_back({peak, 0, peak.magnitude, 0, peak.frequency});
    }
  }
  std::erase_if(notes, [](const SievedNote& note) {
    return note.fundamental.magnitude < kNoteMagnitude && note.overtones < 2;
  });
  return notes;
}

Sieve::Sieve(Interpolation interpolation)
    : interpolation_(interpolation),
      plan_(kSieveFrames.length, {.algorithm = Algorithm::qft}),
      samples_(kSieveFrames.length),
      spectrum_(plan_.bins()),
      magnitudes_(plan_.bins()) {}

std::vector<SievePeak> Sieve::peaks(std::span<const float> frame) {
  std::ranges::copy(frame, samples_.begin());
  plan_.forward(samples_, spectrum_);
  std::ranges::transform(spectrum_, magnitudes_.begin(),
                         [](auto bin) { return std::sqrt(std::norm(bin)); });
  const double highest = *std::max_element(magnitudes_.begin() + 2, magnitudes_.end());
  const double threshold = std::max(kPeakShare * highest, 1e-3);
  std::vector<SievePeak> found;
  for (std::size_t bin = 2; bin + 2 < magnitudes_.size(); ++bin) {
    const double top = magnitudes_[bin];
    if (top < threshold || top <= magnitudes_[bin - 1] || top < magnitudes_[bin + 1]) continue;
    if (top < kPeakOverMedian * median_near(magnitudes_, bin)) continue;
    const auto around = std::span<const double>(magnitudes_).subspan(bin - 2).first<5>();
    found.push_back(
        {bin * kSieveBinWidth + interpolate_peak(around, interpolation_), top / highest});
  }
  return found;
}

}  // namespace prismfft::pitch
