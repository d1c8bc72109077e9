// Stored results, sorted into the form in which the selector can answer in microseconds.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/selector/track.hpp"
#include "harness/selector/track_index.hpp"
#include "harness/selector/work.hpp"
#include "harness/store/run.hpp"

namespace prismfft::harness::selection {

/// Uses cases from a matching platform that were neither oversubscribed nor slowed. Where a case
/// was measured twice, the later result counts.
class Evidence {
 public:
  Evidence(std::span<const Run> runs, const support::Record& platform);
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;

  struct Match {
    std::span<const TrackBound> bounds{};
    /// Whether a track's result at the work's size is one of this very work.
    bool is_exact = false;
  };
  /// The work's own results, or else those of the nearest problem like it, or else the same of
  /// forward transforms.
  Match match(const Work& work) const;

  /// What one of our algorithms has a time for, by type, with lines first and in rising size.
  std::vector<Work> measured_work() const;
  /// FFTW's best time within the query's limits, to set beside a choice on `processors`. Absent if
  /// FFTW was never given as many, since that race would not be fair.
  Figure fftw_seconds(const Query& query, int processors) const;

  /// One message for each other platform among the runs, if none matched.
  const std::vector<std::string>& mismatches() const { return mismatches_; }

 private:
  /// Lines of all lengths are one family. Any other problem is one by itself, and is like those
  /// whose keys differ from its own only in `shape`.
  struct FamilyKey {
    DataType type;
    Kind kind;
    std::size_t rank;
    std::vector<int> axes;
    bool inverse;
    Algorithm standard = Algorithm::automatic;
    std::vector<std::size_t> shape{};

    bool operator<(const FamilyKey& other) const;
  };

  struct PeerTime {
    int threads;
    int ranks;
    double seconds;
  };

  struct Family {
    std::vector<Track> tracks;
    TrackIndex index;
    std::map<std::size_t, std::vector<PeerTime>> fftw;
  };

  static FamilyKey family_key(const Problem& problem, bool inverse);
  void note_fftw(const Result& result);
  const Family* nearest_family(const Problem& problem, bool inverse) const;

  std::vector<std::string> run_ids_;
  std::map<FamilyKey, Family> families_;
  std::vector<std::string> mismatches_;
};

}  // namespace prismfft::harness::selection
