#include "io/arrays/byte_file.hpp"
#include "support/absent.hpp"

namespace prismfft::io {

std::unique_ptr<ByteFile> open_npz_member(const std::filesystem::path& path,
                                          const std::string& /*name*/) {
  throw std::runtime_error(path.string() + ": " + lacking("libzip", "read .npz files"));
}

}  // namespace prismfft::io
