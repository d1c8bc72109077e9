#include <algorithm>
#include <optional>
#include <utility>

#include "io/image/formats.hpp"

namespace prismfft::image {
namespace {

constexpr unsigned kExifOrientation = 0x0112;
constexpr unsigned kExifDirectory = 0x8769;
constexpr unsigned kExifDateTaken = 0x9003;
constexpr std::size_t kExifDateLength = 19;

class ExifBlock {
 public:
  explicit ExifBlock(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  /// Zero past the end.
  std::size_t number(std::size_t at, std::size_t size) const {
    if (at + size > bytes_.size()) return 0;
    std::size_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      value = value << 8 | bytes_[at + (bytes_[0] == 'M' ? i : size - 1 - i)];
    }
    return value;
  }

  /// Where the value of `tag` stands in the directory at `directory`.
  std::optional<std::size_t> find(std::size_t directory, unsigned tag) const {
    for (std::size_t i = 0; i < number(directory, 2); ++i) {
      const std::size_t entry = directory + 2 + 12 * i;
      if (number(entry, 2) == tag) return entry + 8;
    }
    return {};
  }

 private:
  std::span<const std::uint8_t> bytes_;
};

}  // namespace

void turn_upright(Image& image, unsigned orientation) {
  if (orientation < 2 || orientation > 8) return;
  const bool transposed = orientation >= 5;
  const bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool from_bottom =
      orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image upright = transposed ? Image::blank(image.height, image.width, image.channels)
                             : Image::blank(image.width, image.height, image.channels);
  for (std::size_t y = 0; y < upright.height; ++y) {
    for (std::size_t x = 0; x < upright.width; ++x) {
      std::size_t column = transposed ? y : x;
      std::size_t row = transposed ? x : y;
      if (from_right) column = image.width - 1 - column;
      if (from_bottom) row = image.height - 1 - row;
      std::copy_n(image.row(row) + column * image.channels, image.channels,
                  upright.row(y) + x * image.channels);
    }
  }
  image = std::move(upright);
}

void apply_exif(Photograph& photograph, std::span<const std::uint8_t> block) {
  const ExifBlock exif(block);
  const std::size_t first_directory = exif.number(4, 4);
  if (const auto orientation = exif.find(first_directory, kExifOrientation)) {
    turn_upright(photograph.image, static_cast<unsigned>(exif.number(*orientation, 2)));
  }
  const auto directory = exif.find(first_directory, kExifDirectory);
  if (!directory) return;
  const auto date = exif.find(exif.number(*directory, 4), kExifDateTaken);
  if (date && exif.number(*date, 4) + kExifDateLength <= block.size()) {
    const auto text = block.subspan(exif.number(*date, 4), kExifDateLength);
    photograph.exif_date.assign(text.begin(), text.end());
  }
}

}  // namespace prismfft::image
