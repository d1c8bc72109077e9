#include "fft/mixed_radix/mixed_radix.hpp"

#include <optional>

#include "fft/count/count_kernel.hpp"
#include "fft/mixed_radix/column_stage.hpp"
#include "fft/mixed_radix/lane_transform.hpp"
#include "fft/mixed_radix/schedule.hpp"
#include "fft/passes/direct_turn.hpp"
#include "fft/plan/inspect.hpp"
#include "fft/plan/single_call.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class ScheduledKernel : public Kernel<T> {
 public:
  explicit ScheduledKernel(const Schedule<T>& schedule)
      : lanes_(schedule.whole() ? schedule.whole()->lanes : schedule.passes->lanes),
        radices_(schedule.radices()) {}
  Form form() const override { return lanes_ > 1 ? Form::vector : Form::scalar; }
  std::vector<int> radices() const override { return radices_; }

 protected:
  std::size_t lanes() const { return lanes_; }

 private:
  std::size_t lanes_;
  std::vector<int> radices_;
};

template <typename T>
class WholeKernel final : public ScheduledKernel<T>, public SingleCall<T, Twiddle<T>> {
 public:
  explicit WholeKernel(const Schedule<T>& schedule)
      : ScheduledKernel<T>(schedule),
        twiddles_(turn_twiddles<T>(schedule.rows(), schedule.columns(), this->lanes())) {
    this->by_direction = schedule.whole()->run;
    this->table = twiddles_.data();
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* team) const override {
    share(team, 1, [&](std::size_t begin, std::size_t end, int /*worker*/) {
      if (begin < end) this->by_direction[index_of(direction)](in, out, this->table);
    });
  }
  std::size_t scratch_bytes(int /*workers*/) const override { return 0; }
  std::size_t table_bytes() const override { return bytes_of(twiddles_); }

 private:
  AlignedVector<Twiddle<T>> twiddles_;
};

/// Two sweeps over the data: down the columns into tiles of rows, and along those into the output.
template <typename T>
class MatrixKernel final : public ScheduledKernel<T> {
 public:
  explicit MatrixKernel(const Schedule<T>& schedule)
      : ScheduledKernel<T>(schedule),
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
      direct_.emplace(*schedule.passes, rows_, std::move(positions), tile_stride_);
    } else {
      columns_.emplace(*schedule.passes, schedule.down, std::move(positions), tile_stride_);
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
                              {out + tile * block_, 2 * rows_, block_, 1}, begin, end);
      }
    });
  }

  void run_rows(T* tiles, T* out, T* buffers, std::size_t first, std::size_t count) const {
    T* work = tiles + first * tile_stride_;
    if (gathers_) {
      for (std::size_t i = 0; i < count; ++i) {
        T* buffer = buffers + i * across_.footprint();
        across_.gather(LaneTransform<T>::Source::blocks, {work + i * tile_stride_, block_, 0, 1},
                       buffer);
        across_.combine(buffer);
      }
      work = buffers;
    } else {
      for (std::size_t i = 0; i < count; ++i) across_.combine_placed(work + i * tile_stride_);
    }
    across_.finish(work,
                   {out + 2 * tile_start(first, rows_, this->lanes()), 2 * rows_, block_, count});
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

OperationCount count_mixed_radix(std::size_t size) {
  return count_kernel(*make_mixed_radix<Counted>(size, {.form = Form::scalar}), size);
}

template <typename T>
std::vector<std::vector<int>> radices_worth_measuring(std::size_t size) {
  constexpr std::size_t kMostSchedules = 6;
  std::vector<std::vector<int>> lists;
  const auto schedules = best_schedules<T>(size, {}, kMostSchedules);
  for (const Schedule<T>& schedule : schedules) {
    if (schedule.cycles < 1.5 * schedules[0].cycles) lists.push_back(schedule.radices());
  }
  return lists;
}

}  // namespace

template <typename T>
KernelPtr<T> make_mixed_radix(std::size_t size, const PlanOptions& options) {
  if (!is_smooth(size) && options.radices.empty())
    return make_lone_butterfly<T>(size, options.form);
  const Schedule<T> schedule = schedule_for<T>(size, options);
  if (schedule.whole() != nullptr) return std::make_unique<WholeKernel<T>>(schedule);
  return std::make_unique<MatrixKernel<T>>(schedule);
}

AlgorithmEntry mixed_radix_entry() {
  return {
      Algorithm::mixed_radix,
      "mixed-radix",
      "sizes up to 64, and those with no prime factor above 13",
      [](std::size_t size) { return is_smooth(size) || (size > 0 && size <= kMaxLoneButterfly); },
      {{make_mixed_radix<float>, make_mixed_radix<double>}, count_mixed_radix}};
}

std::vector<std::vector<int>> radix_schedules(std::size_t size, DataType type) {
  if (!is_smooth(size)) return {};
  const std::size_t points = domain_of(type) == Domain::real && size % 2 == 0 ? size / 2 : size;
  return is_single_precision(type) ? radices_worth_measuring<float>(points)
                                   : radices_worth_measuring<double>(points);
}

template KernelPtr<float> make_mixed_radix(std::size_t, const PlanOptions&);
template KernelPtr<double> make_mixed_radix(std::size_t, const PlanOptions&);
template KernelPtr<Counted> make_mixed_radix(std::size_t, const PlanOptions&);

}  // namespace prismfft::detail
