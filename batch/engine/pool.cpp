#include "batch/engine/pool.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <new>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "batch/engine/wire.hpp"

namespace prismfft::batch {
namespace {

constexpr std::size_t kPartialOutcomeBytes = 1 << 20;
constexpr std::size_t kMostWaitingOutcomes = 8;

// The record already names the file, and the path of a copy would differ from run to run.
std::string reason_without_path(std::string reason, const BatchInput& input) {
  if (input.path != input.name) {
    for (auto at = reason.find(input.path); at != std::string::npos;
         at = reason.find(input.path, at + input.name.size())) {
      reason.replace(at, input.path.size(), input.name);
    }
  }
  if (reason.starts_with(input.name + ": ")) reason.erase(0, input.name.size() + 2);
  return reason;
}

// With OMP_PROC_BIND or OMP_PLACES, the OpenMP runtime binds the first thread to its first place as
// it loads, and every other thread inherits that.
void run_on_all_openmp_places() {
  std::vector<int> cpus;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const std::size_t before = cpus.size();
    cpus.resize(before + omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cpus.data() + before);
  }
  if (cpus.empty()) return;
  std::vector<cpu_set_t> set(std::ranges::max(cpus) / CPU_SETSIZE + 1);
  const std::size_t bytes = set.size() * sizeof(cpu_set_t);
  for (const int cpu : cpus) CPU_SET_S(cpu, bytes, set.data());
  sched_setaffinity(0, bytes, set.data());
}

}  // namespace

BatchOutcome failed_outcome(std::size_t index, const std::string& reason) {
  return {
      .index = index, .failed = true, .records = WireWriter().record({{"error", reason}}).take()};
}

AnalysisPool::AnalysisPool(const BatchJob& job, int threads, double slowdown)
    : job_(job), slowdown_(slowdown) {
  try {
    for (int i = 0; i < threads; ++i) threads_.emplace_back([this] { work(); });
  } catch (const std::system_error& error) {
    stop();
    throw std::runtime_error(fmt::format(
        "cannot start thread {} of {}: {}; use fewer threads, or allow more memory or processes",
        threads_.size() + 1, threads, error.code().message()));
  } catch (...) {
    stop();
    throw;
  }
}

AnalysisPool::~AnalysisPool() { stop(); }

void AnalysisPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  task_ready_.notify_all();
  outcomes_taken_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void AnalysisPool::submit(BatchTask task) {
  {
    const std::lock_guard lock(mutex_);
    tasks_.push_back(std::move(task));
  }
  task_ready_.notify_one();
}

std::vector<BatchOutcome> AnalysisPool::collect(std::chrono::microseconds patience) {
  std::unique_lock lock(mutex_);
  if (patience.count() > 0) {
    outcome_ready_.wait_for(lock, patience, [&] { return !outcomes_.empty(); });
  }
  outcomes_taken_.notify_all();
  return std::exchange(outcomes_, {});
}

bool AnalysisPool::has_backlog() {
  const std::lock_guard lock(mutex_);
  return tasks_.size() > threads_.size();
}

void AnalysisPool::work() {
  run_on_all_openmp_places();
  while (true) {
    std::unique_lock lock(mutex_);
    task_ready_.wait(lock, [&] { return stopping_ || !tasks_.empty(); });
    if (stopping_) return;
    BatchTask task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    deliver(analyse(task));
  }
}

BatchOutcome AnalysisPool::analyse(BatchTask& task) {
  WireWriter records;
  task.input.emit = [&](const support::Record& record) {
    if (records.record(record).size() < kPartialOutcomeBytes) return;
    deliver({.index = task.index, .records = records.take(), .partial = true});
  };
  std::vector<std::string> warnings;
  task.input.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  try {
    const auto start = std::chrono::steady_clock::now();
    BatchOutput output = job_.analyse(task.input);
    for (const support::Record& record : output.records) task.input.emit(record);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::this_thread::sleep_for(taken * (slowdown_ - 1));
    return {.index = task.index,
            .seconds = taken.count() * slowdown_,
            .records = records.take(),
            .attachments = std::move(output.attachments),
            .warnings = std::move(warnings)};
  } catch (const std::bad_alloc&) {
    return failed_outcome(task.index, "out of memory");
  } catch (const std::exception& error) {
    return failed_outcome(task.index, reason_without_path(error.what(), task.input));
  }
}

void AnalysisPool::deliver(BatchOutcome outcome) {
  std::unique_lock lock(mutex_);
  if (outcome.partial) {
    outcomes_taken_.wait(lock,
                         [&] { return stopping_ || outcomes_.size() < kMostWaitingOutcomes; });
  }
  if (stopping_) return;
  outcomes_.push_back(std::move(outcome));
  lock.unlock();
  outcome_ready_.notify_one();
}

}  // namespace prismfft::batch
