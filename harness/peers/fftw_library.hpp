// A library that exports FFTW 3's interface, as FFTW, MKL, AOCL and ArmPL do. It is loaded at run
// time, so the build needs none of them and links no GPL code.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/peers/shared_object.hpp"

namespace prismfft::harness {

/// One precision of a library. Whatever throws, throws std::invalid_argument with the cause.
class FftwLibrary {
 public:
  /// From whichever of `files` has that precision. Each is set up once in a process.
  static FftwLibrary& of(const std::vector<std::string>& files, bool single);

  bool single() const { return single_; }
  /// The file that holds the planner.
  const std::string& path() const { return files_.front().path(); }
  /// As the library states it.
  std::string version() const;
  /// The file of kernels that MKL has chosen; empty for any other library.
  std::string kernels() const;

  /// Names leave out "fftw_" or "fftwf_".
  bool has(std::string_view name) const { return find(prefixed(name)) != nullptr; }
  void require(std::string_view name) const;
  template <typename Function>
  Function* function(std::string_view name) const {
    require(name);
    return reinterpret_cast<Function*>(find(prefixed(name)));
  }

  void require_threads() const;
  /// For the plans and calls that follow.
  void use_threads(int threads) const;

  /// Loads FFTW-MPI from beside the planner's file, unless it was named.
  void require_mpi();
  /// Once MPI is running. It adds solvers, so wisdom from before no longer fits.
  void start_mpi();
  bool has_started_mpi() const { return started_mpi_; }

 private:
  FftwLibrary(const std::vector<std::string>& files, bool single);

  std::string prefixed(std::string_view name) const;
  void* find(const std::string& symbol) const;
  void add_file(const std::string& file);
  void add_companion(std::string_view suffix);
  void bind_files_together() const;
  void set_up_mkl() const;

  std::vector<SharedObject> files_;
  bool single_;
  bool started_mpi_ = false;
};

/// The files of the FFTW on the loader's path; none if there is none.
const std::vector<std::string>& system_fftw_files();

}  // namespace prismfft::harness
