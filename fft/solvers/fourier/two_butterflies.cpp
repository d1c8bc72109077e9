// A short complex line as a matrix whose sides are one butterfly each. The numbers are the sides.
#include <bit>

#include "fft/mixed_radix/cycles.hpp"
#include "fft/passes/direct_turn.hpp"
#include "fft/small/small_set.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

/// The widest that both sides fill, or null.
template <typename T>
const typename SmallSet<T>::Stages* stages_for(const Task& task, const Numbers& sides) {
  for (const auto& stages : small_set<T>(task.setting.form).stages) {
    if (stages.down[sides[0]] != nullptr && stages.across[sides[1]] != nullptr) return &stages;
  }
  return nullptr;
}

template <typename T>
class TwoButterfliesKernel final : public Composite<T> {
 public:
  TwoButterfliesKernel(const typename SmallSet<T>::Stages& stages, const Task& task,
                       const Numbers& sides)
      : Composite<T>(stages.lanes),
        rows_(sides[0]),
        columns_(sides[1]),
        down_(stages.down[rows_]),
        across_(stages.across[columns_]),
        scales_{static_cast<T>(task.scales.forward), static_cast<T>(task.scales.inverse)},
        twiddles_{turn_twiddles<T>(rows_, columns_, stages.lanes, task.scales.forward),
                  turn_twiddles<T>(rows_, columns_, stages.lanes, task.scales.inverse)} {
    for (std::size_t i = 0; i < twiddles_[1].size(); ++i) {
      if (i / stages.lanes % 2 == 1) twiddles_[1][i] = -twiddles_[1][i];
    }
    this->count_table(2 * bytes_of(twiddles_[0]));
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    once(team, [&] {
      const std::size_t way = index_of(direction);
      alignas(kCacheLine) std::array<T, 2 * kMaxUnrolledRadix * kMaxUnrolledRadix> blocks;
      down_(in, blocks.data(), columns_, way == 1, twiddles_[way].data(), scales_[way]);
      across_(blocks.data(), out, rows_, way == 1);
    });
  }

 private:
  std::size_t rows_;
  std::size_t columns_;
  typename decltype(SmallSet<T>::Stages::down)::value_type down_;
  typename decltype(SmallSet<T>::Stages::across)::value_type across_;
  std::array<T, 2> scales_;
  std::array<Table<T>, 2> twiddles_;
};

template <typename T>
KernelPtr<T> build_two_butterflies(const Blueprint<T>& blueprint) {
  const Numbers& sides = blueprint.recipe.numbers;
  return KernelPtr<T>(
      new TwoButterfliesKernel<T>(*stages_for<T>(blueprint.task, sides), blueprint.task, sides));
}

std::optional<Breakdown> fit_two_butterflies(const Task& task, const Recipe& step) {
  const Numbers& sides = step.numbers;
  if (task.lanes != 1 || !task.axis().is_complex_fourier() || sides.size() != 2 ||
      std::max(sides[0], sides[1]) > kMaxUnrolledRadix || sides[0] * sides[1] != task.size()) {
    return std::nullopt;
  }
  const std::size_t lanes = in_precision_of(task, [&]<typename T>(T) -> std::size_t {
    const auto* stages = stages_for<T>(task, sides);
    return stages == nullptr ? 0 : stages->lanes;
  });
  if (lanes == 0) return std::nullopt;
  const auto down = static_cast<double>(tiles_in(sides[1], lanes));
  const auto across = static_cast<double>(tiles_in(sides[0], lanes));
  const auto butterfly = [](std::size_t radix, double extra) {
    return static_cast<double>(radix) * (butterfly_operations(radix) + extra) / 1.7;
  };
  const double stores = sides[0] % lanes == 0 ? 4 : 8;  // dearer where they split cache lines
  return Breakdown{50 + down * butterfly(sides[0], 6) + across * butterfly(sides[1], stores) +
                   down * across * static_cast<double>(lanes * (lanes + 4)) / 3};
}

std::vector<Numbers> offer_two_butterflies(const Task& task) {
  std::vector<Numbers> offers;
  // A power of two has one function for all of it.
  for (std::size_t rows = 2; rows <= kMaxUnrolledRadix && !std::has_single_bit(task.size());
       ++rows) {
    if (task.size() % rows == 0) offers.push_back({rows, task.size() / rows});
  }
  return offers;
}

}  // namespace

Solver two_butterflies_solver() {
  return {
      "two-butterflies",     Algorithm::mixed_radix,
      fit_two_butterflies,   {build_two_butterflies<float>, build_two_butterflies<double>, nullptr},
      offer_two_butterflies, true};
}

}  // namespace prismfft::detail
