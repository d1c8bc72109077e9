#include "fft/plan/algorithm_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>
#include <string>

#include "fft/mixed_radix/schedule.hpp"

namespace prismfft::detail {
namespace {

struct SizeRule {
  std::string_view text;
  bool (*accepts)(std::size_t size);
};

constexpr SizeRule kEverySize = {"any size", [](std::size_t size) { return size > 0; }};
constexpr SizeRule kPowersOfTwo = {"powers of two",
                                   [](std::size_t size) { return std::has_single_bit(size); }};
constexpr SizeRule kPowersOfFour = {
    "powers of four",
    [](std::size_t size) { return std::has_single_bit(size) && std::countr_zero(size) % 2 == 0; }};

constexpr double kConvolutionMemoryFactor = 20;

double memory_of_passes(std::size_t size) { return std::has_single_bit(size) ? 2.5 : 5; }
double memory_of_chirp(std::size_t /*size*/) { return kConvolutionMemoryFactor; }
double memory_of_mixed_radix(std::size_t size) {
  return is_smooth(size) ? memory_of_passes(size) : kConvolutionMemoryFactor;
}

enum RealInput { kAdapted, kOwnRealForm };

constexpr AlgorithmEntry classic(Algorithm algorithm, std::string_view name, SizeRule sizes,
                                 RealInput real, Splitting splitting = Splitting::subtrees) {
  return {algorithm,       name, sizes.text, sizes.accepts, splitting, real == kOwnRealForm, false,
          memory_of_passes};
}

constexpr AlgorithmEntry fast(Algorithm algorithm, std::string_view name, Splitting splitting,
                              double (*memory_factor)(std::size_t)) {
  return {algorithm, name, kEverySize.text, kEverySize.accepts, splitting,
          false,     true, memory_factor};
}

constexpr std::array kAlgorithms{
    classic(Algorithm::dft, "dft", kEverySize, kOwnRealForm, Splitting::ranges),
    classic(Algorithm::radix2_dit, "radix2-dit", kPowersOfTwo, kAdapted),
    classic(Algorithm::radix2_dif, "radix2-dif", kPowersOfTwo, kAdapted),
    classic(Algorithm::radix4_dit, "radix4-dit", kPowersOfFour, kAdapted),
    classic(Algorithm::radix4_dif, "radix4-dif", kPowersOfFour, kAdapted),
    classic(Algorithm::split_radix, "split-radix", kPowersOfTwo, kOwnRealForm),
    classic(Algorithm::fht, "fht", kPowersOfTwo, kOwnRealForm),
    classic(Algorithm::qft, "qft", kPowersOfTwo, kOwnRealForm),
    classic(Algorithm::ditf, "ditf", kPowersOfTwo, kAdapted, Splitting::folded),
    classic(Algorithm::modified_split_radix, "modified-split-radix", kPowersOfTwo, kAdapted),
    fast(Algorithm::mixed_radix, "mixed-radix", Splitting::decimated, memory_of_mixed_radix),
    fast(Algorithm::bluestein, "bluestein", Splitting::chirp, memory_of_chirp),
};

}  // namespace

std::span<const AlgorithmEntry> algorithm_table() { return kAlgorithms; }

const AlgorithmEntry& entry_of(Algorithm algorithm) {
  for (const AlgorithmEntry& entry : algorithm_table()) {
    if (entry.algorithm == algorithm) return entry;
  }
  throw std::invalid_argument("no algorithm has the number " +
                              std::to_string(static_cast<int>(algorithm)));
}

const AlgorithmEntry& entry_for(Algorithm algorithm, std::size_t size) {
  if (size == 0) throw std::invalid_argument("a transform needs at least 1 point, not 0");
  if (algorithm == Algorithm::automatic) {
    return entry_of(is_smooth(size) ? Algorithm::mixed_radix : Algorithm::bluestein);
  }
  const AlgorithmEntry& entry = entry_of(algorithm);
  if (!entry.accepts(size)) {
    throw std::invalid_argument(std::string(entry.name) + " cannot transform " +
                                std::to_string(size) + " points: it takes " +
                                std::string(entry.sizes) +
                                "; mixed-radix, bluestein and dft take any size");
  }
  return entry;
}

Algorithm resolved_algorithm(Algorithm algorithm, const Shape& shape) {
  if (algorithm != Algorithm::automatic) return algorithm;
  return std::ranges::all_of(shape.dimensions, is_smooth) ? Algorithm::mixed_radix
                                                          : Algorithm::bluestein;
}

}  // namespace prismfft::detail
