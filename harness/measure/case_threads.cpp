#include "harness/measure/case_threads.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <stdexcept>

namespace prismfft::harness {
namespace {

/// FFTW's loops take OpenMP's default number of threads, whatever its plan was made for.
class DefaultThreads {
 public:
  explicit DefaultThreads(int threads) : threads_(threads) {
    omp_set_num_threads(threads);
    omp_set_dynamic(0);
  }
  ~DefaultThreads() {
    omp_set_num_threads(threads_before_);
    omp_set_dynamic(dynamic_before_);
    if (threads_ > 1) omp_pause_resource_all(omp_pause_soft);
  }
  DefaultThreads(const DefaultThreads&) = delete;
  DefaultThreads& operator=(const DefaultThreads&) = delete;

 private:
  int threads_;
  int threads_before_ = omp_get_max_threads();
  int dynamic_before_ = omp_get_dynamic();
};

}  // namespace

void require_case_threads(const Case& what) {
  const int most = omp_get_max_active_levels() == 0 ? 1 : omp_get_thread_limit();
  if (what.is_batch() || what.threads <= most) return;
  throw std::invalid_argument(fmt::format(
      "needs {} threads, and OpenMP allows {}; raise OMP_THREAD_LIMIT or OMP_MAX_ACTIVE_LEVELS",
      what.threads, most));
}

CaseThreads::CaseThreads(const Case& what) : threads_(what.threads) {
  // A plan over ranks places its own, beside those of the other ranks.
  if (what.mode == Mode::openmp && !what.is_batch() && threads_ > 1) placed_.emplace(threads_);
}

CaseThreads::~CaseThreads() {
  if (!placed_) return;
  const DefaultThreads scope(threads_);
  placed_.reset();
}

void CaseThreads::run(const std::function<void()>& work) {
  const DefaultThreads scope(threads_);
  if (placed_) placed_->share(threads_, [](std::size_t, std::size_t, int) {});
  work();
}

}  // namespace prismfft::harness
