// What recordings are known to hold: from a labels.csv, or from names such as tru_1_+A4~.raw.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "prismfft/notes.hpp"

namespace prismfft::batch {

struct SoundLabel {
  std::vector<int> notes{};  ///< rising; a unison lists its note twice
  std::optional<Tuning> tuning{};
  std::optional<int> root{};
  std::string quality{};
  std::map<std::string, std::string> columns{};  ///< all that the label says, for grouping
  std::string place{};                           ///< its table and line

  bool is_single_note() const { return notes.size() == 1 && quality.empty(); }
};

/// Throws std::invalid_argument if `output` is a labels.csv that serves one of the files or
/// folders.
void refuse_overwriting_labels(const std::vector<std::string>& paths, const std::string& output);

/// May be used from many threads.
class LabelBook {
 public:
  /// From the nearest labels.csv in the file's folder or the two above, or else from its name.
  /// Throws std::runtime_error, naming the line, if that labels.csv is faulty.
  std::optional<SoundLabel> find(const std::filesystem::path& file);
  /// Of the tables read so far: a guessed encoding, and rows for files that are not there.
  std::vector<std::string> warnings();

 private:
  struct FolderLabels {
    std::map<std::filesystem::path, SoundLabel> by_file;
    std::string fault;  ///< kept, so that a faulty table is not read again for each file
  };

  const FolderLabels& labels_in(const std::filesystem::path& folder);
  std::mutex mutex_;
  std::map<std::filesystem::path, FolderLabels> folders_;
  std::vector<std::string> warnings_;
};

}  // namespace prismfft::batch
