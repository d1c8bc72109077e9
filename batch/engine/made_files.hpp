// Names the files of one kind that a batch makes from its inputs, such as plots or scores.
#pragma once

#include <filesystem>
#include <string>

namespace prismfft::batch {

struct MadeFiles {
  /// The input "b/1.wav" gives `folder`/b/1.wav`ending`.
  std::string folder;
  std::string ending;
  /// But the input of this name gives `sole_path`.
  std::string sole_input{};
  std::string sole_path{};

  /// The names are those of a BatchInput.
  std::string path_for(const std::string& name, const std::string& relative_name) const {
    if (name == sole_input) return sole_path;
    return std::filesystem::path(folder) / (relative_name + ending);
  }
};

}  // namespace prismfft::batch
