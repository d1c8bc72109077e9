// One axis of short Fourier lines, each tile of them by straight-line code.
#include "fft/small/small_set.hpp"
#include "fft/solvers/array/lines.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
struct ShortRowLoops {
  std::size_t lanes = 0;  ///< 0 if no instruction set has them
  std::array<typename SmallSet<T>::Rows, 2> by_direction{};
};

template <typename T>
ShortRowLoops<T> short_row_loops_for(const Task& task) {
  const std::size_t scalars = signal_scalars(task.axis());
  if (task.axis().kind != Kind::fourier || scalars % 2 != 0 || scalars > 2 * kLongestShortRow)
    return {};
  const SmallSet<T>& set = small_set<T>(task.setting.form);
  const auto& loops = set.short_rows[scalars / 2][task.axis().is_halved() ? 1 : 0];
  return {loops[0] == nullptr ? 0 : set.lanes, loops};
}

template <typename T>
class ShortRowsKernel final : public Composite<T> {
 public:
  ShortRowsKernel(const Task& task, const ShortRowLoops<T>& loops)
      : Composite<T>(loops.lanes),
        loops_(loops),
        lines_(task),
        nest_(LoopNest::of(lines_.loops)),
        ahead_(tiles_ahead(task)),
        scale_(pointwise_loops<T>(1, Form::vector).scale) {}

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    const std::size_t lanes = loops_.lanes;
    const bool is_direct = lines_.in.is_consecutive() && lines_.out.is_consecutive();
    nest_.share_out(team, tiles_in(nest_.inner.size, lanes),
                    [&](Offsets start, std::size_t begin, std::size_t end, int /*worker*/) {
                      const std::size_t whole =
                          is_direct ? std::min(end, nest_.inner.size / lanes) : 0;
                      Offsets at = start.moved(nest_.inner, begin * lanes);
                      if (begin < whole)
                        run_tiles(direction, in + at.in, out + at.out, nest_.inner, whole - begin);
                      for (std::size_t tile = std::max(begin, whole); tile < end; ++tile) {
                        at = start.moved(nest_.inner, tile * lanes);
                        run_on_copy(direction, in + at.in, out + at.out,
                                    std::min(lanes, nest_.inner.size - tile * lanes));
                      }
                    });
  }

 private:
  std::size_t tiles_ahead(const Task& task) const {
    const std::size_t tile_bytes = lines_.in.scalars() * sizeof(T) * loops_.lanes;
    return task.setting.array_bytes < 4 << 20 ? 0 : tiles_in(1 << 10, tile_bytes);
  }

  /// The loops scale only the inverse, so a forward scale is a pass over a few tiles at a time.
  void run_tiles(Direction direction, const T* in, T* out, const Dimension& lines,
                 std::size_t tiles) const {
    constexpr std::size_t kScaledTiles = 16;
    const auto loop = loops_.by_direction[index_of(direction)];
    const ShortRows<T> rows{lines.in, lines.out, static_cast<T>(lines_.line.scales.of(direction)),
                            lines_.unpacks, ahead_};
    if (direction == Direction::inverse || rows.scale == 1) return loop(in, out, rows, tiles);
    const std::size_t length = lines_.out.scalars();
    for (std::size_t tile = 0; tile < tiles; tile += kScaledTiles) {
      const std::size_t count = std::min(kScaledTiles, tiles - tile) * loops_.lanes;
      const Offsets at = Offsets{}.moved(lines, tile * loops_.lanes);
      loop(in + at.in, out + at.out, rows, count / loops_.lanes);
      const std::size_t joined = lines.out == static_cast<std::ptrdiff_t>(length) ? count : 1;
      for (std::size_t line = 0; line < count; line += joined) {
        T* results = out + at.moved(lines, line).out;
        scale_({.in = results, .out = results, .scale = rows.scale}, 0, joined * length);
      }
    }
  }

  /// For the last lines, which do not fill a tile, and for lines that are not consecutive.
  void run_on_copy(Direction direction, const T* in, T* out, std::size_t count) const {
    constexpr std::size_t kPitch = 2 * kLongestShortRow + 2;
    alignas(kCacheLine) std::array<T, kMostSmallLanes * kPitch> copy{};
    LineCopy{lines_.in, nest_.inner.in, 1, kPitch}.gather(in, copy.data(), count);
    run_tiles(direction, copy.data(), copy.data(), {count, kPitch, kPitch}, 1);
    LineCopy{lines_.out, nest_.inner.out, 1, kPitch}.scatter(copy.data(), out, count);
  }

  ShortRowLoops<T> loops_;
  Lines lines_;
  LoopNest nest_;
  std::size_t ahead_;
  typename Pointwise<T>::Loop scale_;
};

template <typename T>
KernelPtr<T> build_short_rows(const Blueprint<T>& blueprint) {
  return KernelPtr<T>(
      new ShortRowsKernel<T>(blueprint.task, short_row_loops_for<T>(blueprint.task)));
}

std::optional<Breakdown> fit_short_rows(const Task& task, const Recipe& /*step*/) {
  if (!task.is_array() || task.axes.size() != 1) return std::nullopt;
  const std::size_t lanes =
      in_precision_of(task, [&]<typename T>(T) { return short_row_loops_for<T>(task).lanes; });
  if (lanes == 0) return std::nullopt;
  const Lines lines(task);
  const std::size_t count = std::max<std::size_t>(LoopNest::of(lines.loops).inner.size, 1);
  const bool is_direct = lines.in.is_consecutive() && lines.out.is_consecutive();
  const std::size_t tiles = tiles_in(count, lanes);
  const std::size_t copied = is_direct ? tiles - count / lanes : tiles;
  const auto scalars = static_cast<double>(spectrum_scalars(task.axis()));
  // The longer lines do not fit the registers.
  const double cycles = 20 + scalars * (static_cast<double>(tiles) * (1.8 + scalars / 20) +
                                        static_cast<double>(copied * (8 + 2 * lanes)));
  const std::size_t runs = turns_of(lines.loops) / count;
  return Breakdown{static_cast<double>(runs) * cycles};
}

}  // namespace

Solver short_rows_solver() {
  return {"short-rows",
          Algorithm::mixed_radix,
          fit_short_rows,
          {build_short_rows<float>, build_short_rows<double>, nullptr}};
}

}  // namespace prismfft::detail
