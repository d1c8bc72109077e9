#include "batch/jobs/made_file.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "support/text.hpp"

namespace prismfft::batch {

MadeFile::MadeFile(const std::string& option, const std::string& target,
                   const std::vector<std::string>& extensions,
                   const std::vector<std::string>& operands) {
  const std::filesystem::path path(target);
  files_ = {path.parent_path() / path.stem(), path.extension(),
            operands.size() == 1 ? operands.front() : "", target};
  if (std::ranges::count(extensions, support::lower_case_extension(target)) > 0) return;
  std::string message = "--" + option + " '" + target + "' must end in ";
  for (const std::string& extension : extensions) {
    if (extension != extensions.front()) message += extension == extensions.back() ? " or " : ", ";
    message += extension;
  }
  throw std::invalid_argument(message);
}

std::string MadeFile::path_for(const BatchInput& input) const {
  return files_.path_for(input.name, input.relative_name);
}

}  // namespace prismfft::batch
