// One axis, with a line in each lane of the vectors, so that the transform shuffles nothing. The
// number is that of the lanes.
#include <cstdlib>

#include "fft/mixed_radix/lane_transform.hpp"
#include "fft/mixed_radix/schedule.hpp"
#include "fft/solvers/array/columns.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

constexpr std::size_t kLargestTileBytes = 4 << 20;

/// Empty if the lines have to be moved one scalar at a time.
std::optional<Adjacency> adjacency_of(const LineLayout& layout, std::ptrdiff_t distance,
                                      std::size_t lanes) {
  if (layout.is_interleaved() && distance == 2) return Adjacency::points;
  if (distance == 1 && layout.parts == 1) return Adjacency::reals;
  if (layout.is_consecutive() && layout.scalars() >= lanes) return Adjacency::rows;
  return std::nullopt;
}

/// The tiles that cover the lines of `loop`, and the price of moving them in and out.
Breakdown tiling_of(const Lines& lines, const Dimension& loop, std::size_t lanes) {
  const auto cycles_of = [&](const LineLayout& layout, std::ptrdiff_t distance) {
    const auto adjacency = loop.size < lanes ? std::nullopt : adjacency_of(layout, distance, lanes);
    const auto scalars = static_cast<double>(layout.scalars());
    if (adjacency == Adjacency::rows)
      return 2.0 * static_cast<double>(round_up(layout.scalars(), lanes));
    return scalars * (adjacency ? 1.5 : 1.2 * static_cast<double>(std::min(lanes, loop.size)));
  };
  const std::size_t runs = turns_of(lines.loops) / std::max<std::size_t>(loop.size, 1);
  const auto tiles = static_cast<double>(runs * tiles_in(loop.size, lanes));
  Task tile = lines.line;
  tile.lanes = lanes;
  tile.scales = {};
  tile.setting.threads = 1;
  const bool spills = lines.in.scalars() * lanes * tile.scalar_bytes() > 12 << 10;
  const double moves = cycles_of(lines.in, loop.in) + cycles_of(lines.out, loop.out);
  return {50 * static_cast<double>(runs) + tiles * (10 + moves * (spills ? 2 : 1)),
          {{tile, tiles}}};
}

/// With the loop whose lines fill the lanes best on the inside.
LoopNest tile_nest(const Lines& lines, std::size_t lanes) {
  const auto cycles_of = [&](const Dimension& loop) {
    const Breakdown tiling = tiling_of(lines, loop, lanes);
    return tiling.cycles + tiling.subtasks[0].times * 8 * static_cast<double>(lines.in.scalars());
  };
  const auto best = std::ranges::min_element(lines.loops, {}, cycles_of);
  return LoopNest::of(lines.loops, static_cast<std::size_t>(best - lines.loops.begin()));
}

bool are_plain_columns(const Lines& lines, const Dimension& loop, std::size_t lanes) {
  return lines.line.axis().is_complex_fourier() && loop.size >= lanes &&
         adjacency_of(lines.in, loop.in, lanes) == Adjacency::points &&
         adjacency_of(lines.out, loop.out, lanes) == Adjacency::points;
}

