#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <exception>
#include <mutex>
#include <stdexcept>

#include "io/audio/decoder.hpp"
#include "io/audio/mpeg_frames.hpp"

namespace prismfft::audio {
namespace {

// What libsndfile is told of a pipe's length: past any stream, and far from overflow.
constexpr sf_count_t kEndlessBytes = sf_count_t{1} << 44;

SF_INFO headerless_info(const RawFormat& raw) {
  constexpr std::array kEncodings{SF_FORMAT_PCM_U8, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_16,
                                  SF_FORMAT_PCM_24, SF_FORMAT_PCM_32, SF_FORMAT_FLOAT,
                                  SF_FORMAT_DOUBLE};
  return {.samplerate = raw.rate,
          .channels = raw.channels,
          .format = SF_FORMAT_RAW | kEncodings.at(static_cast<std::size_t>(raw.encoding)) |
                    (raw.big_endian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE)};
}

/// A byte source as libsndfile sees it.
struct ByteCursor {
  ByteSource& source;
  sf_count_t position = 0;
  std::exception_ptr failure{};  ///< held back until the C library has returned

  static ByteCursor& of(void* self) { return *static_cast<ByteCursor*>(self); }
  static sf_count_t tell(void* self) { return of(self).position; }

  static sf_count_t length(void* self) {
    return of(self).source.is_pipe() ? kEndlessBytes : of(self).source.size();
  }

  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    // The MP3 decoder learns from this refusal that it is reading a stream.
    if (whence == SEEK_END && of(self).source.is_pipe()) return -1;
    const sf_count_t origin = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? tell(self)
                                                   : length(self);
    // A damaged header can ask for any jump.
    if (__builtin_add_overflow(origin, offset, &offset) || offset < 0) return -1;
    return of(self).position = offset;
  }

  static sf_count_t read(void* bytes, sf_count_t count, void* self) {
    const std::span space(static_cast<char*>(bytes), count);
    try {
      const auto done = static_cast<sf_count_t>(of(self).source.read_at(tell(self), space));
      of(self).position += done;
      return done;
    } catch (...) {
      of(self).failure = std::current_exception();
      return 0;
    }
  }

  void throw_any_failure() const {
    if (failure) std::rethrow_exception(failure);
  }
};

class SndfileDecoder final : public Decoder {
 public:
  SndfileDecoder(ByteSource& source, SF_INFO info) : cursor_{source} {
    open(info);
    const int container = info.format & SF_FORMAT_TYPEMASK;
    const auto stated = container == SF_FORMAT_MPEG ? xing_count(source) : std::nullopt;
    const bool exact = stated && stated->frames > 0;
    const bool known = info.frames < kEndlessBytes && (exact || !source.is_pipe());
    header_ = {.rate = info.samplerate,
               .channels = info.channels,
               .frames = known ? info.frames : 0,
               .promises_frames = exact && known && info.frames > 0,
               .holds_integers = (info.format & SF_FORMAT_SUBMASK) <= SF_FORMAT_PCM_U8};
  }

  const SoundHeader& header() const override { return header_; }
  std::size_t read(std::span<float> samples) override { return decode(samples, sf_readf_float); }
  std::size_t read(std::span<double> samples) override { return decode(samples, sf_readf_double); }

  std::string fault() const override {
    return sf_error(file_.get()) == SF_ERR_NO_ERROR ? "" : sf_strerror(file_.get());
  }

 private:
  void open(SF_INFO& info) {
    // libsndfile keeps the reason for a failed open in one variable for the whole process.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_VIRTUAL_IO callbacks{ByteCursor::length, ByteCursor::seek, ByteCursor::read, nullptr,
                            ByteCursor::tell};
    file_.reset(sf_open_virtual(&callbacks, SFM_READ, &info, &cursor_));
    cursor_.throw_any_failure();
    if (file_) return;
    if (sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT) {
      throw std::runtime_error(
          "is not audio in a known format (WAV, AIFF, AU, CAF, SPHERE, FLAC, Ogg, MP3 or .raw)");
    }
    throw std::runtime_error(
        fmt::format("is damaged, truncated or not audio of 1 to {} channels at {} to {} Hz: {}",
                    kMostChannels, kLowestRate, kHighestRate, sf_strerror(nullptr)));
  }

  template <typename Sample, typename Read>
  std::size_t decode(std::span<Sample> samples, Read read_frames) {
    const sf_count_t wanted = std::ssize(samples) / header_.channels;
    const sf_count_t frames = read_frames(file_.get(), samples.data(), wanted);
    cursor_.throw_any_failure();
    return std::max<sf_count_t>(0, frames);
  }

  ByteCursor cursor_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
  SoundHeader header_;
};

}  // namespace

std::unique_ptr<Decoder> open_decoder(ByteSource& source,
                                      const std::optional<RawFormat>& headerless) {
  return std::make_unique<SndfileDecoder>(source,
                                          headerless ? headerless_info(*headerless) : SF_INFO{});
}

}  // namespace prismfft::audio
