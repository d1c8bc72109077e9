#include "harness/peers/peers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "harness/peers/fftw_candidate.hpp"
#include "parallel/runtime/agreement.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

using FileFinder = std::function<std::vector<std::string>()>;

std::vector<std::string> find_fftw() {
  if (!system_fftw_files().empty()) return system_fftw_files();
  throw std::invalid_argument(
      "libfftw3.so.3 was not found; install libfftw3-double3 and libfftw3-single3, or add its "
      "folder to LD_LIBRARY_PATH");
}

std::vector<std::string> find_mkl() {
  std::vector<std::string> folders;
  for (const char* variable : {"MKLROOT", "VIRTUAL_ENV", "CONDA_PREFIX"}) {
    const char* root = std::getenv(variable);
    if (root == nullptr || *root == '\0') continue;
    for (const char* folder : {"/lib/", "/lib/intel64/"})
      folders.push_back(root + std::string(folder));
  }
  folders.emplace_back();
  for (const std::string& folder : folders) {
    for (const char* name : {"libmkl_rt.so", "libmkl_rt.so.3", "libmkl_rt.so.2"}) {
      try {
        return {SharedObject(folder + name).path()};
      } catch (const std::invalid_argument&) {
        if (!folder.empty() && std::filesystem::exists(folder + name)) throw;
      }
    }
  }
  throw std::invalid_argument(
      "libmkl_rt was not found; pip install mkl, and set MKLROOT to the folder above its lib/");
}

/// A library may lack one precision, but not both.
support::Record describe_library(const std::string& fact, const std::vector<std::string>& files) {
  std::vector<std::string> versions;
  std::vector<std::string> paths;
  const auto note = [](std::vector<std::string>& texts, const std::string& text) {
    if (texts.empty() || texts.back() != text) texts.push_back(text);
  };
  std::string first_refusal;
  for (const bool single : {false, true}) {
    try {
      const FftwLibrary& library = FftwLibrary::of(files, single);
      library.require("destroy_plan");
      note(versions, library.version());
      note(paths, library.path());
    } catch (const std::invalid_argument& refusal) {
      if (!first_refusal.empty()) throw std::invalid_argument(first_refusal);
      first_refusal = refusal.what();
    }
  }
  return {{fact, support::joined(versions)}, {fact + "_path", support::joined(paths)}};
}

void require_library_fit(FftwLibrary& library, const Case& what) {
  if (!what.slowdowns.empty()) throw std::invalid_argument("a peer's ranks cannot be slowed");
  if (what.threads > 1) library.require_threads();
  if (what.mode == Mode::distributed) return require_fftw_mpi_fit(library, what);
  if (what.algorithm == "fftw-mpi")
    throw std::invalid_argument("fftw-mpi runs in mode distributed");
  if (uses_ranks(what.mode)) {
    throw std::invalid_argument("a peer runs in modes sequential, openmp and distributed");
  }
  require_guru_fit(library, what);
}

Peer fftw_interface_peer(const std::string& name, const std::string& fact, const FileFinder& files,
                         const FftwPlanning& planning) {
  const auto fitting_library = [files](const Case& what) {
    FftwLibrary& library = FftwLibrary::of(files(), is_single_precision(what.problem.type));
    require_library_fit(library, what);
    return &library;
  };
  const auto make = [fitting_library, planning](const Setup& setup) {
    FftwLibrary* library = nullptr;
    // Another node may lack the files.
    parallel::agree(setup.comm, [&] { library = fitting_library(setup.trial.what); });
    return setup.trial.what.mode == Mode::distributed
               ? make_fftw_mpi_candidate(*library, planning, setup)
               : make_guru_candidate(*library, planning, setup);
  };
  return {name, [fact, files] { return describe_library(fact, files()); }, make, fitting_library};
}

}  // namespace

std::vector<Peer> built_in_peers() {
  return {fftw_interface_peer("fftw", "fftw", find_fftw, {}),
          fftw_interface_peer("fftw-estimate", "fftw", find_fftw, {.measures = false}),
          fftw_interface_peer("fftw-mpi", "fftw", find_fftw, {}),
          fftw_interface_peer("mkl", "mkl", find_mkl, {.wisdom_prefix = "mkl-"})};
}

Peer peer_of(const Library& library) {
  return fftw_interface_peer(library.name, "library_" + library.name,
                             [files = library.files] { return files; },
                             {.wisdom_prefix = library.name + "-"});
}

Peer peer_for(const Trial& trial, std::span<const Peer> peers) {
  if (!trial.library_files.empty()) return peer_of({trial.what.algorithm, trial.library_files});
  const auto peer = std::ranges::find(peers, trial.what.algorithm, &Peer::name);
  if (peer == peers.end()) throw std::invalid_argument("this build has no " + trial.what.algorithm);
  return *peer;
}

}  // namespace prismfft::harness
