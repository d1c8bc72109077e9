#include "fft/plan/team.hpp"

#include <pthread.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cstdlib>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "fft/plan/limits.hpp"

namespace prismfft::detail {
namespace {

/// OpenMP keeps a pool of threads for each thread that has led a team.
thread_local int largest_team_led = 1;

/// A child of fork() inherits that pool without its threads, and would wait for them for ever.
std::atomic<bool> pool_is_lost = false;

int threads_to_start(int threads) {
  return threads <= largest_team_led ? 0 : granted_threads(threads) - largest_team_led;
}

/// OMP_STACKSIZE, which is in KiB unless B, M or G follows, or 0 if it is not set.
std::size_t openmp_stack_bytes() {
  const char* text = std::getenv("OMP_STACKSIZE");
  if (text == nullptr) return 0;
  char* unit = nullptr;
  const std::size_t number = std::strtoull(text, &unit, 10);
  while (*unit == ' ') ++unit;
  const std::size_t power = std::string_view("bkmg").find(static_cast<char>(std::tolower(*unit)));
  return number << 10 * (power == std::string_view::npos ? 1 : power);
}

/// How many of `wanted` threads like OpenMP's can run at once. Only a trial tells, since stacks
/// count against the caps on memory, and threads against those on processes.
int startable_threads(int wanted) {
  std::vector<pthread_t> started;
  started.reserve(wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  if (const std::size_t bytes = openmp_stack_bytes()) pthread_attr_setstacksize(&attributes, bytes);
  const auto wait_at = [](void* gate) -> void* {
    const std::lock_guard passing(*static_cast<std::mutex*>(gate));
    return nullptr;
  };
  std::mutex gate;
  gate.lock();
  for (pthread_t thread{}; wanted > 0 && pthread_create(&thread, &attributes, wait_at, &gate) == 0;
       --wanted) {
    started.push_back(thread);
  }
  gate.unlock();
  for (const pthread_t thread : started) pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return static_cast<int>(started.size());
}

}  // namespace

int granted_threads([[maybe_unused]] int threads) {
#ifdef _OPENMP
  if (!pool_is_lost && omp_get_active_level() < omp_get_max_active_levels()) {
    return std::min(threads, omp_get_thread_limit());
  }
#endif
  return 1;
}

void require_threads(int threads) {
  if (threads < 1 || threads > kMaxThreads) {
    throw std::invalid_argument("a plan takes 1 to " + std::to_string(kMaxThreads) +
                                " threads, not " + std::to_string(threads));
  }
  const int wanted = threads_to_start(threads);
  if (wanted <= 0) return;
  if (const int found = startable_threads(wanted); found < wanted) {
    throw std::length_error(
        "the plan asks for " + std::to_string(threads) +
        " threads, but this process can run only " + std::to_string(largest_team_led + found) +
        "; use fewer, or raise its limits on memory and processes (ulimit -v, -u)");
  }
}

ThreadTeam::ThreadTeam(int threads) : threads_(threads) {
  if (threads_to_start(threads) <= 0) return;
  require_threads(threads);
  static std::once_flag watching;
  std::call_once(watching, [] { pthread_atfork(nullptr, nullptr, [] { pool_is_lost = true; }); });
  // At once, before anything else takes the room that the trial found.
  share(static_cast<std::size_t>(threads), [](std::size_t, std::size_t, int) {});
  largest_team_led = threads;
}

void ThreadTeam::share(std::size_t count, StepBody body) {
#ifdef _OPENMP
  if (count <= 1 || pool_is_lost) return body(0, count, 0);
#pragma omp parallel num_threads(threads_)
  {
    // Inside another parallel region OpenMP may grant fewer threads than were asked for.
    const auto granted = static_cast<std::size_t>(omp_get_num_threads());
    const auto thread = static_cast<std::size_t>(omp_get_thread_num());
    const std::size_t begin = count * thread / granted;
    const std::size_t end = count * (thread + 1) / granted;
    if (begin < end) body(begin, end, static_cast<int>(thread));
  }
#else
  body(0, count, 0);
#endif
}

}  // namespace prismfft::detail
