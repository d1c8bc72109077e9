// Shows a batch's progress on standard error: one line that is redrawn on a terminal, and a line
// now and then in a log.
#pragma once

#include <chrono>
#include <string>

#include "batch/engine/runner.hpp"

namespace prismfft::cli {

class BatchProgressPrinter {
 public:
  explicit BatchProgressPrinter(std::string name);

  void update(const batch::BatchProgress& progress);
  void warn(const std::string& warning) const;

 private:
  double seconds() const;

  std::string name_;
  bool terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_print_;
};

}  // namespace prismfft::cli
