#include "batch/transform/array_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "io/arrays/csv_array.hpp"
#include "io/arrays/hdf5_array.hpp"
#include "io/arrays/npy_header.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::batch {
namespace {

/// An existing file, opened to write a part of it. Errors name `target`.
class PartWriter {
 public:
  PartWriter(const std::string& path, const std::filesystem::path& target)
      : target_(target), descriptor_(open(path.c_str(), O_WRONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail(errno == ENOENT ? " (all ranks must see the same folder)" : "");
  }
  ~PartWriter() { close(descriptor_); }
  PartWriter(const PartWriter&) = delete;
  PartWriter& operator=(const PartWriter&) = delete;

  void write(std::size_t offset, std::span<const std::byte> bytes) const {
    while (!bytes.empty()) {
      const ssize_t written =
          pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
      if (written < 0 && errno != EINTR) fail();
      if (written <= 0) continue;
      bytes = bytes.subspan(static_cast<std::size_t>(written));
      offset += static_cast<std::size_t>(written);
    }
  }

  /// Returns once the bytes have reached the file system.
  void flush() const {
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
  }

 private:
  [[noreturn]] void fail(const char* hint = "") const {
    const std::string reason = std::generic_category().message(errno);
    throw std::runtime_error(fmt::format("cannot write {}: {}{}", target_.string(), reason, hint));
  }

  const std::filesystem::path& target_;
  int descriptor_;
};

/// Shows `visit` the bytes that stand for `own` in the file. Text is made a block at a time, since
/// the whole of it would take several times the memory of the values.
template <typename Visit>
void for_each_output_block(io::ArrayFormat format, const io::ArrayInfo& info, std::size_t first,
                           io::Scalars own, const Visit& visit) {
  constexpr std::size_t kScalarsAtOnce = 1 << 14;
  const std::size_t parts = info.is_complex() ? 2 : 1;
  const auto walk = [&](auto scalars) {
    if (format != io::ArrayFormat::csv) return visit(std::as_bytes(scalars));
    for (std::size_t at = 0; at < scalars.size(); at += kScalarsAtOnce) {
      const auto block = scalars.subspan(at, std::min(kScalarsAtOnce, scalars.size() - at));
      const std::string text = io::csv_array_rows(info, first + at / parts, block);
      visit(std::as_bytes(std::span(text)));
    }
  };
  std::visit(walk, own);
}

}  // namespace

void require_writable_format(const std::filesystem::path& path) {
  if (io::array_format_of(path) == io::ArrayFormat::other) {
    throw std::invalid_argument(path.string() +
                                ": the output's name must end in .npy, .h5 or .csv");
  }
}

ArrayWriter::ArrayWriter(MPI_Comm comm, std::filesystem::path target, io::ArrayInfo info)
    : comm_(comm), target_(std::move(target)), info_(std::move(info)) {
  if (comm != MPI_COMM_NULL) MPI_Comm_rank(comm, &rank_);
  parallel::agree(comm, [&] {
    if (rank_ == 0) data_offset_ = start_file();
  });
  temporary_ = parallel::broadcast_bytes(comm, temporary_);
  data_offset_ = parallel::gather_counts(comm, data_offset_).front();
}

std::size_t ArrayWriter::start_file() {
  file_.emplace(target_);
  temporary_ = std::filesystem::absolute(file_->temporary_path()).string();
  const io::ArrayFormat format = io::array_format_of(target_);
  if (format == io::ArrayFormat::hdf5) {
    // HDF5 does not recover from a failed write, so a full disk or a limit on the file's size must
    // show before it starts.
    constexpr std::size_t kMetadataBytes = std::size_t{1} << 14;
    file_->write(std::string(kMetadataBytes, '\0'));
    std::error_code error;
    std::filesystem::resize_file(temporary_, kMetadataBytes + info_.values() * info_.value_bytes(),
                                 error);
    if (error) {
      throw std::runtime_error(
          fmt::format("cannot write {}: {}", target_.string(), error.message()));
    }
    return io::lay_out_hdf5_array(temporary_, info_);
  }
  const std::string header =
      format == io::ArrayFormat::npy ? io::npy_header_for(info_) : io::csv_array_header(info_);
  file_->write(header);
  return header.size();
}

void ArrayWriter::finish(std::size_t first, io::Scalars own) {
  const io::ArrayFormat format = io::array_format_of(target_);
  const std::size_t own_bytes = std::visit([](auto scalars) { return scalars.size_bytes(); }, own);
  // A part's length in the file matters only to the parts after it.
  std::size_t length = 0;
  parallel::agree(comm_, [&] {
    if (first + own_bytes / info_.value_bytes() == info_.values()) return;
    for_each_output_block(format, info_, first, own, [&](auto bytes) { length += bytes.size(); });
  });
  const std::vector<std::size_t> lengths = parallel::gather_counts(comm_, length);
  std::size_t offset = std::accumulate(lengths.begin(), lengths.begin() + rank_, data_offset_);
  parallel::agree(comm_, [&] {
    if (own_bytes == 0) return;
    const PartWriter part(temporary_, target_);
    for_each_output_block(format, info_, first, own, [&](std::span<const std::byte> bytes) {
      part.write(offset, bytes);
      offset += bytes.size();
    });
    part.flush();
  });
  parallel::agree(comm_, [&] {
    if (file_) file_->commit();
  });
}

}  // namespace prismfft::batch
