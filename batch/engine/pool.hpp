// The threads that analyse files on one rank. They make no MPI calls, which leaves the rank's main
// thread free to answer messages however long a file takes.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "batch/engine/job.hpp"
#include "batch/engine/open_file.hpp"

namespace prismfft::batch {

struct BatchTask {
  std::size_t index = 0;  ///< in the listing
  BatchInput input;
  std::unique_ptr<OpenFile> copy{};  ///< what `input.path` leads to, if the bytes were sent
};

struct BatchOutcome {
  std::size_t index = 0;
  bool failed = false;
  double seconds = 0;
  std::string records{};  ///< in the wire encoding
  std::vector<Attachment> attachments{};
  bool partial = false;  ///< holds only records, and more of this file will follow
  std::vector<std::string> warnings{};
};

/// An outcome with one `error` record.
BatchOutcome failed_outcome(std::size_t index, const std::string& reason);

class AnalysisPool {
 public:
  /// Each file is made to take `slowdown` times as long.
  AnalysisPool(const BatchJob& job, int threads, double slowdown);
  /// Drops the tasks that have not started, and waits for the others.
  ~AnalysisPool();
  AnalysisPool(const AnalysisPool&) = delete;
  AnalysisPool& operator=(const AnalysisPool&) = delete;

  void submit(BatchTask task);
  /// What has finished. If nothing has, it waits for that, at most for `patience`.
  std::vector<BatchOutcome> collect(std::chrono::microseconds patience);
  /// Whether every thread will find another task when it comes free, with one to spare.
  bool has_backlog();

 private:
  void work();
  BatchOutcome analyse(BatchTask& task);
  void deliver(BatchOutcome outcome);
  void stop();

  const BatchJob& job_;
  double slowdown_;
  std::mutex mutex_;
  std::condition_variable task_ready_;
  std::condition_variable outcome_ready_;
  std::condition_variable outcomes_taken_;
  std::deque<BatchTask> tasks_;
  std::vector<BatchOutcome> outcomes_;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace prismfft::batch
