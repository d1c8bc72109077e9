#include "harness/peers/fftw_library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <stdexcept>

#include "support/text.hpp"

namespace prismfft::harness {
namespace {

/// MKL loads its other files itself and for the whole process, so a second MKL would run the
/// first one's code.
void require_only_mkl(const std::string& path) {
  static const std::string first = path;
  if (path == first) return;
  throw std::invalid_argument(fmt::format(
      "'{}' cannot be loaded beside '{}'; measure each MKL in a sweep of its own", path, first));
}

bool is_mkl_kernel_file(std::string_view name) {
  return name.starts_with("libmkl_def") || name.starts_with("libmkl_mc") ||
         name.starts_with("libmkl_avx");
}

}  // namespace

const std::vector<std::string>& system_fftw_files() {
  static const std::vector<std::string> files = [] {
    std::vector<std::string> found;
    for (const char* name : {"libfftw3.so.3", "libfftw3f.so.3"}) {
      try {
        found.push_back(SharedObject(name).path());
      } catch (const std::invalid_argument&) {
        continue;  // the cases that need it say so
      }
    }
    return found;
  }();
  return files;
}

FftwLibrary& FftwLibrary::of(const std::vector<std::string>& files, bool single) {
  static std::map<std::pair<std::vector<std::string>, bool>, FftwLibrary> libraries;
  const auto known = libraries.find({files, single});
  if (known != libraries.end()) return known->second;
  // Once another build is loaded, the loader gives that one for FFTW's soname.
  system_fftw_files();
  return libraries.emplace(std::pair(files, single), FftwLibrary(files, single)).first->second;
}

FftwLibrary::FftwLibrary(const std::vector<std::string>& files, bool single) : single_(single) {
  for (const std::string& file : files) add_file(file);
  const std::string execute = prefixed("execute");
  const auto planner = std::ranges::find_if(
      files_, [&](const SharedObject& file) { return file.own_symbol(execute) != nullptr; });
  if (planner == files_.end()) {
    std::vector<std::string> paths;
    paths.reserve(files_.size());
    for (const SharedObject& file : files_) paths.push_back(file.path());
    throw std::invalid_argument(
        fmt::format("{} is not defined in '{}'", execute, support::joined(paths, "' or '")));
  }
  std::rotate(files_.begin(), planner, planner + 1);
  for (const std::string_view suffix : {"_omp", "_threads"}) {
    if (!has("plan_with_nthreads")) add_companion(suffix);
  }
  bind_files_together();
  set_up_mkl();
  if (has("init_threads") && function<int()>("init_threads")() == 0) {
    throw std::invalid_argument(fmt::format("'{}' cannot start its threads", path()));
  }
}

std::string FftwLibrary::prefixed(std::string_view name) const {
  return fmt::format("fftw{}_{}", single_ ? "f" : "", name);
}

void* FftwLibrary::find(const std::string& symbol) const {
  for (const SharedObject& file : files_) {
    if (void* found = file.own_symbol(symbol)) return found;
  }
  return nullptr;
}

void FftwLibrary::require(std::string_view name) const {
  if (has(name)) return;
  throw std::invalid_argument(fmt::format("{} is not defined in '{}'", prefixed(name), path()));
}

void FftwLibrary::add_file(const std::string& file) {
  try {
    files_.emplace_back(file);
  } catch (const std::invalid_argument&) {
    // The build that has taken the planner's soname may lack symbols that this one has.
    for (const SharedObject& earlier : files_) earlier.share_symbols();
    files_.emplace_back(file);
  }
}

void FftwLibrary::add_companion(std::string_view suffix) {
  std::filesystem::path companion = path();
  std::string name = companion.filename().string();
  name.insert(std::min(name.find(".so"), name.size()), suffix);
  if (std::filesystem::exists(companion.replace_filename(name))) add_file(companion);
}

void FftwLibrary::bind_files_together() const {
  for (const SharedObject& file : files_) {
    file.rebind(prefixed(""), [&](const std::string& symbol) { return find(symbol); });
  }
}

void FftwLibrary::set_up_mkl() const {
  void* set_layer = find("MKL_Set_Threading_Layer");
  void* set_dynamic = find("MKL_Set_Dynamic");
  if (set_layer == nullptr || set_dynamic == nullptr) return;
  require_only_mkl(path());
  // GNU threading shares the OpenMP threads that our plans and FFTW use.
  constexpr int kGnuThreading = 3;
  reinterpret_cast<int (*)(int)>(set_layer)(kGnuThreading);
  // Otherwise it may take fewer threads than a case names, as it does under MPI.
  reinterpret_cast<void (*)(int)>(set_dynamic)(0);
}

std::string FftwLibrary::version() const {
  if (void* describe = find("MKL_Get_Version_String")) {
    std::array<char, 256> text{};
    reinterpret_cast<void (*)(char*, int)>(describe)(text.data(), text.size() - 1);
    return std::string(support::trim_blanks(text.data()));
  }
  const void* stated = find(prefixed("version"));
  return stated != nullptr ? static_cast<const char*>(stated) : "unknown";
}

std::string FftwLibrary::kernels() const {
  return find("MKL_Get_Version_String") != nullptr ? find_loaded_file(is_mkl_kernel_file) : "";
}

void FftwLibrary::require_threads() const {
  if (has("plan_with_nthreads")) return;
  throw std::invalid_argument(
      fmt::format("{} was not found in or beside '{}', so it has no threads",
                  prefixed("plan_with_nthreads"), path()));
}

void FftwLibrary::use_threads(int threads) const {
  if (has("plan_with_nthreads")) function<void(int)>("plan_with_nthreads")(threads);
  if (void* set = find("MKL_Set_Num_Threads")) reinterpret_cast<void (*)(int)>(set)(threads);
}

void FftwLibrary::require_mpi() {
  if (!has("mpi_init")) {
    add_companion("_mpi");
    bind_files_together();
  }
  const auto file = std::ranges::find_if(files_, [&](const SharedObject& one) {
    return one.own_symbol(prefixed("mpi_init")) != nullptr;
  });
  if (file == files_.end()) {
    throw std::invalid_argument(
        fmt::format("FFTW-MPI was not found in or beside '{}' (Debian: libfftw3-mpi3)", path()));
  }
  // One that was built for another MPI would crash on our communicators.
  if (file->reachable_symbol("PMPI_Comm_dup") != dlsym(RTLD_DEFAULT, "PMPI_Comm_dup")) {
    throw std::invalid_argument(
        fmt::format("FFTW-MPI was not found for this MPI; '{}' is for another", file->path()));
  }
}

void FftwLibrary::start_mpi() {
  require_mpi();
  function<void()>("mpi_init")();
  started_mpi_ = true;
}

}  // namespace prismfft::harness
