// An odd Hartley line as a matrix of R x C reals. Its columns are transformed in pairs, as real and
// imaginary parts, and the rows past the middle mirror the others, so it is half of a complex
// transform's work. The number is R.
#include "fft/mixed_radix/cycles.hpp"
#include "fft/mixed_radix/lane_transform.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

/// The widest vectors that both sides fill, or null.
template <typename T>
const PassSet<T>* paired_set(const Task& task, std::size_t rows) {
  constexpr std::size_t kLongestSide = std::size_t{1} << 24;
  const std::size_t columns = task.size() / rows;
  for (const PassSet<T>* passes : pass_sets<T>(task.setting.form)) {
    if (passes->lanes > 1 && passes->lanes <= rows / 2 + 1 && 2 * passes->lanes <= columns &&
        std::max(rows, columns) <= kLongestSide) {
      return passes;
    }
  }
  return nullptr;
}

template <typename T>
class PairedColumnsKernel final : public Composite<T> {
 public:
  PairedColumnsKernel(const PassSet<T>& passes, const Task& task, std::size_t rows)
      : Composite<T>(passes.lanes),
        loops_(passes.loops()),
        scales_(task.scales),
        down_(passes, at_least(2, lane_radices(passes, rows)), task.size() * sizeof(T)),
        across_(passes, at_least(2, lane_radices(passes, task.size() / rows)), 0),
        row_offsets_(down_.output_positions()),
        inputs_(across_.input_positions()),
        outputs_(across_.output_positions()),
        width_(width_for(down_)),
        row_width_(width_for(across_)),
        tiles_bytes_(padded_bytes<T>(tiles_in(kept_rows(), passes.lanes) * across_.footprint())) {
    row_offsets_.push_back(row_offsets_.front());
    make_twiddles();
    matrix_ = {rows,           across_.size(),  across_.footprint(), row_offsets_.data(),
               inputs_.data(), outputs_.data(), twiddles_.data()};
    this->count_table(down_.table_bytes() + across_.table_bytes() + bytes_of(twiddles_) +
                      bytes_of(row_offsets_) + bytes_of(inputs_) + bytes_of(outputs_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const std::size_t lanes = this->lanes();
    T* tiles = reinterpret_cast<T*>(scratch);
    share(team, across_.size() / (2 * lanes), [&](std::size_t begin, std::size_t end, int worker) {
      T* buffers = reinterpret_cast<T*>(scratch + scratch_bytes(worker));
      for_each_tile_group(begin, end, width_, across_.size(), 2 * lanes,
                          [&](std::size_t first, std::size_t count, bool ragged) {
                            run_columns(in, tiles, buffers, first, count);
                            if (ragged) run_columns(in, tiles, buffers, first + count, 1);
                          });
    });
    share(team, kept_rows() / lanes, [&](std::size_t begin, std::size_t end, int /*worker*/) {
      for_each_tile_group(begin, end, row_width_, kept_rows(), lanes,
                          [&](std::size_t first, std::size_t count, bool ragged) {
                            run_rows(direction, tiles, out, first,
                                     first + count + (ragged ? 1 : 0));
                          });
    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return tiles_bytes_ +
           static_cast<std::size_t>(workers) * padded_bytes<T>(width_ * down_.footprint());
  }

 private:
  std::size_t kept_rows() const { return down_.size() / 2 + 1; }

  std::size_t width_for(const LaneTransform<T>& side) const {
    return tile_group_width(down_.size() * across_.size() * sizeof(T), side.footprint() * sizeof(T),
                            2 * this->lanes() * sizeof(T));
  }

  void make_twiddles() {
    const std::size_t lanes = this->lanes();
    const std::size_t columns = across_.size();
    const UnitRoots roots(down_.size() * columns);
    twiddles_.resize(2 * round_up(columns, 2 * lanes) * round_up(kept_rows(), lanes));
    T* block = twiddles_.data();
    for (std::size_t tile = 0; tile < tiles_in(columns, 2 * lanes); ++tile) {
      for (std::size_t square = 0; square < 2 * tiles_in(kept_rows(), lanes); ++square) {
        const std::size_t left = tile_start(tile, columns, 2 * lanes) + square % 2 * lanes;
        const std::size_t top = tile_start(square / 2, kept_rows(), lanes);
        for (std::size_t row = top; row < top + lanes; ++row, block += 2 * lanes) {
          for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::complex<double> root = roots[row * (left + lane)];
            block[lane] = static_cast<T>(root.real() / 2);
            block[lanes + lane] = static_cast<T>(root.imag() / 2);
          }
        }
      }
    }
  }

  void run_columns(const T* in, T* tiles, T* buffers, std::size_t first, std::size_t count) const {
    const std::size_t block = 2 * this->lanes();
    down_.gather(
        Source::blocks, Direction::forward,
        {in + tile_start(first, across_.size(), block), as_step(across_.size()), block, count},
        buffers);
    for (std::size_t i = 0; i < count; ++i, buffers += down_.footprint()) {
      down_.combine(buffers);
      down_.complete(buffers);
      loops_.turn_real_columns(buffers, tiles, matrix_, first + i);
    }
  }

  void run_rows(Direction direction, T* tiles, T* out, std::size_t begin, std::size_t end) const {
    for (std::size_t tile = begin; tile < end; ++tile) {
      across_.combine_placed(tiles + tile * across_.footprint());
      across_.complete(tiles + tile * across_.footprint());
    }
    loops_.store_hartley(tiles, out, matrix_, begin, end, static_cast<T>(scales_.of(direction)));
  }

  const LoopSet<T>& loops_;
  Scales scales_;
  LaneTransform<T> down_;
  LaneTransform<T> across_;
  std::vector<std::uint32_t> row_offsets_;
  std::vector<std::uint32_t> inputs_;
  std::vector<std::uint32_t> outputs_;
  std::size_t width_;
  std::size_t row_width_;
  std::size_t tiles_bytes_;
  Table<T> twiddles_;
  OddMatrix<T> matrix_;
};

template <typename T>
KernelPtr<T> build_paired_columns(const Blueprint<T>& blueprint) {
  const std::size_t rows = blueprint.recipe.numbers[0];
  return KernelPtr<T>(
      new PairedColumnsKernel<T>(*paired_set<T>(blueprint.task, rows), blueprint.task, rows));
}

bool is_odd_smooth_line(const Task& task) {
  return task.lanes == 1 && task.axis().kind == Kind::hartley && task.size() % 2 == 1 &&
         is_smooth(task.size());
}

std::optional<Breakdown> fit_paired_columns(const Task& task, const Recipe& step) {
  const std::size_t rows = step.numbers[0];
  if (!is_odd_smooth_line(task) || step.numbers.size() != 1 || task.size() % rows != 0)
    return std::nullopt;
  return in_precision_of(task, [&]<typename T>(T) -> std::optional<Breakdown> {
    const PassSet<T>* passes = paired_set<T>(task, rows);
    if (passes == nullptr) return std::nullopt;
    const std::size_t columns = task.size() / rows;
    const auto column_tiles = static_cast<double>(tiles_in(columns, 2 * passes->lanes));
    const auto row_tiles = static_cast<double>(tiles_in(rows / 2 + 1, passes->lanes));
    const auto squares = column_tiles * row_tiles * 2 * static_cast<double>(passes->lanes);
    return Breakdown{
        .cycles = 60 + column_tiles * lane_cycles(*passes, lane_radices(*passes, rows)) +
                  13 * squares + row_tiles * lane_cycles(*passes, lane_radices(*passes, columns)),
        .scalars = 2 * static_cast<double>(task.size())};
  });
}

std::vector<Numbers> offer_paired_columns(const Task& task) {
  std::vector<Numbers> offers;
  if (!is_odd_smooth_line(task)) return offers;
  for (const std::size_t rows : smooth_divisors(task.size())) offers.push_back({rows});
  return offers;
}

}  // namespace

Solver paired_columns_solver() {
  return {
      "paired-columns",     Algorithm::mixed_radix,
      fit_paired_columns,   {build_paired_columns<float>, build_paired_columns<double>, nullptr},
      offer_paired_columns, true};
}

}  // namespace prismfft::detail