template <typename T>
class TilesKernel final : public Composite<T> {
 public:
  explicit TilesKernel(const Blueprint<T>& blueprint)
      : Composite<T>(blueprint.recipe.numbers[0]),
        loops_(pass_set_of<T>(this->lanes(), Form::vector)->loops()),
        lines_(blueprint.task),
        tile_(this->adopt(blueprint.step(0))),
        nest_(tile_nest(lines_, this->lanes())),
        from_(adjacency(lines_.in, nest_.inner.in)),
        to_(adjacency(lines_.out, nest_.inner.out)),
        pitch_(padded_stride<T>(
            padded_bytes<T>(spectrum_scalars(lines_.line.axis()) * this->lanes()) / sizeof(T))),
        tiles_(
            std::max(nest_.inner.size / this->lanes(), std::min<std::size_t>(nest_.inner.size, 1))),
        width_(group_width()),
        // One more for the ragged tile, and one because a tile's result goes in the slot before it.
        slot_bytes_((width_ + 2) * pitch_ * sizeof(T)),
        worker_bytes_(slot_bytes_ + tile_.scratch_bytes(1)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    nest_.share_out(team, tiles_,
                    [&](Offsets start, std::size_t begin, std::size_t end, int worker) {
                      for_each_tile_group(
                          begin, end, width_, nest_.inner.size, this->lanes(),
                          [&](std::size_t first, std::size_t count, bool ragged) {
                            run_group(direction, in + start.in, out + start.out,
                                      scratch + static_cast<std::size_t>(worker) * worker_bytes_,
                                      first, count, ragged);
                          });
                    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return static_cast<std::size_t>(workers) * worker_bytes_;
  }

 private:
  std::optional<Adjacency> adjacency(const LineLayout& layout, std::ptrdiff_t distance) const {
    if (nest_.inner.size < this->lanes()) return std::nullopt;
    return adjacency_of(layout, distance, this->lanes());
  }

  /// Columns are taken a few cache lines wide. Rows are grouped only to spread the cost of calls.
  std::size_t group_width() const {
    const std::size_t tile_bytes = pitch_ * sizeof(T);
    std::size_t width = (4 << 10) / tile_bytes;
    if (from_ != Adjacency::rows || to_ != Adjacency::rows) {
      const std::size_t piece = lines_.in.parts * this->lanes() * sizeof(T);
      const std::size_t array_bytes = turns_of(lines_.loops) * lines_.in.scalars() * sizeof(T);
      width =
          std::max(kCacheLine / piece, tile_group_width(array_bytes, tile_bytes, piece) * 2 / 3);
    }
    return std::max<std::size_t>(1, std::min(width, tiles_));
  }

  void run_group(Direction direction, const T* in, T* out, std::byte* scratch, std::size_t first,
                 std::size_t count, bool ragged) const {
    const std::size_t lanes = this->lanes();
    const Offsets at = Offsets{}.moved(nest_.inner, first * lanes);
    const Offsets last = Offsets{}.moved(nest_.inner, ragged ? nest_.inner.size - lanes : 0);
    T* results = reinterpret_cast<T*>(scratch);
    T* inputs = results + pitch_;
    gather(in + at.in, inputs, count);
    if (ragged) gather(in + last.in, inputs + count * pitch_, 1);
    const bool from_bins = direction == Direction::inverse && lines_.line.axis().is_halved();
    for (std::size_t i = 0; i < count + (ragged ? 1 : 0); ++i) {
      if (from_bins) prepare_bins(inputs + i * pitch_, lines_.line.size(), lanes, lines_.unpacks);
      tile_.run(direction, inputs + i * pitch_, results + i * pitch_, scratch + slot_bytes_,
                nullptr);
    }
    const auto scale = static_cast<T>(lines_.line.scales.of(direction));
    scatter(results, out + at.out, count, scale);
    if (ragged) scatter(results + count * pitch_, out + last.out, 1, scale);
  }

  TileMove<T> move_of(const LineLayout& layout, std::ptrdiff_t distance, Adjacency adjacency,
                      T scale) const {
    return {adjacency == Adjacency::rows ? layout.scalars() : layout.points, layout.stride,
            distance, pitch_, scale};
  }

  void gather(const T* in, T* tiles, std::size_t count) const {
    const std::size_t lanes = this->lanes();
    if (from_) {
      return loops_.gather[static_cast<std::size_t>(*from_)](
          in, tiles, move_of(lines_.in, nest_.inner.in, *from_, 1), count);
    }
    if (nest_.inner.size < lanes) std::fill_n(tiles, pitch_, T(0));
    for (std::size_t i = 0; i < count; ++i) {
      LineCopy{lines_.in, nest_.inner.in, lanes, 1}.gather(
          in + Offsets{}.moved(nest_.inner, i * lanes).in, tiles + i * pitch_,
          std::min(lanes, nest_.inner.size));
    }
  }

  void scatter(T* tiles, T* out, std::size_t count, T scale) const {
    const std::size_t lanes = this->lanes();
    if (to_) {
      return loops_.scatter[static_cast<std::size_t>(*to_)](
          tiles, out, move_of(lines_.out, nest_.inner.out, *to_, scale), count);
    }
    for (std::size_t i = 0; i < count; ++i, tiles += pitch_) {
      if (scale != 1) {
        loops_.across.scale({.in = tiles, .out = tiles, .scale = scale}, 0, lines_.out.scalars());
      }
      LineCopy{lines_.out, nest_.inner.out, lanes, 1}.scatter(
          tiles, out + Offsets{}.moved(nest_.inner, i * lanes).out,
          std::min(lanes, nest_.inner.size));
    }
  }

  const LoopSet<T>& loops_;
  Lines lines_;
  const Kernel<T>& tile_;
  LoopNest nest_;
  std::optional<Adjacency> from_;
  std::optional<Adjacency> to_;
  std::size_t pitch_;
  std::size_t tiles_;
  std::size_t width_;
  std::size_t slot_bytes_;
  std::size_t worker_bytes_;
};

template <typename T>
KernelPtr<T> build_tiles(const Blueprint<T>& blueprint) {
  const std::size_t lanes = blueprint.recipe.numbers[0];
  const Lines lines(blueprint.task);
  const LoopNest nest = tile_nest(lines, lanes);
  const Recipe& step = blueprint.recipe.steps[0];
  if (step.solver == passes_solver().name && are_plain_columns(lines, nest.inner, lanes)) {
    return make_columns<T>(lines, nest, lanes, {step.numbers.begin(), step.numbers.end()});
  }
  return construct<TilesKernel>(blueprint);
}

std::optional<Breakdown> fit_tiles(const Task& task, const Recipe& step) {
  const std::size_t lanes = step.numbers[0];
  const bool runs = in_precision_of(
      task, [&]<typename T>(T) { return pass_set_of<T>(lanes, task.setting.form) != nullptr; });
  if (!task.is_array() || task.axes.size() != 1 || step.numbers.size() != 1 || lanes == 1 ||
      !runs || spectrum_scalars(task.axis()) * lanes * task.scalar_bytes() > kLargestTileBytes) {
    return std::nullopt;
  }
  const Lines lines(task);
  const Dimension loop = tile_nest(lines, lanes).inner;
  Breakdown tiling = tiling_of(lines, loop, lanes);
  if (are_plain_columns(lines, loop, lanes) && is_smooth(task.size())) tiling.cycles /= 4;
  return tiling;
}

std::vector<Numbers> offer_tiles(const Task& task) {
  std::vector<Numbers> offers;
  if (!task.is_array() || task.axes.size() != 1) return offers;
  const std::size_t count = turns_of(Lines(task).loops);
  in_precision_of(task, [&]<typename T>(T) {
    for (const PassSet<T>* passes : pass_sets<T>(task.setting.form)) {
      // Each worker needs a tile.
      const std::size_t least = passes->lanes * static_cast<std::size_t>(task.setting.threads);
      if (2 * count > least || count >= 64) offers.push_back({passes->lanes});
    }
  });
  return offers;
}

}  // namespace

Solver tiles_solver() {
  return {"tiles",     Algorithm::automatic,
          fit_tiles,   {build_tiles<float>, build_tiles<double>, nullptr},
          offer_tiles, true};
}

}  // namespace prismfft::detail
