// Something that can be timed: one of our plans, a peer's, or a batch analysis.
#pragma once

#include <mpi.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "harness/measure/buffers.hpp"
#include "harness/measure/signal.hpp"
#include "harness/store/result.hpp"
#include "harness/sweep/trial.hpp"
#include "prismfft/parallel.hpp"
#include "support/record.hpp"

namespace prismfft::harness {

/// Made and destroyed on every rank of a case. Making one throws std::invalid_argument or
/// std::length_error, on all of those ranks, for a case that it cannot do.
class Candidate {
 public:
  Candidate() = default;
  Candidate(const Candidate&) = delete;
  Candidate& operator=(const Candidate&) = delete;
  virtual ~Candidate() = default;

  /// The call that is timed. Collective.
  virtual void run() = 0;
  /// Comes before its calls, once others have run, for a library whose settings are global.
  virtual void resume() {}
  /// This rank's share and its time by kind, over the calls since this was last asked.
  virtual RankFigures take_activity() { return {}; }

  /// What is known once it is made, or for an analysis once it has run.
  struct Facts {
    Pieces input{};
    Pieces output{};
    bool unscaled_inverse = false;
    std::string ran{};
    std::string recipe{};
    Figure threads_used{};
    Figure plan_bytes{};  ///< left absent, it is measured on the heap
    Figure scratch_bytes{};
    Figure files{};
    Figure input_bytes{};
  };
  const Facts& facts() const { return facts_; }

 protected:
  /// For a candidate that holds all of both sides.
  void hold_whole(const Signal& signal, const Arrays& arrays) {
    facts_.input = {{arrays.in, 0, signal.input().count()}};
    facts_.output = {{arrays.out, 0, signal.output().count()}};
  }

  Facts facts_;
};

/// What a candidate is made from. `comm` has the case's ranks, and is MPI_COMM_NULL without MPI.
struct Setup {
  const Trial& trial;
  MPI_Comm comm;
  Buffers& buffers;
};

/// Another FFT library.
struct Peer {
  std::string name;
  /// Loads it, and gives its version and files as facts of the build. Throws
  /// std::invalid_argument, saying why, if it is not here.
  std::function<support::Record()> describe;
  std::function<std::unique_ptr<Candidate>(const Setup&)> make;
  /// Throws std::invalid_argument, saying why, for a case that the library does not do.
  std::function<void(const Case&)> require_fit = [](const Case&) {};
};

RankFigures figures_of(const RankActivity& activity);

std::unique_ptr<Candidate> make_own_candidate(const Setup& setup);
std::unique_ptr<Candidate> make_batch_candidate(const Setup& setup);

}  // namespace prismfft::harness
