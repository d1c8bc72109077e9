// What the kernels of all solvers share: steps below them, tables, scratch and pointwise loops.
#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include "fft/loops/loop_set.hpp"
#include "fft/plan/aligned.hpp"
#include "fft/solvers/solvers.hpp"

namespace prismfft::detail {

/// A stretch of a kernel's scratch.
template <typename T>
struct Buffer {
  std::size_t offset = 0;

  T* in(std::byte* scratch) const { return reinterpret_cast<T*>(scratch + offset); }
};

/// Its scratch is its own buffers, and then what the neediest of its steps wants.
template <typename T>
class Composite : public Kernel<T> {
 public:
  std::size_t scratch_bytes(int workers) const override {
    std::size_t most = 0;
    for (const KernelPtr<T>& step : steps_) most = std::max(most, step->scratch_bytes(workers));
    return buffer_bytes_ + most;
  }
  std::size_t table_bytes() const override {
    std::size_t bytes = table_bytes_;
    for (const KernelPtr<T>& step : steps_) bytes += step->table_bytes();
    return bytes;
  }
  Form form() const override {
    const auto is_vector = [](const KernelPtr<T>& step) { return step->form() == Form::vector; };
    return lanes_ > 1 || std::ranges::any_of(steps_, is_vector) ? Form::vector : Form::scalar;
  }

 protected:
  explicit Composite(std::size_t lanes = 1) : lanes_(lanes) {}

  std::size_t lanes() const { return lanes_; }
  const Kernel<T>& adopt(KernelPtr<T> step) {
    if (std::ranges::find(steps_, step) == steps_.end()) steps_.push_back(step);
    return *step;
  }
  void count_table(std::size_t bytes) { table_bytes_ += bytes; }
  /// Room for so many scalars in each lane.
  Buffer<T> reserve(std::size_t scalars) {
    const Buffer<T> buffer{buffer_bytes_};
    buffer_bytes_ += padded_bytes<T>(scalars * lanes_);
    return buffer;
  }
  std::byte* for_steps(std::byte* scratch) const { return scratch + buffer_bytes_; }

 private:
  std::size_t lanes_;
  std::vector<KernelPtr<T>> steps_;
  std::size_t buffer_bytes_ = 0;
  std::size_t table_bytes_ = 0;
};

template <typename T>
using Table = AlignedVector<Twiddle<T>>;

/// The kernel of a line or a tile.
template <typename T>
class LineKernel : public Composite<T> {
 protected:
  explicit LineKernel(const Task& task)
      : Composite<T>(std::max<std::size_t>(task.lanes, 1)),
        loops_(pointwise_loops<T>(this->lanes(), task.setting.form)),
        scales_(task.scales) {}

  const Pointwise<T>& loops() const { return loops_; }
  Twiddle<T> scale(Direction direction, double factor = 1) const {
    return static_cast<Twiddle<T>>(scales_.of(direction) * factor);
  }

  /// Where a step writes what it reads from `input`: the same place, unless it runs on tiles.
  Buffer<T> output_for(Buffer<T> input, std::size_t scalars) {
    return this->lanes() == 1 ? input : this->reserve(scalars);
  }

  /// value(i) for i below `count`, interleaved.
  template <typename Value>
  Table<T> tabulate(std::size_t count, const Value& value) {
    Table<T> table(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::complex<double> point = value(i);
      table[2 * i] = static_cast<Twiddle<T>>(point.real());
      table[2 * i + 1] = static_cast<Twiddle<T>>(point.imag());
    }
    this->count_table(bytes_of(table));
    return table;
  }

 private:
  const Pointwise<T>& loops_;
  Scales scales_;
};

/// Runs a pointwise loop.
template <typename T>
void sweep(typename Pointwise<T>::Loop loop, const Sweep<T>& arguments, std::size_t items,
           Team* team) {
  if (team == nullptr) return loop(arguments, 0, items);
  team->share(items / kSweepRun + 1, [&](std::size_t begin, std::size_t end, int /*worker*/) {
    if (begin < end) loop(arguments, begin * kSweepRun, std::min(end * kSweepRun, items));
  });
}

/// Has one worker do `body`.
template <typename Body>
void once(Team* team, const Body& body) {
  share(team, 1, [&](std::size_t begin, std::size_t end, int /*worker*/) {
    if (begin < end) body();
  });
}

/// `kernel`, which applies the scales `own`, with a pass after it where the task wants others.
template <typename T>
KernelPtr<T> rescaled(KernelPtr<T> kernel, const Task& task, Scales own);

/// The model's price of a pointwise loop over `scalars`, given that of each vector.
double sweep_cycles(const Task& task, std::size_t scalars, double per_vector);

/// Scalars in a line's spectrum, or in its signal.
std::size_t spectrum_scalars(const Axis& axis);
std::size_t signal_scalars(const Axis& axis);

}  // namespace prismfft::detail
