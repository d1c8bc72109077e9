// A case's OpenMP threads, in the same number and places whichever library it runs.
#pragma once

#include <functional>
#include <optional>

#include "harness/store/case.hpp"
#include "parallel/topology/placed_team.hpp"

namespace prismfft::harness {

/// Throws std::invalid_argument if OpenMP would run fewer threads than the case names.
void require_case_threads(const Case& what);

class CaseThreads {
 public:
  explicit CaseThreads(const Case& what);
  ~CaseThreads();
  CaseThreads(const CaseThreads&) = delete;
  CaseThreads& operator=(const CaseThreads&) = delete;

  /// The threads end with the work. Idle ones spin for milliseconds, on cores that the next case
  /// may need.
  void run(const std::function<void()>& work);

 private:
  int threads_;
  std::optional<parallel::PlacedTeam> placed_;
};

}  // namespace prismfft::harness
