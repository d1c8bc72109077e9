// Rank 0 appends each file's records here as they arrive. That is what a resumed run starts from,
// and it keeps the records out of memory until they are printed.
//
// Version 1 is the line "prismfft batch journal 1", then frames: a length, a checksum and a body.
// The first body is the job's name and settings, and each other is one file's result, or a part of
// its records that the result will point to.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/engine/job.hpp"
#include "batch/engine/listing.hpp"
#include "batch/engine/open_file.hpp"

namespace prismfft::batch {

class Journal {
 public:
  /// An empty `path` is a temporary file. Refuses a file that is not a journal, or is in use.
  Journal(const std::string& path, const BatchJob& job, std::size_t files);

  /// Drops what an earlier run left.
  void restart();
  /// Keeps the results of files that succeeded, are unchanged and still have their attachments. If
  /// the journal is of no use, or only part of it is, it returns a warning that says why.
  std::optional<std::string> resume(const std::vector<ListedFile>& files);

  bool has(std::size_t index) const { return offsets_[index] != 0; }
  /// `records` are in the wire encoding, without the field `file`. Parts count only once add() has
  /// followed them with a success.
  void add_part(std::size_t index, std::string_view records);
  void add(std::size_t index, const ListedFile& file, bool failed,
           const std::vector<std::string>& attachments, std::string_view records);
  void for_each(const std::function<void(const support::Record&)>& visit) const;

 private:
  /// Empty if the frame is torn or damaged.
  std::optional<std::string> body_at(std::uint64_t offset) const;
  std::string sound_body_at(std::uint64_t offset) const;
  void append(std::string_view body);

  std::string path_;
  std::string identity_;
  std::unique_ptr<OpenFile> file_;
  std::uint64_t end_ = 0;
  std::vector<std::uint64_t> offsets_;                       ///< of each file's result, or 0
  std::map<std::size_t, std::vector<std::uint64_t>> parts_;  ///< of the files under way
};

}  // namespace prismfft::batch
