// Where the parts of a transform run. A kernel cuts its work into steps of independent items and
// hands each step to a team; threads and shared-window ranks are both teams.
#pragma once

#include <cstddef>

namespace prismfft::detail {

/// A borrowed callable: body(begin, end, worker) does items [begin, end) and never throws.
class StepBody {
 public:
  template <typename Callable>
  StepBody(const Callable& callable)  // implicit, so that a lambda can be passed as it is
      : callable_(&callable),
        call_([](const void* target, std::size_t begin, std::size_t end, int worker) {
          (*static_cast<const Callable*>(target))(begin, end, worker);
        }) {}

  void operator()(std::size_t begin, std::size_t end, int worker) const {
    call_(callable_, begin, end, worker);
  }

 private:
  const void* callable_;
  void (*call_)(const void*, std::size_t, std::size_t, int);
};

class Team {
 public:
  virtual ~Team() = default;
  virtual int workers() const = 0;
  /// Has each of `count` items done once, and returns when all are done and visible. No two calls
  /// of `body` that run at the same time get the same `worker`, which is below workers().
  virtual void share(std::size_t count, StepBody body) = 0;
};

/// Runs one step on the team, or on the caller alone when there is none.
template <typename Body>
inline void share(Team* team, std::size_t count, const Body& body) {
  if (team == nullptr) {
    body(std::size_t{0}, count, 0);
  } else {
    team->share(count, body);
  }
}

/// How many of them OpenMP would give the caller now. It is 1 in a build without OpenMP.
int granted_threads(int threads);

/// Throws std::invalid_argument for a count out of range, and std::length_error if the calling
/// thread cannot start so many. OpenMP would end the program instead.
void require_threads(int threads);

/// OpenMP threads, each with an equal consecutive share of every step.
class ThreadTeam final : public Team {
 public:
  /// Starts the threads that the caller does not have yet, or throws as require_threads() does.
  explicit ThreadTeam(int threads);
  int workers() const override { return threads_; }
  void share(std::size_t count, StepBody body) override;

 private:
  int threads_;
};

}  // namespace prismfft::detail
