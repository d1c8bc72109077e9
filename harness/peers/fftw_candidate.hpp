// A case on a library with FFTW's interface. It runs as it is fastest: the inverse is unscaled, and
// a real inverse may overwrite its input.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "harness/measure/candidate.hpp"
#include "harness/peers/fftw_library.hpp"

namespace prismfft::harness {

struct FftwPlanning {
  bool measures = true;         ///< FFTW_MEASURE, or else FFTW_ESTIMATE
  std::string wisdom_prefix{};  ///< of its files in PRISMFFT_FFTW_WISDOM

  unsigned flags() const { return measures ? 0 : 1U << 6; }
};

inline int fftw_sign(const Signal& signal) { return signal.inverse() ? 1 : -1; }

class FftwCandidate : public Candidate {
 public:
  void run() override { execute_(plan_.get()); }
  void resume() override { library_.use_threads(threads_); }

 protected:
  FftwCandidate(const FftwLibrary& library, const Case& what);

  /// Keeps what `planner` gives, within the case's time limit and with any stored wisdom. Throws
  /// std::invalid_argument if that is null.
  void make_plan(const Trial& trial, const FftwPlanning& planning,
                 const std::function<void*()>& planner);

  const FftwLibrary& library_;
  std::unique_ptr<void, void (*)(void*)> plan_;

 private:
  std::filesystem::path recall_wisdom(const FftwPlanning& planning);

  void (*execute_)(void*);
  int threads_;
};

/// The `require` functions throw std::invalid_argument for a case that the library cannot do.
void require_guru_fit(const FftwLibrary& library, const Case& what);
std::unique_ptr<Candidate> make_guru_candidate(const FftwLibrary& library,
                                               const FftwPlanning& planning, const Setup& setup);

void require_fftw_mpi_fit(FftwLibrary& library, const Case& what);
std::unique_ptr<Candidate> make_fftw_mpi_candidate(FftwLibrary& library,
                                                   const FftwPlanning& planning,
                                                   const Setup& setup);

}  // namespace prismfft::harness
