#include <png.h>

#include <array>
#include <cstring>
#include <new>
#include <stdexcept>

#include "io/image/formats.hpp"

namespace prismfft::image {
namespace {

class PngDecoder {
 public:
  explicit PngDecoder(std::FILE* file)
      : png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail,
                                    [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)),
        file_(file) {
    if (info_ == nullptr) {
      png_destroy_read_struct(&png_, nullptr, nullptr);
      throw std::bad_alloc();
    }
    png_init_io(png_, file);
  }
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  png_structp png() const { return png_; }
  png_infop info() const { return info_; }

  template <typename Step>
  void run(const Step& step) {
    if (run_until_longjmp(landing_, step)) return;
    if (std::feof(file_) != 0) throw std::runtime_error("truncated: the PNG data ends early");
    throw std::runtime_error(std::string("unreadable PNG: ") + message_.data());
  }

  /// All the pixels have been read, so a file that stops here is whole enough.
  void read_end() {
    try {
      run([&] { png_read_end(png_, info_); });
    } catch (const std::runtime_error&) {
      if (std::feof(file_) == 0) throw;
    }
  }

 private:
  [[noreturn]] static void fail(png_structp png, png_const_charp message) {
    auto& decoder = *static_cast<PngDecoder*>(png_get_error_ptr(png));
    std::strncpy(decoder.message_.data(), message, decoder.message_.size() - 1);
    std::longjmp(decoder.landing_, 1);
  }

  std::array<char, 200> message_{};
  std::jmp_buf landing_{};
  png_structp png_;
  png_infop info_;
  std::FILE* file_;
};

void take_png_metadata(png_structp png, png_infop info, Photograph& photograph) {
  png_textp texts = nullptr;
  const int count = png_get_text(png, info, &texts, nullptr);
  for (int i = 0; i < count; ++i) {
    const std::string_view key = texts[i].key;
    if (key == "Comment" || key == "comment" || key == "Description") {
      photograph.comments.emplace_back(texts[i].text);
    }
  }
  png_bytep exif = nullptr;
  png_uint_32 exif_bytes = 0;
  if (png_get_eXIf_1(png, info, &exif_bytes, &exif) != 0) {
    apply_exif(photograph, {exif, exif_bytes});
  }
}

}  // namespace

Photograph decode_png(const Source& source) {
  PngDecoder decoder(source.file);
  png_structp png = decoder.png();
  png_infop info = decoder.info();
  decoder.run([&] {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // ours are checked next
    png_read_info(png, info);
  });
  const std::size_t width = png_get_image_width(png, info);
  const std::size_t height = png_get_image_height(png, info);
  check_dimensions(width, height);
  check_length(source, png_get_rowbytes(png, info) * height / kBestDeflateRatio);

  // The picture grows as its rows arrive, so that a file that ends early costs only what it holds.
  Photograph photograph{.image = {width, height}};
  std::vector<std::uint8_t>& samples = photograph.image.samples;
  samples.reserve(width * height * 3);
  decoder.run([&] {
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_strip_alpha(png);
    png_set_gray_to_rgb(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t y = 0; y < height; ++y) {
        if (pass == 0) samples.resize((y + 1) * width * 3);
        png_read_row(png, photograph.image.row(y), nullptr);
      }
    }
  });
  decoder.read_end();
  take_png_metadata(png, info, photograph);
  return photograph;
}

std::string encode_png(const Image& image) {
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = static_cast<png_uint_32>(image.width);
  header.height = static_cast<png_uint_32>(image.height);
  header.format = image.channels == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB;
  header.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &size, 0, image.samples.data(), 0,
                                nullptr) == 0) {
    throw std::runtime_error(std::string("cannot encode a PNG: ") + header.message);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace prismfft::image
