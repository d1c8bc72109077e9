// A complex line as a matrix: radix passes down the columns, a turn, and passes along the rows. The
// numbers are the radices, with a 1 for the turn.
#include <optional>

#include "fft/mixed_radix/column_stage.hpp"
#include "fft/mixed_radix/lane_transform.hpp"
#include "fft/mixed_radix/schedule.hpp"
#include "fft/passes/direct_turn.hpp"
#include "fft/plan/single_call.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class WholeKernel final : public Composite<T>, public SingleCall<T, Twiddle<T>> {
 public:
  WholeKernel(const Schedule<T>& schedule, double scale)
      : Composite<T>(schedule.whole()->lanes),
        twiddles_(turn_twiddles<T>(schedule.rows(), schedule.columns(), this->lanes())) {
    this->by_direction = schedule.whole()->run;
    if (scale != 1) {
      scaled_twiddles_ =
          turn_twiddles<T>(schedule.rows(), schedule.columns(), this->lanes(), scale);
    }
    this->tables = {twiddles_.data(), (scale == 1 ? twiddles_ : scaled_twiddles_).data()};
    this->inverse_scale = static_cast<Twiddle<T>>(scale);
    this->count_table(bytes_of(twiddles_) + bytes_of(scaled_twiddles_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    once(team, [&] {
      this->by_direction[index_of(direction)](in, out, this->tables[index_of(direction)],
                                              this->inverse_scale);
    });
  }

 private:
  Table<T> twiddles_;
  Table<T> scaled_twiddles_;
};

/// Two sweeps over the data: down the columns into tiles of rows, and along those into the output.
template <typename T>
class MatrixKernel final : public Composite<T> {
 public:
  MatrixKernel(const Schedule<T>& schedule, double inverse_scale)
      : Composite<T>(schedule.passes->lanes),
        rows_(schedule.rows()),
        block_(2 * this->lanes()),
        gathers_(!schedule.turns_directly() && array_bytes(schedule) > kCachedArrayBytes),
        across_(*schedule.passes, at_least(gathers_ ? 2 : 1, schedule.across),
                array_bytes(schedule)),
        tile_stride_(across_.footprint()),
        width_(tile_group_width(array_bytes(schedule), across_.footprint() * sizeof(T),
                                block_ * sizeof(T))) {
    std::vector<std::uint32_t> positions =
        gathers_ ? consecutive_positions(across_.size()) : across_.input_positions();
    if (schedule.turns_directly()) {
      direct_.emplace(*schedule.passes, rows_, std::move(positions), tile_stride_, inverse_scale);
    } else {
      columns_.emplace(*schedule.passes, schedule.down, std::move(positions), tile_stride_,
                       inverse_scale);
    }
    tiles_bytes_ = padded_bytes<T>(tiles_in(rows_, this->lanes()) * tile_stride_);
    worker_bytes_ = padded_bytes<T>(std::max(columns_ ? columns_->buffer_scalars() : 0,
                                             gathers_ ? width_ * across_.footprint() : 0));
    whole_tiles_ = rows_ / this->lanes();
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* tiles = reinterpret_cast<T*>(scratch);
    const auto buffers_of = [&](int worker) {
      return reinterpret_cast<T*>(scratch + tiles_bytes_ +
                                  static_cast<std::size_t>(worker) * worker_bytes_);
    };
    if (direct_) {
      direct_->run(direction, in, tiles, team);
      if (team != nullptr && across_.parts() > 0 &&
          whole_tiles_ % static_cast<std::size_t>(team->workers()) != 0) {
        return share_each_tile(tiles, out, *team);
      }
    } else {
      share(team, columns_->items(), [&](std::size_t begin, std::size_t end, int worker) {
        columns_->run(direction, in, tiles, buffers_of(worker), begin, end);
      });
    }
    share(team, whole_tiles_, [&](std::size_t begin, std::size_t end, int worker) {
      for_each_tile_group(begin, end, width_, rows_, this->lanes(),
                          [&](std::size_t first, std::size_t count, bool ragged) {
                            run_rows(tiles, out, buffers_of(worker), first, count);
                            if (ragged) run_rows(tiles, out, buffers_of(worker), first + count, 1);
                          });
    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return tiles_bytes_ + static_cast<std::size_t>(workers) * worker_bytes_;
  }
  std::size_t table_bytes() const override {
    return across_.table_bytes() + (direct_ ? direct_->table_bytes() : columns_->table_bytes());
  }

 private:
  static std::size_t array_bytes(const Schedule<T>& schedule) {
    return schedule.rows() * schedule.columns() * 2 * sizeof(T);
  }

  std::vector<std::uint32_t> consecutive_positions(std::size_t count) const {
    std::vector<std::uint32_t> positions(count);
    for (std::size_t i = 0; i < count; ++i) positions[i] = static_cast<std::uint32_t>(i * block_);
    return positions;
  }

  void share_each_tile(T* tiles, T* out, Team& team) const {
    team.share(whole_tiles_ * across_.parts(), [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t item = begin; item < end; ++item) {
        across_.combine_placed_part(tiles + item / across_.parts() * tile_stride_,
                                    item % across_.parts());
      }
    });
    team.share(across_.pieces(), [&](std::size_t begin, std::size_t end, int /*worker*/) {
      for (std::size_t tile = 0; tile < whole_tiles_; ++tile) {
        across_.finish_pieces(tiles + tile * tile_stride_,
                              {out + tile * block_, as_step(2 * rows_), block_, 1}, begin, end);
      }
    });
  }

  void run_rows(T* tiles, T* out, T* buffers, std::size_t first, std::size_t count) const {
    T* work = tiles + first * tile_stride_;
    if (gathers_) {
      for (std::size_t i = 0; i < count; ++i) {
        T* buffer = buffers + i * across_.footprint();
        across_.gather(Source::blocks, Direction::forward,
                       {work + i * tile_stride_, as_step(block_), 0, 1}, buffer);
        across_.combine(buffer);
      }
      work = buffers;
    } else {
      for (std::size_t i = 0; i < count; ++i) across_.combine_placed(work + i * tile_stride_);
    }
    across_.finish(work, {out + 2 * tile_start(first, rows_, this->lanes()), as_step(2 * rows_),
                          block_, count});
  }

  std::size_t rows_;
  std::size_t block_;
  /// In cache, the turn scatters blocks to their digit-reversed places. Past it, scattered writes
  /// are dear, so the turn writes in order and the leaves gather.
  bool gathers_;
  LaneTransform<T> across_;
  std::size_t tile_stride_;
  std::size_t width_;
  std::optional<DirectTurn<T>> direct_;
  std::optional<ColumnStage<T>> columns_;
  std::size_t whole_tiles_;
  std::size_t tiles_bytes_;
  std::size_t worker_bytes_;
};

template <typename T>
Schedule<T> schedule_of(const Task& task, const Numbers& numbers) {
  PlanOptions options{.threads = task.setting.threads, .form = task.setting.form};
  for (const std::size_t radix : numbers) {
    options.radices.push_back(static_cast<int>(std::min<std::size_t>(radix, 1 << 30)));
  }
  return schedule_for<T>(task.size(), options);
}

template <typename T>
KernelPtr<T> build_mixed_radix(const Blueprint<T>& blueprint) {
  const Schedule<T> schedule = schedule_of<T>(blueprint.task, blueprint.recipe.numbers);
  const double scale = blueprint.task.scales.inverse;
  KernelPtr<T> kernel = schedule.whole() ? KernelPtr<T>(new WholeKernel<T>(schedule, scale))
                                         : KernelPtr<T>(new MatrixKernel<T>(schedule, scale));
  return rescaled(std::move(kernel), blueprint.task, {1, scale});
}

bool is_complex_line(const Task& task) {
  return task.lanes == 1 && task.axis().is_complex_fourier();
}

std::optional<Breakdown> fit_mixed_radix(const Task& task, const Recipe& step) {
  if (!is_complex_line(task)) return std::nullopt;
  return in_precision_of(task, [&]<typename T>(T) {
    const Schedule<T> schedule = schedule_of<T>(task, step.numbers);
    // Only a direct turn has twiddles as large as the data.
    const std::size_t copies = schedule.turns_directly() ? 2 : 1;
    return Breakdown{.cycles = schedule.cycles,
                     .scalars = static_cast<double>(copies * 2 * task.size())};
  });
}

std::vector<Numbers> offer_mixed_radix(const Task& task) {
  const std::vector<int>& chosen = task.axis().radices;
  if (!is_complex_line(task) || (chosen.empty() && !is_smooth(task.size()))) return {};
  const PlanOptions options{
      .threads = task.setting.threads, .form = task.setting.form, .radices = chosen};
  const std::vector<int> radices = in_precision_of(
      task, [&]<typename T>(T) { return schedule_for<T>(task.size(), options).radices(); });
  return {Numbers(radices.begin(), radices.end())};
}

}  // namespace

Solver mixed_radix_solver() {
  return {"mixed-radix",
          Algorithm::mixed_radix,
          fit_mixed_radix,
          {build_mixed_radix<float>, build_mixed_radix<double>, build_mixed_radix<Counted>},
          offer_mixed_radix,
          true};
}

}  // namespace prismfft::detail
