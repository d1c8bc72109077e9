#include "batch/engine/listing.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>
#include <set>
#include <stdexcept>
#include <system_error>

#include "support/text.hpp"

namespace prismfft::batch {
namespace {

FileStamp stamp_from(const struct stat& status) {
  return {static_cast<std::uint64_t>(status.st_size),
          static_cast<std::uint64_t>(status.st_mtim.tv_sec) * 1'000'000'000 +
              static_cast<std::uint64_t>(status.st_mtim.tv_nsec)};
}

std::filesystem::path full_path_of(const std::string& path) {
  const auto full = std::filesystem::absolute(path.empty() ? "." : path).lexically_normal();
  return full.has_filename() ? full : full.parent_path();
}

// The deepest folder that holds all the paths. Names relative to it cannot clash.
std::filesystem::path common_folder_of(const std::vector<std::string>& paths) {
  std::filesystem::path common;
  for (const std::string& path : paths) {
    std::error_code ignored;
    auto folder = full_path_of(path);
    if (!std::filesystem::is_directory(path, ignored)) folder = folder.parent_path();
    if (common.empty()) common = folder;
    while (*folder.lexically_relative(common).begin() == "..") common = common.parent_path();
  }
  return common;
}

// Whether `inner` is `outer` or lies in it, once links are resolved. `inner` need not exist.
bool lies_within(const std::filesystem::path& inner, const std::filesystem::path& outer) {
  std::error_code failed;
  const auto start = std::filesystem::canonical(outer, failed);
  if (failed) return false;
  const auto whole = std::filesystem::weakly_canonical(std::filesystem::absolute(inner), failed);
  return !failed && std::ranges::mismatch(start, whole).in1 == start.end();
}

bool has_extension_among(const std::string& name, const std::vector<std::string>& extensions) {
  return std::ranges::count(extensions, support::lower_case_extension(name)) > 0;
}

// The folder is made with its first file, so this asks the nearest one that exists.
void require_writable_folder(const std::filesystem::path& folder) {
  std::error_code ignored;
  auto nearest = std::filesystem::absolute(folder / ".");
  while (!std::filesystem::exists(nearest, ignored) && nearest.has_relative_path()) {
    nearest = nearest.parent_path();
  }
  if (access((nearest / ".").c_str(), W_OK) != 0) {
    const int code = errno;
    throw std::system_error(code, std::generic_category(), "cannot write in " + folder.string());
  }
}

// Hidden entries, and the folders where archivers and file servers keep look-alike side files.
bool is_clutter(const std::string& entry) {
  return entry.starts_with('.') || entry == "__MACOSX" || entry == "@eaDir" ||
         entry == "$RECYCLE.BIN" || entry == "System Volume Information" || entry == "lost+found";
}

}  // namespace

std::optional<FileStamp> stamp_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return stamp_from(status);
}

Listing::Listing(const std::vector<std::string>& paths, std::vector<std::string> extensions,
                 std::vector<MadeFiles> made, Warn warn, std::size_t most_files)
    : extensions_(std::move(extensions)),
      made_(std::move(made)),
      warn_(std::move(warn)),
      most_files_(most_files) {
  const auto common = common_folder_of(paths);
  std::vector<std::string> barren;
  for (const std::string& path : paths) {
    const std::size_t before = files_.size();
    const std::string relative = full_path_of(path).lexically_relative(common);
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
      walk({path, relative == "." ? "" : relative});
    } else {
      add_file(path, relative);
    }
    if (files_.size() == before) barren.push_back(path);
  }
  const std::string complaint = fmt::format("no file in {} ends in one of {}",
                                            fmt::join(barren, ", "), fmt::join(extensions_, " "));
  if (files_.empty()) throw std::runtime_error(complaint);
  if (!barren.empty()) warn_(complaint);

  // Paths that overlap give a file twice, perhaps spelled in two ways.
  std::ranges::stable_sort(files_, {}, &ListedFile::relative_name);
  const auto same = [](const auto& a, const auto& b) { return a.relative_name == b.relative_name; };
  files_.erase(std::unique(files_.begin(), files_.end(), same), files_.end());
  std::ranges::stable_sort(files_, {}, &ListedFile::name);
  std::sort(identities_.begin(), identities_.end());
  for (const MadeFiles& kind : made_) check_made_files(kind);
  warn_of_future_inputs(paths);
}

