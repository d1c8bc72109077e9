#include <algorithm>
#include <cstdio>
#include <memory>
#include <string>

#include "io/image/formats.hpp"
#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

using image::Image;
using image::Photograph;

std::optional<Image> decoded(Photograph (*decode)(const image::Source&), std::string bytes) {
  if (bytes.empty()) return {};
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fmemopen(bytes.data(), bytes.size(), "rb"), std::fclose);
  require(file != nullptr, "the bytes open as a file");
  auto picture = unless_refused<std::runtime_error>("", [&] {
    return decode({file.get(), bytes.size()}).image;
  });
  if (picture) {
    require(image::size_fault(picture->width, picture->height).empty(), "a size is within limits");
    require(picture->samples.size() == picture->width * picture->height * 3, "a picture is RGB");
  }
  return picture;
}

}  // namespace

void pnm(std::string_view bytes) {
  const auto picture = decoded(image::decode_pnm, std::string(bytes));
  if (!picture) return;
  require(picture->width * picture->height <= 8 * bytes.size(), "each pixel takes a bit or more");

  const std::string size = std::to_string(picture->width) + " " + std::to_string(picture->height);
  const std::string raster(picture->samples.begin(), picture->samples.end());
  const std::string plain = "P6 " + size + " 255\n" + raster;
  const std::string with_crlf = "P6\r\n" + size + "\r\n255\r\n" + raster;
  const std::string with_comment = "P6 " + size + " 255\n# late\n" + raster;
  for (const std::string& copy : {plain, plain + "\n", with_crlf, with_comment}) {
    require(decoded(image::decode_pnm, copy) == picture, "a picture reads back from P6");
  }
  require(!decoded(image::decode_pnm, plain.substr(0, plain.size() - 1)), "a cut file is refused");
}

void bmp(std::string_view bytes) {
  const auto picture = decoded(image::decode_bmp, std::string(bytes));
  if (!picture) return;
  require(picture->width * picture->height <= 1024 * bytes.size(), "a small file costs little");
  require(decoded(image::decode_bmp, std::string(bytes) + "tail") == picture,
          "bytes after the end change nothing");
}

void exif(std::string_view bytes) {
  const Image stored{3, 2, 1, {1, 2, 3, 4, 5, 6}};
  Photograph photograph{stored};
  image::apply_exif(photograph,
                    {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  const Image& turned = photograph.image;
  require(std::minmax(turned.width, turned.height) == std::minmax(stored.width, stored.height),
          "a turn keeps the two sides");
  require(std::ranges::is_permutation(turned.samples, stored.samples), "a turn keeps the pixels");
  require(bytes.find(photograph.exif_date) != std::string_view::npos, "the date is from the block");
}

}  // namespace prismfft::fuzz
