// The vocabulary shared by plans, sweeps, results and the selector.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft {

enum class Algorithm {
  automatic,  ///< mixed_radix, with bluestein for a large prime factor where that is quicker
  dft,
  radix2_dit,
  radix2_dif,
  radix4_dit,
  radix4_dif,
  split_radix,
  fht,
  qft,
  ditf,
  modified_split_radix,
  mixed_radix,
  bluestein,
};

/// float32 and float64 are real input.
enum class DataType { float32, float64, complex64, complex128 };

/// All but `fourier` are real to real, with SciPy's definitions. Hartley's kernel is cos + sin.
enum class Kind { fourier, dct1, dct2, dct3, dct4, dst1, dst2, dst3, dst4, hartley };

/// Which direction is scaled: the inverse, both alike, the forward one, or neither.
enum class Norm { backward, ortho, forward, none };

/// The vector form uses the widest instruction set of the running CPU; the scalar form is the
/// textbook algorithm, one number at a time.
enum class Form { vector, scalar };

enum class Mode { sequential, openmp, shared, scatter, distributed };

enum class Distribution { even, cyclic, master_heavy, weighted, dynamic };

struct PlanOptions {
  Algorithm algorithm = Algorithm::automatic;
  int threads = 1;  ///< OpenMP threads that share each transform
  Form form = Form::vector;
  /// mixed_radix only: the radix of each pass, as the selector gives them. Empty is the default.
  std::vector<int> radices{};
  /// A whole plan, as options() gave it. It takes the place of `algorithm` and `radices`.
  std::string recipe{};

  bool operator==(const PlanOptions&) const = default;
};

/// `batch` consecutive row-major arrays of one to three dimensions, each transformed on its own.
struct Shape {
  std::vector<std::size_t> dimensions;
  std::size_t batch = 1;

  bool operator==(const Shape&) const = default;
};

/// The name that users type, such as "split-radix". Enum is any enumeration above.
template <typename Enum>
std::string_view name_of(Enum value);

/// The value of a name, in any letter case. Throws std::invalid_argument with the valid names.
template <typename Enum>
Enum from_name(std::string_view name);

/// Every value in order, without Algorithm::automatic.
template <typename Enum>
std::vector<Enum> all_of();

/// Whether the algorithm can transform `size` points.
bool accepts(Algorithm algorithm, std::size_t size);

}  // namespace prismfft