void Listing::require_readable_file() const {
  for (const ListedFile& file : files_) {
    if (file.error.empty() && access(file.name.c_str(), R_OK) == 0) return;
  }
  const ListedFile& first = files_.front();
  throw std::runtime_error(
      fmt::format("{}: {}; there is nothing to read, so nothing is written", first.name,
                  first.error.empty() ? "cannot be opened: Permission denied" : first.error));
}

void Listing::refuse_as_output(const std::string& output) const {
  struct stat status {};
  if (stat(output.c_str(), &status) == 0 &&
      std::ranges::binary_search(identities_, Identity(status.st_dev, status.st_ino))) {
    throw std::invalid_argument(
        fmt::format("the output {} is one of the inputs; choose another name", output));
  }
}

// Links wait until no real folder is left, and go in the order of their names. So a folder's name
// does not depend on the order in which the file system lists entries.
void Listing::walk(const Folder& top) {
  std::set<Identity> seen;
  std::vector<Folder> real{top};
  std::map<std::string, Folder> linked;
  while (!real.empty() || !linked.empty()) {
    if (real.empty()) real.push_back(std::move(linked.extract(linked.begin()).mapped()));
    const Folder folder = std::move(real.back());
    real.pop_back();
    struct stat status {};
    if (stat(folder.name.c_str(), &status) == 0 &&
        !seen.emplace(status.st_dev, status.st_ino).second) {
      continue;
    }
    for (const Folder& inner : read(folder)) {
      std::error_code ignored;
      if (!std::filesystem::is_symlink(inner.name, ignored)) {
        real.push_back(inner);
      } else if (!lies_within(folder.name, inner.name) && !lies_within(top.name, inner.name)) {
        linked.emplace(inner.name, inner);
      }
    }
  }
}

std::vector<Listing::Folder> Listing::read(const Folder& folder) {
  std::vector<Folder> folders;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder.name, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path();
    const std::string last = entry->path().filename();
    if (is_clutter(last)) continue;
    const std::string relative_name = std::filesystem::path(folder.relative_name) / last;
    std::error_code unseen;
    if (entry->is_directory(unseen)) {
      const bool holds_made_files = std::ranges::any_of(made_, [&](const MadeFiles& made) {
        return std::filesystem::equivalent(made.folder, name, unseen);
      });
      folders.push_back({name, relative_name, folder.holds_made_files || holds_made_files});
    } else if (is_wanted(last, folder)) {
      add_file(name, relative_name);
    } else if (unseen) {
      // It may stand for a whole folder, such as one on a disk that is not mounted.
      warn_(fmt::format("{} is passed over: {}", name, unseen.message()));
    }
  }
  if (error) {
    add({folder.name, folder.relative_name, {}, "the folder cannot be read: " + error.message()});
  }
  return folders;
}

bool Listing::is_wanted(const std::string& entry, const Folder& folder) const {
  const auto was_made = [&](const MadeFiles& made) {
    return entry.ends_with(made.ending) &&
           has_extension_among(entry.substr(0, entry.size() - made.ending.size()), extensions_);
  };
  return has_extension_among(entry, extensions_) &&
         !(folder.holds_made_files && std::ranges::any_of(made_, was_made));
}

void Listing::add_file(const std::string& name, const std::string& relative_name) {
  ListedFile file{name, relative_name};
  struct stat status {};
  if (stat(name.c_str(), &status) != 0) {
    file.error = "cannot be opened: " + std::generic_category().message(errno);
  } else if (!S_ISREG(status.st_mode)) {
    file.error = "not a regular file";
  } else {
    file.stamp = stamp_from(status);
    identities_.emplace_back(status.st_dev, status.st_ino);
  }
  add(std::move(file));
}

void Listing::add(ListedFile file) {
  if (files_.size() == most_files_) {
    throw std::runtime_error(
        fmt::format("a batch takes at most {} files, and {} is one more; run the folders in parts",
                    most_files_, file.name));
  }
  files_.push_back(std::move(file));
}

void Listing::check_made_files(const MadeFiles& made) const {
  for (const ListedFile& file : files_) {
    refuse_as_output(made.path_for(file.name, file.relative_name));
  }
  if (files_[0].name != made.sole_input) require_writable_folder(made.folder);
}

void Listing::warn_of_future_inputs(const std::vector<std::string>& paths) const {
  for (const MadeFiles& made : made_) {
    if (!has_extension_among("made" + made.ending, extensions_)) continue;
    for (const std::string& path : paths) {
      if (path == files_[0].name || !lies_within(made.folder, path)) continue;
      return warn_(fmt::format(
          "the output folder {} is within {}, so other runs will take its files for inputs",
          made.folder, path));
    }
  }
}

}  // namespace prismfft::batch
