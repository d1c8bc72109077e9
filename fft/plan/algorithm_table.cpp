#include "fft/plan/algorithm_table.hpp"

#include <array>
#include <bit>
#include <stdexcept>
#include <string>

#include "fft/bluestein/bluestein.hpp"
#include "fft/classic/dft_kernel.hpp"
#include "fft/classic/tree_kernel.hpp"
#include "fft/mixed_radix/mixed_radix.hpp"

namespace prismfft::detail {
namespace {

template <typename T, Algorithm kAlgorithm, Domain kDomain>
KernelPtr<T> make_classic(std::size_t size, const PlanOptions& options) {
  if constexpr (kAlgorithm == Algorithm::dft) {
    return KernelPtr<T>(new DftKernel<T>(size, kDomain, options.form));
  } else {
    return KernelPtr<T>(new TreeKernel<T>(kAlgorithm, size, kDomain, options.form));
  }
}

template <Algorithm kAlgorithm, Domain kDomain>
Implementation classic_form() {
  return {{make_classic<float, kAlgorithm, kDomain>, make_classic<double, kAlgorithm, kDomain>},
          [](std::size_t size) {
            return kAlgorithm == Algorithm::dft ? count_dft(size, kDomain)
                                                : count_tree(kAlgorithm, size, kDomain);
          }};
}

struct SizeRule {
  std::string_view text;
  bool (*accepts)(std::size_t size);
};

constexpr SizeRule kEverySize = {"any size", [](std::size_t size) { return size > 0; }};
constexpr SizeRule kPowersOfTwo = {"powers of two",
                                   [](std::size_t size) { return std::has_single_bit(size); }};
constexpr SizeRule kPowersOfFour = {"powers of four", [](std::size_t size) {
                                      return std::has_single_bit(size) && log2_of(size) % 2 == 0;
                                    }};

enum RealInput { kAdapted, kOwnRealForm };

template <Algorithm kAlgorithm, RealInput kRealInput>
AlgorithmEntry classic(std::string_view name, SizeRule sizes) {
  AlgorithmEntry entry = {kAlgorithm, name, sizes.text, sizes.accepts,
                          classic_form<kAlgorithm, Domain::complex>()};
  if constexpr (kRealInput == kOwnRealForm) entry.real = classic_form<kAlgorithm, Domain::real>();
  entry.halves = true;
  return entry;
}

}  // namespace

std::span<const AlgorithmEntry> algorithm_table() {
  static const std::array table{
      classic<Algorithm::dft, kOwnRealForm>("dft", kEverySize),
      classic<Algorithm::radix2_dit, kAdapted>("radix2-dit", kPowersOfTwo),
      classic<Algorithm::radix2_dif, kAdapted>("radix2-dif", kPowersOfTwo),
      classic<Algorithm::radix4_dit, kAdapted>("radix4-dit", kPowersOfFour),
      classic<Algorithm::radix4_dif, kAdapted>("radix4-dif", kPowersOfFour),
      classic<Algorithm::split_radix, kOwnRealForm>("split-radix", kPowersOfTwo),
      classic<Algorithm::fht, kOwnRealForm>("fht", kPowersOfTwo),
      classic<Algorithm::qft, kOwnRealForm>("qft", kPowersOfTwo),
      classic<Algorithm::ditf, kAdapted>("ditf", kPowersOfTwo),
      classic<Algorithm::modified_split_radix, kAdapted>("modified-split-radix", kPowersOfTwo),
      mixed_radix_entry(),
      bluestein_entry(),
  };
  return table;
}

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
    const AlgorithmEntry& fast = entry_of(Algorithm::mixed_radix);
    return fast.accepts(size) ? fast : entry_of(Algorithm::bluestein);
  }
  const AlgorithmEntry& entry = entry_of(algorithm);
  if (!entry.accepts(size)) {
    throw std::invalid_argument(std::string(entry.name) + " cannot transform " +
                                std::to_string(size) + " points: it takes " +
                                std::string(entry.sizes) + "; bluestein and dft take any size");
  }
  return entry;
}

Algorithm resolved_algorithm(Algorithm algorithm, const Shape& shape) {
  if (algorithm != Algorithm::automatic) return algorithm;
  const Algorithm last = entry_for(algorithm, shape.dimensions.back()).algorithm;
  for (const std::size_t size : shape.dimensions) {
    if (entry_for(algorithm, size).algorithm != last) return Algorithm::automatic;
  }
  return last;
}

}  // namespace prismfft::detail
