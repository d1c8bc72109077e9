// `ulimit -v` for part of a test.
#pragma once

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <fstream>
#include <memory>
#include <new>

namespace prismfft::plan_test {

#ifdef PRISMFFT_SANITIZE
inline constexpr bool kCanCapMemory = false;  // a sanitizer ends the program when mmap fails
#else
inline constexpr bool kCanCapMemory = true;
#endif

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20;

/// Lets the process map only `room` bytes more than it has now.
class MemoryCap {
 public:
  explicit MemoryCap(std::size_t room) {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const std::size_t mapped = pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    getrlimit(RLIMIT_AS, &before_);
    // What earlier tests freed is still mapped, and would be room too.
    lower_to(mapped + kMebibyte / 2);
    if (holds()) take_free_heap();
    lower_to(mapped + room);
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }
  MemoryCap(const MemoryCap&) = delete;
  MemoryCap& operator=(const MemoryCap&) = delete;

  /// An emulator such as qemu-user accepts the limit and ignores it.
  bool holds() const {
    rlimit now{};
    return getrlimit(RLIMIT_AS, &now) == 0 && now.rlim_cur == bytes_;
  }
  std::size_t bytes() const { return bytes_; }

 private:
  struct Block {
    std::unique_ptr<Block> next;
    std::array<std::byte, kMebibyte> untouched;
  };

  void lower_to(std::size_t bytes) {
    bytes_ = bytes;
    const rlimit lowered{bytes_, before_.rlim_max};
    setrlimit(RLIMIT_AS, &lowered);
  }

  void take_free_heap() {
    while (auto* block = new (std::nothrow) Block) {
      block->next = std::move(taken_);
      taken_.reset(block);
    }
  }

  std::size_t bytes_ = 0;
  rlimit before_{};
  std::unique_ptr<Block> taken_;
};

/// Address space that the rest of a program holds. It takes no real memory.
class Ballast {
 public:
  explicit Ballast(std::size_t bytes)
      : bytes_(bytes),
        start_(mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {}
  ~Ballast() { munmap(start_, bytes_); }
  Ballast(const Ballast&) = delete;
  Ballast& operator=(const Ballast&) = delete;

 private:
  std::size_t bytes_;
  void* start_;
};

}  // namespace prismfft::plan_test
