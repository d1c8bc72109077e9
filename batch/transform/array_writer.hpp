// Writes one array file from the parts that the ranks hold. Each rank puts its own part in its
// place in a hidden file, which takes the target's name only when all have succeeded.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "io/arrays/array_info.hpp"
#include "support/output_file.hpp"

namespace prismfft::batch {

/// Throws std::invalid_argument unless the name ends in that of a format that can be written.
void require_writable_format(const std::filesystem::path& path);

/// Both calls are collective, and fail on all ranks or none. MPI_COMM_NULL is one process.
class ArrayWriter {
 public:
  /// Starts the file, so that a target that cannot be written is found before any work.
  ArrayWriter(MPI_Comm comm, std::filesystem::path target, io::ArrayInfo info);

  /// `own` holds the values from the flat index `first` on. Parts lie in the order of the ranks.
  void finish(std::size_t first, io::Scalars own);

 private:
  std::size_t start_file();

  MPI_Comm comm_;
  int rank_ = 0;
  std::filesystem::path target_;
  io::ArrayInfo info_;
  std::optional<support::OutputFile> file_;  ///< on rank 0
  std::string temporary_;
  std::size_t data_offset_ = 0;
};

}  // namespace prismfft::batch
