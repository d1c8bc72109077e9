#include "io/image/reader.hpp"

#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <memory>
#include <stdexcept>
#include <system_error>

#include "io/image/formats.hpp"

namespace prismfft::image {

Photograph read_photograph(const std::string& path) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot be opened");
  }
  if (!S_ISREG(status.st_mode)) throw std::runtime_error("not a regular file");
  std::array<char, 4> start{};
  const std::string_view magic(start.data(), std::fread(start.data(), 1, start.size(), file.get()));
  if (magic.empty()) throw std::runtime_error("the file is empty");
  std::rewind(file.get());

  const Source source{file.get(), static_cast<std::uint64_t>(status.st_size)};
  if (start[0] == 'P' && start[1] >= '1' && start[1] <= '7') return decode_pnm(source);
  if (magic.starts_with("\xef\xbb\xbfP")) return decode_pnm(source);
  if (magic.starts_with("\xff\xd8")) return decode_jpeg(source);
  if (magic == "\x89PNG") return decode_png(source);
  if (magic.starts_with("II") || magic.starts_with("MM")) return decode_tiff(source);
  if (magic.starts_with("BM")) return decode_bmp(source);
  throw std::runtime_error("not a PNM, JPEG, PNG, TIFF or BMP image");
}

std::vector<std::string> image_extensions() {
  return {".ppm", ".pgm",  ".pbm", ".pnm", ".pam",  ".jpg", ".jpeg",
          ".jpe", ".jfif", ".png", ".tif", ".tiff", ".bmp"};
}

}  // namespace prismfft::image
