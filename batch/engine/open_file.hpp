// A file that is read and written by position. Errors are std::system_error naming it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace prismfft::batch {

class OpenFile {
 public:
  /// `flags` as for open(2).
  OpenFile(const std::string& path, int flags);
  /// A file without a name under TMPDIR, so nothing is left behind even after a kill.
  OpenFile();
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  /// A path by which this process can open the file again.
  std::string reopening_path() const;
  std::uint64_t size() const;
  /// Fewer bytes only at the end of the file.
  std::string read(std::uint64_t offset, std::size_t bytes) const;
  void write(std::uint64_t offset, std::string_view bytes);
  void truncate(std::uint64_t size);
  /// False only if another process holds the lock; a file system without locks gives true.
  bool try_lock();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::string name_;
  int descriptor_ = -1;
};

}  // namespace prismfft::batch
