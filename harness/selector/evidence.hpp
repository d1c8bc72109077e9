// Stored results, sorted into the form in which the selector can answer in microseconds.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/selector/cost_model.hpp"
#include "harness/selector/rivalry.hpp"
#include "harness/selector/track_index.hpp"
#include "harness/store/run.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness::selection {

/// One way to run a transform of any size.
struct Arrangement {
  PlanOptions options{};
  Mode mode = Mode::sequential;
  int ranks = 1;
  Distribution distribution = Distribution::even;

  int processors() const { return ranks * options.threads; }
  bool operator==(const Arrangement&) const = default;
};

/// What a plan made with no options runs at this size.
Arrangement default_arrangement(std::size_t size);

/// The latest result for one arrangement and size.
struct Observation {
  std::size_t size = 0;
  Status status = Status::ok;
  Costs costs{};
  double seconds_low = 0;
  double seconds_high = 0;
  std::size_t samples = 0;
  Standing standing{};
  const std::string* run = nullptr;  ///< the id
};

struct Track {
  Arrangement arrangement;
  std::vector<Observation> observations{};  ///< in rising size
  CostModel model{};
  bool was_wrong = false;         ///< at some size, so it is trusted only where it was checked
  std::size_t too_slow_from = 0;  ///< 0 if it never ran out of time
};

/// Uses forward one-dimensional cases from a matching platform that were neither oversubscribed nor
/// slowed. Where a case was measured twice, the later result counts.
class Evidence {
 public:
  Evidence(std::span<const Run> runs, const support::Record& platform);
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;

  const TrackIndex& index(DataType type) const {
    return indexes_.at(static_cast<std::size_t>(type));
  }
  /// The sizes at which one of our algorithms has a time, in rising order.
  std::vector<std::size_t> measured_sizes(DataType type) const;
  /// FFTW's best time within the query's limits, to set beside a choice on `processors`. Absent if
  /// FFTW was never given as many, since that race would not be fair.
  Figure fftw_seconds(const Query& query, int processors) const;

  /// One message for each other platform among the runs, if none matched.
  const std::vector<std::string>& mismatches() const { return mismatches_; }

 private:
  struct PeerTime {
    int threads;
    int ranks;
    double seconds;
  };

  void note_fftw(const Result& result);

  std::vector<std::string> run_ids_;
  std::array<std::vector<Track>, 4> tracks_;
  std::array<TrackIndex, 4> indexes_;
  std::map<std::pair<DataType, std::size_t>, std::vector<PeerTime>> fftw_;
  std::vector<std::string> mismatches_;
};

}  // namespace prismfft::harness::selection
