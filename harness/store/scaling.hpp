// Speed-up, efficiency and the Karp-Flatt serial fraction against a named baseline.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "harness/store/run.hpp"

namespace prismfft::harness {

struct Scaling {
  Figure speedup{};
  Figure efficiency{};       ///< speed-up over ranks x threads
  Figure serial_fraction{};  ///< Karp-Flatt; absent on one processor
};

/// Finds each case's baseline: in its own run if that has one, or else in the series that it
/// belongs to, or else in the latest run on a matching platform. The runs must outlive this.
class Baselines {
 public:
  /// `name` is "sequential" (the case's own algorithm on one processor), "best" (the fastest of
  /// ours on one processor), or an algorithm or peer. An analysis is always set against itself.
  /// Throws std::invalid_argument, with the valid names, if the runs have no such baseline.
  Baselines(std::span<const Run> runs, std::string_view name);

  /// The same work on one processor. A `dft` line in distributed mode is not the same work as a
  /// sequential `dft`, and has no figures against it.
  Scaling strong(const Run& run, const Result& result) const;
  /// One processor's share of the points, transforms or files, on one processor. Time is weighed
  /// by work, since N points are more than P times the work of N/P.
  Scaling weak(const Run& run, const Result& result) const;

 private:
  struct Entry {
    const Run* run;
    const Result* result;
  };

  std::string key_for(const Run& run, const Case& measured, std::string_view variant,
                      const std::string& work) const;
  std::span<const Entry> nearest_entries(const Run& run, const std::string& key) const;
  const Result* find(const Run& run, const Case& measured, const std::string& work) const;

  std::string name_;
  std::unordered_map<std::string, std::vector<Entry>> entries_;  ///< in the order of the runs
  std::unordered_map<std::string, std::vector<const Run*>> series_;
  std::unordered_map<const Run*, std::size_t> platforms_;
};

}  // namespace prismfft::harness
