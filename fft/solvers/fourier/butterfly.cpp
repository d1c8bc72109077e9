// A short complex line as one butterfly, with consecutive outputs in the lanes. Its N^2 / 4
// products beat passes whose vectors a large prime factor leaves half empty.
#include "fft/plan/roots.hpp"
#include "fft/simd/lane_order.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
const PassSet<T>& butterfly_set(const Task& task) {
  const std::vector<const PassSet<T>*> sets = pass_sets<T>(task.setting.form);
  const auto filled = [&](const PassSet<T>* passes) { return passes->lanes <= task.size() / 2; };
  return **std::ranges::find_if(sets, filled);
}

template <typename T>
class ButterflyKernel final : public Composite<T> {
 public:
  ButterflyKernel(const PassSet<T>& passes, const Task& task)
      : Composite<T>(passes.lanes),
        passes_(passes),
        size_(task.size()),
        inverse_scale_(static_cast<Twiddle<T>>(task.scales.inverse)) {
    const std::size_t lanes = passes.lanes;
    const std::size_t half = size_ / 2;
    const UnitRoots roots(size_);
    roots_.resize(tiles_in(half, lanes) * half * 2 * lanes);
    Twiddle<T>* next = roots_.data();
    for (std::size_t tile = 0; tile < tiles_in(half, lanes); ++tile) {
      const std::size_t first = 1 + tile_start(tile, half, lanes);
      for (std::size_t j = 1; j <= half; ++j) {
        next =
            fill_block(next, lanes, [&](std::size_t i) { return roots[j * (first + i) % size_]; });
      }
    }
    this->count_table(bytes_of(roots_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    once(team, [&] {
      passes_.lone_butterfly[index_of(direction)](in, out, roots_.data(), size_, inverse_scale_);
    });
  }

 private:
  const PassSet<T>& passes_;
  std::size_t size_;
  Twiddle<T> inverse_scale_;
  Table<T> roots_;
};

template <typename T>
KernelPtr<T> build_butterfly(const Blueprint<T>& blueprint) {
  const Task& task = blueprint.task;
  return rescaled(KernelPtr<T>(new ButterflyKernel<T>(butterfly_set<T>(task), task)), task,
                  {1, task.scales.inverse});
}

std::optional<Breakdown> fit_butterfly(const Task& task, const Recipe& /*step*/) {
  if (task.lanes != 1 || !task.axis().is_complex_fourier() || task.size() < 3 ||
      task.size() > kMaxLoneButterfly) {
    return std::nullopt;
  }
  const std::size_t half = task.size() / 2;
  const std::size_t lanes =
      in_precision_of(task, [&]<typename T>(T) { return butterfly_set<T>(task).lanes; });
  return Breakdown{static_cast<double>(30 + 4 * half + tiles_in(half, lanes) * (4 * half + 8))};
}

}  // namespace

Solver butterfly_solver() {
  return {"butterfly",
          Algorithm::mixed_radix,
          fit_butterfly,
          {build_butterfly<float>, build_butterfly<double>, build_butterfly<Counted>}};
}

}  // namespace prismfft::detail
