// Finds the files of a batch.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "batch/engine/made_files.hpp"

namespace prismfft::batch {

inline constexpr std::size_t kMostBatchFiles = 1'000'000;

/// A file counts as the same, on another node or in a later run, while this is unchanged.
struct FileStamp {
  std::uint64_t bytes = 0;
  std::uint64_t modified = 0;  ///< nanoseconds

  bool operator==(const FileStamp&) const = default;
};

/// Empty unless `path` is a regular file.
std::optional<FileStamp> stamp_of(const std::string& path);

struct ListedFile {
  std::string name;
  std::string relative_name;
  FileStamp stamp{};
  std::string error{};  ///< why it cannot be read, if that is already known
};

class Listing {
 public:
  using Warn = std::function<void(const std::string&)>;

  /// Walks each folder once, however many links lead to it. It passes over hidden entries, other
  /// extensions, and what an earlier run has left in a subfolder for `made`. Throws if there is no
  /// file or more than `most_files`, or if one of `made` is an input or has no place to be written.
  Listing(const std::vector<std::string>& paths, std::vector<std::string> extensions,
          std::vector<MadeFiles> made, Warn warn, std::size_t most_files = kMostBatchFiles);

  /// In the byte order of their names.
  const std::vector<ListedFile>& files() const { return files_; }
  /// Throws std::runtime_error if none can be opened, so that a mistyped name replaces no output.
  void require_readable_file() const;
  /// Throws std::invalid_argument if `output` is one of the files, by any name.
  void refuse_as_output(const std::string& output) const;

 private:
  using Identity = std::pair<std::uint64_t, std::uint64_t>;  ///< device and inode

  struct Folder {
    std::string name;
    std::string relative_name;
    bool holds_made_files = false;
  };

  void walk(const Folder& top);
  /// Adds the folder's files, and returns the folders in it.
  std::vector<Folder> read(const Folder& folder);
  bool is_wanted(const std::string& entry, const Folder& folder) const;
  void add_file(const std::string& name, const std::string& relative_name);
  void add(ListedFile file);
  void check_made_files(const MadeFiles& made) const;
  void warn_of_future_inputs(const std::vector<std::string>& paths) const;

  std::vector<std::string> extensions_;
  std::vector<MadeFiles> made_;
  Warn warn_;
  std::size_t most_files_;
  std::vector<Identity> identities_;
  std::vector<ListedFile> files_;
};

}  // namespace prismfft::batch
