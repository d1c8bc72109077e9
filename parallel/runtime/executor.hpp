// A transform as one rank of a crew runs it.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "fft/plan/aligned.hpp"
#include "fft/plan/kernel.hpp"
#include "parallel/runtime/crew.hpp"

namespace prismfft::parallel {

using detail::bytes_of;
using detail::Direction;
using detail::Domain;

/// What is transformed, and by which algorithm.
struct PlanRequest {
  Shape shape;
  Domain domain = Domain::complex;
  PlanOptions options;

  std::size_t points() const;
  std::size_t bins() const;
  /// Values of type T in one point of the signal.
  std::size_t scalars_per_point() const { return domain == Domain::real ? 1 : 2; }
  bool is_one_line() const { return shape.batch == 1 && shape.dimensions.size() == 1; }

  /// Throws as a plan does for a shape that is empty or past the limits.
  void check() const { points(); }
  /// Collective. Throws std::invalid_argument on every rank unless all have this request.
  void require_same_on(MPI_Comm comm, bool single_precision) const;
  /// Runs `planning`, and names this request in an OutOfMemory that it throws.
  void plan_with(const std::function<void()>& planning) const;
};

/// What a rank holds, and the form that its local transforms run in.
struct Footprint {
  std::size_t table_bytes = 0;
  std::size_t scratch_bytes = 0;
  Form form = Form::scalar;
  std::vector<int> radices{};

  Footprint& operator+=(const Footprint& other) {
    table_bytes += other.table_bytes;
    scratch_bytes += other.scratch_bytes;
    if (other.form == Form::vector) form = Form::vector;
    return *this;
  }
};

/// A constructor makes no collective call unless it says so, so that its errors can be agreed on.
template <typename T>
class Executor {
 public:
  virtual ~Executor() = default;
  /// Collective: the planning that needs the other ranks. It cannot fail.
  virtual void prepare() {}
  /// Collective. `in` and `out` are this rank's parts, as in Kernel::run.
  virtual void run(Direction direction, const T* in, T* out) = 0;
  virtual Footprint footprint() const = 0;
};

template <typename T>
using ExecutorPtr = std::unique_ptr<Executor<T>>;

/// A kernel on this rank's own threads. With no kernel, the rank has nothing to do.
template <typename T>
class LocalExecutor final : public Executor<T> {
 public:
  LocalExecutor(Crew& crew, detail::KernelPtr<T> kernel)
      : crew_(crew),
        kernel_(std::move(kernel)),
        scratch_(kernel_ ? kernel_->scratch_bytes(crew.threads()) : 0) {}

  void run(Direction direction, const T* in, T* out) override {
    if (!kernel_) return;
    crew_.ledger().compute(
        [&] { kernel_->run(direction, in, out, scratch_.data(), crew_.team()); });
  }

  Footprint footprint() const override {
    if (!kernel_) return {};
    return {kernel_->table_bytes(), scratch_.size(), kernel_->form(), kernel_->radices()};
  }

 private:
  Crew& crew_;
  detail::KernelPtr<T> kernel_;
  detail::AlignedVector<std::byte> scratch_;
};

/// The whole of `request` on this rank; a batch of 0 is nothing to do.
template <typename T>
ExecutorPtr<T> make_local_executor(Crew& crew, const PlanRequest& request) {
  return std::make_unique<LocalExecutor<T>>(
      crew, request.shape.batch == 0
                ? nullptr
                : detail::make_kernel<T>(request.shape, request.domain, request.options));
}

}  // namespace prismfft::parallel
