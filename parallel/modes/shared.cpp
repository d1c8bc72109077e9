// Shared mode: every rank runs the same kernel, on arrays in one window, as a member of one team.
#include <algorithm>
#include <set>

#include "parallel/modes/divided.hpp"
#include "parallel/modes/measure.hpp"
#include "parallel/modes/window.hpp"
#include "parallel/modes/window_team.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::parallel {
namespace {

// Learns a kernel's steps without doing them.
class StepRecorder final : public detail::Team {
 public:
  StepRecorder(int workers, std::set<std::size_t>& counts) : workers_(workers), counts_(counts) {}
  int workers() const override { return workers_; }
  void share(std::size_t count, detail::StepBody /*body*/) override { counts_.insert(count); }

 private:
  int workers_;
  std::set<std::size_t>& counts_;
};

template <typename T>
class SharedExecutor final : public DividedExecutor<T> {
 public:
  /// Collective.
  SharedExecutor(Crew& crew, const PlanRequest& request, detail::KernelPtr<T> kernel,
                 Arrays<T>& arrays)
      : crew_(crew),
        kernel_(std::move(kernel)),
        signal_bytes_(detail::padded_bytes<T>(request.points() * request.scalars_per_point())),
        spectrum_bytes_(detail::padded_bytes<T>(2 * request.bins())),
        scratch_bytes_(std::max(kernel_->scratch_bytes(crew.threads()),
                                kernel_->scratch_bytes(crew.ranks() * crew.threads()))),
        window_(crew.comm(),
                signal_bytes_ + spectrum_bytes_ + scratch_bytes_ + WindowTeam::kCounterBytes),
        team_(crew, scratch() + scratch_bytes_) {
    arrays = {
        {reinterpret_cast<T*>(window_.data()), request.points() * request.scalars_per_point()},
        {reinterpret_cast<T*>(window_.data() + signal_bytes_), 2 * request.bins()}};
    StepRecorder recorder(team_.workers(), step_counts_);
    kernel_->run(Direction::forward, arrays.signal.data(), arrays.spectrum.data(), scratch(),
                 &recorder);
    kernel_->run(Direction::inverse, arrays.spectrum.data(), arrays.signal.data(), scratch(),
                 &recorder);
  }

  Workload measure() override { return {{}, crew_.ranks(), measure_relative_speeds(crew_)}; }

  void follow(const Strategy& strategy, const Workload& known) override {
    master_alone_ = team_.follow(strategy, known, step_counts_);
  }

  void run(Direction direction, const T* in, T* out) override {
    if (!master_alone_) {
      team_.meet();
      kernel_->run(direction, in, out, scratch(), &team_);
    } else if (crew_.rank() == 0) {
      crew_.ledger().compute([&] { kernel_->run(direction, in, out, scratch(), crew_.team()); });
      crew_.ledger().count_work(1, 1);
    }
  }

  Footprint footprint() const override {
    return {kernel_->table_bytes(), crew_.rank() == 0 ? scratch_bytes_ : 0, kernel_->form(),
            kernel_->radices()};
  }

 private:
  std::byte* scratch() const { return window_.data() + signal_bytes_ + spectrum_bytes_; }

  Crew& crew_;
  detail::KernelPtr<T> kernel_;
  std::size_t signal_bytes_;
  std::size_t spectrum_bytes_;
  std::size_t scratch_bytes_;
  Window window_;
  WindowTeam team_;
  std::set<std::size_t> step_counts_;
  bool master_alone_ = false;
};

}  // namespace

template <typename T>
DividedPtr<T> make_shared_window(Crew& crew, const PlanRequest& request, Arrays<T>& arrays) {
  detail::KernelPtr<T> kernel;
  PlanOptions options = request.options;
  options.threads = crew.ranks() * crew.threads();
  agree(crew.comm(),
        [&] { kernel = detail::make_kernel<T>(request.shape, request.domain, options); });
  // Every rank has tables of its own, and rank 0 stands for the window.
  const std::size_t scalars = request.points() * request.scalars_per_point() + 2 * request.bins();
  const std::size_t window_bytes = scalars * sizeof(T) + kernel->scratch_bytes(options.threads);
  crew.require_memory(
      static_cast<double>(kernel->table_bytes() + (crew.rank() == 0 ? window_bytes : 0)),
      detail::transform_text(request.points()));
  return std::make_unique<SharedExecutor<T>>(crew, request, std::move(kernel), arrays);
}

template DividedPtr<float> make_shared_window(Crew&, const PlanRequest&, Arrays<float>&);
template DividedPtr<double> make_shared_window(Crew&, const PlanRequest&, Arrays<double>&);

}  // namespace prismfft::parallel
