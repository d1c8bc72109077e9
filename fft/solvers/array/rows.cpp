// One axis, a line at a time. Lines that are not consecutive are copied, a few together.
#include <cstdlib>

#include "fft/plan/single_call.hpp"
#include "fft/solvers/array/lines.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
void prefetch_line(const T* line, std::size_t scalars) {
  for (std::size_t i = 0; i < scalars; i += kCacheLine / sizeof(T))
    __builtin_prefetch(line + i, 0, 2);
}

template <typename T>
class RowsKernel final : public Composite<T> {
 public:
  explicit RowsKernel(const Blueprint<T>& blueprint)
      : lines_(blueprint.task),
        line_(this->adopt(blueprint.step(0))),
        call_(dynamic_cast<const SingleCall<T, Twiddle<T>>*>(&line_)),
        nest_(LoopNest::of(lines_.loops)),
        count_(turns_of(lines_.loops)),
        gathers_(lines_.unpacks || !lines_.in.is_consecutive()),
        scatters_(!lines_.out.is_consecutive()),
        pitch_(padded_stride<T>(padded_bytes<T>(spectrum_scalars(lines_.line.axis())) / sizeof(T))),
        group_(group_size()),
        buffer_bytes_(gathers_ || scatters_ ? group_ * pitch_ * sizeof(T) : 0),
        worker_bytes_(buffer_bytes_ + line_.scratch_bytes(1)),
        ahead_(lines_ahead(blueprint.task)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    Team* inside = team != nullptr && shares_each_line(team->workers()) ? team : nullptr;
    nest_.share_out(inside ? nullptr : team, nest_.inner.size,
                    [&](Offsets start, std::size_t begin, std::size_t end, int worker) {
                      const Offsets first = start.moved(nest_.inner, begin);
                      run_lines(direction, in + first.in, out + first.out, end - begin,
                                scratch + static_cast<std::size_t>(worker) * worker_bytes_, inside);
                    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return shares_each_line(workers) ? buffer_bytes_ + line_.scratch_bytes(workers)
                                     : static_cast<std::size_t>(workers) * worker_bytes_;
  }

 private:
  bool shares_each_line(int workers) const { return count_ < static_cast<std::size_t>(workers); }

  /// A short line is over before the hardware has learnt to fetch it from memory.
  std::size_t lines_ahead(const Task& task) const {
    const std::size_t bytes = lines_.in.scalars() * sizeof(T);
    return task.setting.array_bytes >= 12 << 20 && bytes <= 8 << 10 ? tiles_in(2 << 10, bytes) : 0;
  }

  /// As many lines as share a cache line, on a side that is copied.
  std::size_t group_size() const {
    std::size_t nearest = kCacheLine;
    const auto bytes = [](std::ptrdiff_t step) {
      return std::max<std::size_t>(std::abs(step), 1) * sizeof(T);
    };
    if (!lines_.in.is_consecutive()) nearest = std::min(nearest, bytes(nest_.inner.in));
    if (scatters_) nearest = std::min(nearest, bytes(nest_.inner.out));
    return std::clamp<std::size_t>(nest_.inner.size, 1, kCacheLine / nearest);
  }

  void run_lines(Direction direction, const T* in, T* out, std::size_t count, std::byte* scratch,
                 Team* team) const {
    const Dimension loop = nest_.inner;
    if (gathers_ || scatters_) {
      for (std::size_t line = 0; line < count; line += group_) {
        const Offsets at = Offsets{}.moved(loop, line);
        run_copied(direction, in + at.in, out + at.out, std::min(group_, count - line), scratch,
                   team);
      }
    } else if (ahead_ != 0) {
      for (Offsets at; count != 0; --count, at = at.moved(loop, 1)) {
        if (count > ahead_) prefetch_line(in + at.moved(loop, ahead_).in, lines_.in.scalars());
        line_.run(direction, in + at.in, out + at.out, scratch, team);
      }
    } else if (call_ != nullptr && team == nullptr) {
      const SingleCall<T, Twiddle<T>> call = *call_;
      const auto function = call.by_direction[index_of(direction)];
      for (Offsets at; count != 0; --count, at = at.moved(loop, 1)) {
        function(in + at.in, out + at.out, call.tables[index_of(direction)], call.inverse_scale);
      }
    } else {
      for (Offsets at; count != 0; --count, at = at.moved(loop, 1)) {
        line_.run(direction, in + at.in, out + at.out, scratch, team);
      }
    }
  }

  void run_copied(Direction direction, const T* in, T* out, std::size_t count, std::byte* scratch,
                  Team* team) const {
    T* buffer = reinterpret_cast<T*>(scratch);
    if (gathers_) {
      once(team, [&] {
        LineCopy{lines_.in, nest_.inner.in, 1, pitch_}.gather(in, buffer, count);
        for (std::size_t line = 0; lines_.unpacks && line < count; ++line) {
          prepare_bins(buffer + line * pitch_, lines_.line.size(), 1, true);
        }
      });
    }
    for (std::size_t line = 0; line < count; ++line) {
      const Offsets at = Offsets{}.moved(nest_.inner, line);
      T* own = buffer + line * pitch_;
      line_.run(direction, gathers_ ? own : in + at.in, scatters_ ? own : out + at.out,
                scratch + buffer_bytes_, team);
    }
    if (scatters_) {
      once(team, [&] {
        LineCopy{lines_.out, nest_.inner.out, 1, pitch_}.scatter(buffer, out, count);
      });
    }
  }

  Lines lines_;
  const Kernel<T>& line_;
  const SingleCall<T, Twiddle<T>>* call_;
  LoopNest nest_;
  std::size_t count_;
  bool gathers_;
  bool scatters_;
  std::size_t pitch_;
  std::size_t group_;
  std::size_t buffer_bytes_;
  std::size_t worker_bytes_;
  std::size_t ahead_;
};

std::optional<Breakdown> fit_rows(const Task& task, const Recipe& /*step*/) {
  if (!task.is_array() || task.axes.size() != 1) return std::nullopt;
  Lines lines(task);
  const auto count = static_cast<double>(turns_of(lines.loops));
  if (count >= task.setting.threads) lines.line.setting.threads = 1;
  double cycles = 6;
  for (const LineLayout& side : {lines.in, lines.out}) {
    if (!side.is_consecutive()) cycles += 20 + 2.0 * static_cast<double>(side.points);
  }
  return Breakdown{count * cycles, {{lines.line, count}}};
}

}  // namespace

Solver rows_solver() {
  return {"rows", Algorithm::automatic, fit_rows, kBuildsAndCounts<RowsKernel>};
}

}  // namespace prismfft::detail
