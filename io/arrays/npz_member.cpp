#include <zip.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "io/arrays/array_info.hpp"
#include "io/arrays/byte_file.hpp"

namespace prismfft::io {
namespace {

/// It may be compressed, so it is read from its start, and again for a step back.
class NpzMember final : public ByteFile {
 public:
  NpzMember(const std::filesystem::path& path, const std::string& wanted) {
    name_ = path.string();
    int code = 0;
    archive_.reset(zip_open(path.c_str(), ZIP_RDONLY, &code));
    if (!archive_) {
      zip_error_t error;
      zip_error_init_with_code(&error, code);
      const std::string reason = zip_error_strerror(&error);
      zip_error_fini(&error);
      refuse("the .npz archive is damaged or truncated: " + reason);
    }
    entry_ = chosen_array(wanted) + ".npy";
    zip_stat_t status;
    if (zip_stat(archive_.get(), entry_.c_str(), 0, &status) != 0)
      fail(zip_strerror(archive_.get()));
    size_ = status.size;
  }

  void read_into(std::size_t offset, std::span<std::byte> into) override {
    if (!member_ || offset < position_) {
      member_.reset(zip_fopen(archive_.get(), entry_.c_str(), 0));
      if (!member_) fail(zip_strerror(archive_.get()));
      position_ = 0;
    }
    std::array<std::byte, 1 << 14> passed{};
    while (position_ < offset) {
      read_on(std::span(passed).first(std::min(passed.size(), offset - position_)));
    }
    read_on(into);
    // The checksum is compared only by a read that meets the end.
    const zip_int64_t more = position_ == size_ ? zip_fread(member_.get(), passed.data(), 1) : 0;
    if (more != 0)
      fail(more < 0 ? zip_file_strerror(member_.get()) : "it runs past its stated length");
  }

 private:
  std::string chosen_array(const std::string& wanted) const {
    std::vector<std::string> names;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
      const char* entry = zip_get_name(archive_.get(), i, 0);
      const std::string_view name = entry != nullptr ? entry : "";
      if (name.ends_with(".npy")) names.emplace_back(name.substr(0, name.size() - 4));
    }
    if (names.empty()) refuse("it is a zip archive, but holds no NumPy array as a .npz does");
    if (wanted.empty() && names.size() == 1) return names.front();
    if (!wanted.empty() && std::ranges::count(names, wanted) > 0) return wanted;
    throw std::invalid_argument(name_ + ": " + choice_of_datasets(names, wanted));
  }

  void read_on(std::span<std::byte> into) {
    const zip_int64_t count = zip_fread(member_.get(), into.data(), into.size());
    if (count < 0) fail(zip_file_strerror(member_.get()));
    if (count < std::ssize(into)) fail("it ends early");
    position_ += into.size();
  }

  [[noreturn]] void fail(const std::string& reason) const {
    refuse("cannot read " + entry_ + " in it: " + reason);
  }

  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
  std::string entry_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> member_{nullptr, zip_fclose};
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<ByteFile> open_npz_member(const std::filesystem::path& path,
                                          const std::string& name) {
  return std::make_unique<NpzMember>(path, name);
}

}  // namespace prismfft::io
