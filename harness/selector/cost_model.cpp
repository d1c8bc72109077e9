#include "harness/selector/cost_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

namespace prismfft::harness::selection {
namespace {

/// Arithmetic, up to a constant factor.
double model_work(Algorithm algorithm, const SizeTraits& traits) {
  const auto points = static_cast<double>(traits.size);
  if (is_quadratic(algorithm)) return points * traits.terms;
  // Only an even number of reals packs into a complex transform of half the size.
  const double unpacked = is_real(traits.type) && traits.points % 2 != 0 ? 2 : 1;
  const double passes = algorithm == kSmoothDefault ? traits.passes : traits.bits;
  return unpacked * points * (1 + passes);
}

/// Rounding errors add up as a random walk: over N terms in the DFT and QFT, over passes elsewhere.
double error_growth(Algorithm algorithm, const SizeTraits& traits) {
  return std::sqrt(loses_accuracy(algorithm) ? traits.terms : 1 + traits.bits);
}

Figure scaled_curve(const Curve& curve, const SizeTraits& traits, double scale) {
  return curve.empty() ? Figure() : curve.at(traits.octave) * scale;
}

}  // namespace

SizeTraits::SizeTraits(const Problem& problem) : SizeTraits(points_of(problem), problem.type) {
  if (is_one_line(problem)) return;
  size = array_points(problem);
  octave = std::log2(static_cast<double>(size));
  terms = 0;
  for (const std::size_t length : lengths_of(problem)) terms += static_cast<double>(length);
}

SizeTraits::SizeTraits(std::size_t line, DataType data_type)
    : size(line),
      points(line),
      type(data_type),
      octave(std::log2(static_cast<double>(line))),
      bits(octave),
      terms(static_cast<double>(line)) {
  // Each prime's butterfly, in radix-2 passes: its log2 times its operations for each point and
  // bit.
  constexpr std::pair<std::size_t, double> kPasses[] = {
      {3, 2.0}, {5, 3.1}, {7, 4.2}, {11, 6.4}, {13, 7.5}};
  const int twos = std::countr_zero(points);
  std::size_t rest = points >> twos;
  passes = twos;
  for (const auto& [prime, cost] : kPasses) {
    for (; rest % prime == 0; rest /= prime) passes += cost;
  }
  if (rest > 1) passes += 2.5 * std::log2(static_cast<double>(rest));
}

double Curve::at(double octave) const {
  if (octave <= knots_.front().first) return knots_.front().second;
  if (octave >= knots_.back().first) return knots_.back().second;
  const auto above = std::upper_bound(knots_.begin(), knots_.end(), octave,
                                      [](double x, const auto& knot) { return x < knot.first; });
  const auto [left, low] = *std::prev(above);
  return low + (above->second - low) * (octave - left) / (above->first - left);
}

double Curve::least_in(double octave) const {
  double least = std::min(at(octave), at(octave + 1));
  for (auto knot = std::ranges::upper_bound(knots_, octave, {}, &Knot::first);
       knot != knots_.end() && knot->first < octave + 1; ++knot) {
    least = std::min(least, knot->second);
  }
  return least;
}

void Curve::follow(const Curve& guide) {
  if (guide.empty()) return;
  Curve ratio;
  for (const auto& [octave, value] : knots_) ratio.add(octave, value / guide.at(octave));
  for (const auto& [octave, value] : guide.knots_) {
    add(octave, value * (ratio.empty() ? 1 : ratio.at(octave)));
  }
  std::ranges::stable_sort(knots_, {}, &Knot::first);
  const auto same_octave = [](const Knot& a, const Knot& b) { return a.first == b.first; };
  knots_.erase(std::unique(knots_.begin(), knots_.end(), same_octave), knots_.end());
}

CostModel::CostModel(Algorithm algorithm, std::span<const CostSample> samples,
                     const CostModel* guide)
    : algorithm_(algorithm) {
  if (samples.empty()) return;
  std::vector<CostSample> plain;
  std::vector<CostSample> odd;
  for (const CostSample& sample : samples) {
    (has_odd_radices(sample.traits) ? odd : plain).push_back(sample);
    const auto& [traits, costs] = sample;
    const auto add = [&, octave = traits.octave](Curve& curve, Figure figure, double scale) {
      if (figure) curve.add(octave, *figure / scale);
    };
    octaves_.push_back(traits.octave);
    add(memory_, costs.memory_bytes, static_cast<double>(traits.size));
    add(operations_, costs.operations, model_work(algorithm, traits));
    add(error_, costs.error, error_growth(algorithm, traits));
    add(object_bytes_, costs.object_bytes, 1);
  }
  if (plain.empty()) plain.swap(odd);

  fit_line(plain);
  for (const auto& [traits, costs] : plain) {
    cache_.add(traits.octave, costs.seconds.value_or(0) / line(traits));
  }
  if (guide != nullptr) cache_.follow(guide->cache_);
  for (const auto& [traits, costs] : odd) {
    odd_radices_.add(traits.octave,
                     costs.seconds.value_or(0) / (line(traits) * cache_.at(traits.octave)));
  }
  if (guide != nullptr && algorithm == kSmoothDefault && !has_odd_radices(plain.front().traits)) {
    odd_radices_.follow(guide->odd_radices_);
  }
}

/// Least squares on relative error, so that small sizes count as much as large ones.
void CostModel::fit_line(std::span<const CostSample> samples) {
  double ones = 0, works = 0, ones_ones = 0, ones_works = 0, works_works = 0;
  for (const auto& [traits, costs] : samples) {
    const double one = 1 / costs.seconds.value_or(1);
    const double work = model_work(algorithm_, traits) * one;
    ones += one;
    works += work;
    ones_ones += one * one;
    ones_works += one * work;
    works_works += work * work;
  }
  const double determinant = ones_ones * works_works - ones_works * ones_works;
  if (determinant > 1e-6 * ones_ones * works_works) {
    overhead_ = (ones * works_works - works * ones_works) / determinant;
    rate_ = (works * ones_ones - ones * ones_works) / determinant;
  }
  if (overhead_ <= 0 || rate_ <= 0) {
    overhead_ = 0;
    rate_ = works / works_works;
  }
}

double CostModel::line(const SizeTraits& traits) const {
  return overhead_ + rate_ * model_work(algorithm_, traits);
}

bool CostModel::has_odd_radices(const SizeTraits& traits) const {
  return algorithm_ == kSmoothDefault && !std::has_single_bit(traits.points);
}

Figure CostModel::predict(CostFigure figure, const SizeTraits& traits) const {
  if (empty()) return std::nullopt;
  if (figure == &Costs::seconds) {
    const bool odd = has_odd_radices(traits) && !odd_radices_.empty();
    return line(traits) * cache_.at(traits.octave) * (odd ? odd_radices_.at(traits.octave) : 1);
  }
  if (figure == &Costs::memory_bytes) {
    return scaled_curve(memory_, traits, static_cast<double>(traits.size));
  }
  if (figure == &Costs::operations) {
    return scaled_curve(operations_, traits, model_work(algorithm_, traits));
  }
  if (figure == &Costs::error)
    return scaled_curve(error_, traits, error_growth(algorithm_, traits));
  return scaled_curve(object_bytes_, traits, 1);
}

double CostModel::floor_from(const SizeTraits& power_of_two) const {
  const double octave = power_of_two.octave;
  const double odd = odd_radices_.empty() ? 1 : std::min(odd_radices_.least_in(octave), 1.0);
  return (line(power_of_two) - overhead_ / 2) / static_cast<double>(power_of_two.size) *
         cache_.least_in(octave) * odd;
}

double CostModel::distance(double octave) const {
  const auto above = std::lower_bound(octaves_.begin(), octaves_.end(), octave);
  if (above == octaves_.begin()) return *above - octave;
  const double down = octave - *std::prev(above);
  return above == octaves_.end() ? down : std::min(down, *above - octave);
}

}  // namespace prismfft::harness::selection
