#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "io/image/formats.hpp"

// This needs <cstdio> first.
#include <jpeglib.h>

namespace prismfft::image {
namespace {

constexpr int kPreviewQuality = 70;

struct JpegEncoder {
  JpegEncoder() {
    state.err = jpeg_std_error(&errors);
    state.client_data = this;
    errors.error_exit = [](j_common_ptr failed) {
      std::longjmp(static_cast<JpegEncoder*>(failed->client_data)->landing, 1);
    };
  }
  ~JpegEncoder() {
    jpeg_destroy_compress(&state);
    std::free(bytes);
  }
  JpegEncoder(const JpegEncoder&) = delete;
  JpegEncoder& operator=(const JpegEncoder&) = delete;

  jpeg_compress_struct state{};
  jpeg_error_mgr errors{};
  std::jmp_buf landing{};
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
};

}  // namespace

std::string encode_jpeg(const Image& image) {
  JpegEncoder encoder;
  jpeg_compress_struct& state = encoder.state;
  const bool encoded = run_until_longjmp(encoder.landing, [&] {
    jpeg_create_compress(&state);
    jpeg_mem_dest(&state, &encoder.bytes, &encoder.size);
    state.image_width = static_cast<JDIMENSION>(image.width);
    state.image_height = static_cast<JDIMENSION>(image.height);
    state.input_components = static_cast<int>(image.channels);
    state.in_color_space = image.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&state);
    jpeg_set_quality(&state, kPreviewQuality, TRUE);
    jpeg_start_compress(&state, TRUE);
    for (std::size_t y = 0; y < image.height; ++y) {
      auto* row = const_cast<std::uint8_t*>(image.row(y));  // libjpeg only reads it
      jpeg_write_scanlines(&state, &row, 1);
    }
    jpeg_finish_compress(&state);
  });
  if (!encoded) throw std::runtime_error("cannot encode a JPEG");
  return {encoder.bytes, encoder.bytes + encoder.size};
}

}  // namespace prismfft::image
