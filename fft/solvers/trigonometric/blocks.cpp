// Both axes of real 8 x 8 blocks, as picture codecs have them, as a product with two matrices.
#include "fft/small/small_set.hpp"
#include "fft/solvers/array/lines.hpp"
#include "fft/solvers/composite.hpp"
#include "fft/solvers/trigonometric/definition.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class BlocksKernel final : public Composite<T> {
 public:
  explicit BlocksKernel(const Blueprint<T>& blueprint)
      : Composite<T>(small_set<T>(Form::vector).lanes),
        block_(small_set<T>(Form::vector).block),
        nest_(LoopNest::of(blueprint.task.loops)),
        row_{blueprint.task.axes[1].in, blueprint.task.axes[1].out},
        matrices_(4 * kEntries) {
    const Task& task = blueprint.task;
    for (const Direction direction : {Direction::forward, Direction::inverse}) {
      const Definition along(task.axes[0], task.setting.orthogonal, direction);
      const Definition down(task.axes[1], task.setting.orthogonal, direction);
      T* left = matrices_.data() + 2 * kEntries * index_of(direction);
      for (std::size_t i = 0; i < kEntries; ++i) {
        left[i] =
            static_cast<T>(task.scales.of(direction) * down.weight(i / kBlockSide, i % kBlockSide));
        left[kEntries + i] = static_cast<T>(along.weight(i % kBlockSide, i / kBlockSide));
      }
    }
    this->count_table(bytes_of(matrices_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    const T* left = matrices_.data() + 2 * kEntries * index_of(direction);
    nest_.share_out(team, nest_.inner.size,
                    [&](Offsets start, std::size_t begin, std::size_t end, int /*worker*/) {
                      for (std::size_t block = begin; block < end; ++block) {
                        const Offsets at = start.moved(nest_.inner, block);
                        block_(in + at.in, row_.in, out + at.out, row_.out, left, left + kEntries);
                      }
                    });
  }

 private:
  static constexpr std::size_t kEntries = kBlockSide * kBlockSide;

  decltype(SmallSet<T>::block) block_;
  LoopNest nest_;
  Offsets row_;
  Table<T> matrices_;
};

std::optional<Breakdown> fit_blocks(const Task& task, const Recipe& /*step*/) {
  const auto is_side = [](const Axis& axis) {
    return axis.size == kBlockSide && axis.domain == Domain::real && axis.kind != Kind::fourier;
  };
  const std::size_t lanes =
      in_precision_of(task, [&]<typename T>(T) { return small_set<T>(task.setting.form).lanes; });
  if (lanes == 0 || task.axes.size() != 2 || !std::ranges::all_of(task.axes, is_side) ||
      task.axis().in != 1 || task.axis().out != 1) {
    return std::nullopt;
  }
  return Breakdown{600.0 / static_cast<double>(lanes) * static_cast<double>(turns_of(task.loops))};
}

}  // namespace

Solver blocks_solver() {
  return {"blocks", Algorithm::mixed_radix, fit_blocks, kBuilds<BlocksKernel>};
}

}  // namespace prismfft::detail
