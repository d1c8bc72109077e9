#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>

#include "io/image/formats.hpp"

// These need <cstdio> first, and in this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

namespace prismfft::image {
namespace {

constexpr const char* kJpegEndsEarly = "truncated: the JPEG data ends early";

class JpegDecoder {
 public:
  explicit JpegDecoder(std::FILE* file) {
    state_.err = jpeg_std_error(&errors_);
    state_.client_data = this;
    errors_.error_exit = fail;
    errors_.emit_message = warn;
    run([&] {
      jpeg_create_decompress(&state_);
      jpeg_stdio_src(&state_, file);
    });
  }
  ~JpegDecoder() { jpeg_destroy_decompress(&state_); }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;

  jpeg_decompress_struct& state() { return state_; }

  template <typename Step>
  void run(const Step& step) {
    if (run_until_longjmp(landing_, step)) return;
    if (ran_out_) throw std::runtime_error(kJpegEndsEarly);
    throw std::runtime_error(std::string("unreadable JPEG: ") + message_.data());
  }

  /// A file may lack its end marker. Huffman's decoder notices a scan that is cut, but no decoder
  /// notices that later scans are missing.
  void require_all_scans() const {
    if (!ran_out_) return;
    bool whole = state_.arith_code == FALSE;
    for (int i = 0; i < state_.num_components; ++i) {
      whole = whole && state_.comp_info[i].quant_table != nullptr;
      if (state_.coef_bits == nullptr) continue;
      whole = whole && std::ranges::count(state_.coef_bits[i], 0) == DCTSIZE2;
    }
    if (!whole) throw std::runtime_error(kJpegEndsEarly);
  }

 private:
  [[noreturn]] static void fail(j_common_ptr state) {
    auto& decoder = *static_cast<JpegDecoder*>(state->client_data);
    state->err->format_message(state, decoder.message_.data());
    std::longjmp(decoder.landing_, 1);
  }

  // libjpeg only warns of lost data and fills it with grey, which would be scored as scenery.
  static void warn(j_common_ptr state, int level) {
    const int code = state->err->msg_code;
    if (code == JWRN_JPEG_EOF) static_cast<JpegDecoder*>(state->client_data)->ran_out_ = true;
    if (level < 0 &&
        (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC)) {
      fail(state);
    }
  }

  jpeg_decompress_struct state_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf landing_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
  bool ran_out_ = false;
};

// Adobe's files, which nearly all CMYK files are, store the inks inverted.
void append_cmyk_row(const std::vector<std::uint8_t>& row, bool inverted, Image& image) {
  const auto light = [&](std::size_t i) { return inverted ? row[i] : 255 - row[i]; };
  for (std::size_t x = 0; x < image.width; ++x) {
    for (std::size_t ink = 0; ink < 3; ++ink) {
      image.samples.push_back(
          static_cast<std::uint8_t>((light(4 * x + ink) * light(4 * x + 3) + 127) / 255));
    }
  }
}

}  // namespace

Photograph decode_jpeg(const Source& source) {
  JpegDecoder decoder(source.file);
  auto& state = decoder.state();
  decoder.run([&] {
    jpeg_save_markers(&state, JPEG_COM, 0xffff);
    jpeg_save_markers(&state, JPEG_APP0 + 1, 0xffff);
    jpeg_read_header(&state, TRUE);
  });
  check_dimensions(state.image_width, state.image_height);
  // Arithmetic coding has no floor, and reads on past the end of its data without a word, but only
  // a blank picture takes a 64th of Huffman's.
  const std::uint64_t pixels = std::uint64_t{state.image_width} * state.image_height;
  check_length(source, pixels / kMostJpegPixelsInAByte / (state.arith_code == FALSE ? 1 : 64));
  const bool cmyk = state.num_components == 4;
  state.out_color_space = cmyk ? JCS_CMYK : JCS_RGB;

  Photograph photograph{.image = {state.image_width, state.image_height}};
  Image& image = photograph.image;
  image.samples.reserve(image.width * image.height * 3);
  std::vector<std::uint8_t> row(image.width * (cmyk ? 4 : 3));
  decoder.run([&] { jpeg_start_decompress(&state); });
  for (std::size_t y = 0; y < image.height; ++y) {
    JSAMPROW start = row.data();
    decoder.run([&] { jpeg_read_scanlines(&state, &start, 1); });
    if (cmyk) {
      append_cmyk_row(row, state.saw_Adobe_marker != FALSE, image);
    } else {
      image.samples.insert(image.samples.end(), row.begin(), row.end());
    }
  }

  decoder.require_all_scans();

  bool has_exif = false;
  for (const auto* marker = state.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view text(reinterpret_cast<const char*>(marker->data), marker->data_length);
    constexpr std::string_view kExif("Exif\0\0", 6);
    if (marker->marker == JPEG_COM) {
      photograph.comments.emplace_back(text.substr(0, text.find('\0')));
    } else if (text.starts_with(kExif) && !has_exif) {
      apply_exif(photograph, std::span(marker->data, text.size()).subspan(kExif.size()));
      has_exif = true;
    }
  }
  return photograph;
}

}  // namespace prismfft::image
