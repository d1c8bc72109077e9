#include "parallel/modes/window.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>
#include <stdexcept>

#include "fft/plan/aligned.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"

namespace prismfft::parallel {
namespace {

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::string window_folder() {
  const char* chosen = std::getenv("OMPI_MCA_osc_sm_backing_directory");
  return chosen != nullptr ? chosen : "/dev/shm";
}

[[noreturn]] void throw_no_room(std::size_t bytes, const std::string& room) {
  throw std::length_error(fmt::format(
      "shared mode needs a window of {:.1f} MB, but {} has {}; make it larger (docker run "
      "--shm-size), or use scatter or distributed mode",
      static_cast<double>(bytes) / 1e6, window_folder(), room));
}

void require_room(std::size_t bytes) {
  struct statvfs space {};
  // A tmpfs without a limit reports no blocks at all.
  if (statvfs(window_folder().c_str(), &space) != 0 || space.f_blocks == 0) return;
  const double free_bytes =
      static_cast<double>(space.f_bavail) * static_cast<double>(space.f_frsize);
  // Open MPI wants a twentieth to spare, and its own messages take pages from the same place.
  if (static_cast<double>(bytes) * 1.05 + 1e6 > free_bytes) {
    throw_no_room(bytes, fmt::format("{:.1f} MB free", free_bytes / 1e6));
  }
}

// Every rank maps the whole window, and MPI ends the job if one of them cannot.
void require_address_space(std::size_t bytes) {
  constexpr std::size_t kSpareBytes = 4 << 20;
  void* trial = mmap(nullptr, bytes + kSpareBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (trial == MAP_FAILED) throw std::bad_alloc();
  munmap(trial, bytes + kSpareBytes);
}

// Takes the pages now, before another job can, in a way that fails with an error and not a signal.
void claim_pages(std::byte* memory, std::size_t bytes, std::size_t window_bytes) {
#ifdef MADV_POPULATE_WRITE
  if (madvise(memory, bytes, MADV_POPULATE_WRITE) != 0 && (errno == EFAULT || errno == ENOMEM)) {
    throw_no_room(window_bytes, "run out of space");
  }
#endif
}

}  // namespace

Window::Window(MPI_Comm comm, std::size_t bytes)
    : exceptions_at_start_(std::uncaught_exceptions()) {
  const int on_this_node = size_of(Communicator::node(comm).get());
  const bool leads = rank_in(comm) == 0;
  agree(comm, [&] {
    if (on_this_node != size_of(comm)) {
      throw std::invalid_argument(fmt::format(
          "shared mode needs all {} ranks on one node, but this node has {} of them; use scatter "
          "or distributed mode",
          size_of(comm), on_this_node));
    }
    if (leads) require_room(bytes);
    require_address_space(bytes);
  });

  void* base = nullptr;
  MPI_Aint size = leads ? static_cast<MPI_Aint>(bytes + page_bytes()) : 0;
  int unit = 1;
  MPI_Win_allocate_shared(size, unit, MPI_INFO_NULL, comm, &base, &window_);
  MPI_Win_shared_query(window_, 0, &size, &unit, &base);
  try {
    // Mappings start on pages, so every rank rounds up to the same byte of the window.
    const std::uintptr_t start =
        detail::round_up(reinterpret_cast<std::uintptr_t>(base), page_bytes());
    claim(comm, reinterpret_cast<std::byte*>(start), bytes);
  } catch (...) {
    MPI_Win_free(&window_);
    throw;
  }
}

// Each rank is first to touch a slice, which spreads the window over the memory of all sockets.
void Window::claim(MPI_Comm comm, std::byte* memory, std::size_t bytes) {
  const int rank = rank_in(comm);
  const auto slice_start = [&](int of) {
    return of == size_of(comm) ? bytes : bytes * of / size_of(comm) / page_bytes() * page_bytes();
  };
  agree(comm, [&] {
    data_ = view_.emplace(memory, bytes).data();
    const std::size_t slice_bytes = slice_start(rank + 1) - slice_start(rank);
    claim_pages(data_ + slice_start(rank), slice_bytes, bytes);
    std::memset(data_ + slice_start(rank), 0, slice_bytes);
  });
  // One rank joins the pages, and then the others have only to map them.
  agree(comm, [&] {
    if (rank == 0) view_->use_huge_pages();
  });
  agree(comm, [&] {
    if (rank != 0) view_->use_huge_pages();
    claim_pages(data_, bytes, bytes);
  });
}

Window::~Window() {
  // Freeing waits for every rank, and a rank that is failing alone must not wait for the others.
  if (std::uncaught_exceptions() > exceptions_at_start_ || !mpi_is_running()) return;
  MPI_Win_free(&window_);
}

}  // namespace prismfft::parallel
