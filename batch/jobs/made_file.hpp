// Names a file that is made from each input of a batch, such as a plot or a score.
#pragma once

#include <string>
#include <vector>

#include "batch/engine/job.hpp"
#include "batch/engine/made_files.hpp"

namespace prismfft::batch {

class MadeFile {
 public:
  /// Not wanted.
  MadeFile() = default;
  /// Throws std::invalid_argument unless `target` ends in one of `extensions`, in any letter case.
  MadeFile(const std::string& option, const std::string& target,
           const std::vector<std::string>& extensions, const std::vector<std::string>& operands);

  bool wanted() const { return !target().empty(); }
  const std::string& target() const { return files_.sole_path; }
  const MadeFiles& files() const { return files_; }
  /// The target itself if the input is the batch's one operand. Otherwise the target's stem is a
  /// folder: "out/plots.svg" and "b/1.wav" give "out/plots/b/1.wav.svg".
  std::string path_for(const BatchInput& input) const;

 private:
  MadeFiles files_;
};

}  // namespace prismfft::batch
