#include "io/audio/reader.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "io/audio/checked_sound.hpp"
#include "io/audio/decoder.hpp"
#include "io/audio/downmix.hpp"
#include "support/text.hpp"

namespace prismfft::audio {
namespace {

bool is_named_headerless(std::string_view name) {
  const std::string extension = support::lower_case_extension(name);
  return extension == ".raw" || extension == ".pcm";
}

}  // namespace

struct Reader::State {
  std::string name;
  std::unique_ptr<ByteSource> source;
  std::optional<CheckedSound> checked;
  std::unique_ptr<Decoder> decoder;
  SoundHeader header;
  std::int64_t frames_read = 0;
  bool ended = false;
  std::vector<float> interleaved;
  std::optional<Downmix> downmix;
  std::function<void(const std::string&)> remark = [](const std::string&) {};

  template <typename OpenBytes>
  State(std::string input_name, const RawFormat& raw, OpenBytes open_source)
      : name(std::move(input_name)) {
    try {
      source = open_source();
    } catch (const std::runtime_error& error) {
      fail(fmt::format("cannot be read: {}", error.what()));
    }
    naming_the_file([&] { start_decoder(raw); });
    header = decoder->header();
    if (checked && checked->hidden_frames() > 0) {
      header.frames = checked->hidden_frames();
      header.promises_frames = true;
    }
    if (header.rate < kLowestRate || header.rate > kHighestRate) {
      fail(fmt::format("has a sample rate of {} Hz; rates from {} to {} Hz are read", header.rate,
                       kLowestRate, kHighestRate));
    }
    source->header_was_read();
  }

  [[noreturn]] void fail(std::string_view problem) const {
    throw std::runtime_error(fmt::format("'{}' {}", name, problem));
  }

  template <typename Step>
  auto naming_the_file(const Step& step) const -> decltype(step()) {
    try {
      return step();
    } catch (const std::system_error& error) {
      fail("cannot be read: " + error.code().message());
    } catch (const std::runtime_error& error) {
      fail(error.what());
    }
  }

  void start_decoder(const RawFormat& raw) {
    if (source->text_at(0, 1).empty()) throw std::runtime_error("is empty");
    const std::optional<RawFormat> headerless = format_if_headerless(raw);
    decoder = open_decoder(headerless ? *source : checked.emplace(*source), headerless);
  }

  std::optional<RawFormat> format_if_headerless(const RawFormat& raw) const {
    const bool is_stream = source->is_pipe() || name == "-";
    const bool may_be_raw = is_named_headerless(name) || (is_stream && raw.rate > 0);
    if (!may_be_raw || is_audio_header(source->text_at(0, 4))) return std::nullopt;
    if (raw.rate == 0)
      throw std::runtime_error("has no header: give its sample rate with --raw-rate");
    return raw;
  }

  template <typename Sample>
  std::size_t read(std::span<Sample> samples) {
    const std::size_t frames = naming_the_file([&] { return decoder->read(samples); });
    const auto filled = samples.first(header.holds_integers ? 0 : frames * header.channels);
    const auto bad = std::ranges::find_if_not(filled, is_usable_sample<Sample>);
    if (bad != filled.end()) {
      fail(fmt::format("is damaged: frame {} holds the sample {}",
                       frames_read + (bad - filled.begin()) / header.channels, *bad));
    }
    frames_read += static_cast<std::int64_t>(frames);
    if (frames < samples.size() / header.channels) {
      check_end();
      if (!std::exchange(ended, true)) remark_on_length();
    }
    return frames;
  }

  void check_end() const {
    if (header.promises_frames && frames_read < header.frames) {
      fail(fmt::format("is truncated or damaged: its header promises {} frames but {} can be read",
                       header.frames, frames_read));
    }
    if (const std::string fault = decoder->fault(); !header.promises_frames && !fault.empty()) {
      fail(fmt::format("is truncated or damaged after frame {}: {}", frames_read, fault));
    }
    if (frames_read == 0) fail("is empty: it holds no samples");
  }

  void remark_on_length() {
    if (!checked) return;
    const std::string disagreement = naming_the_file([&] { return checked->disagreement(); });
    if (!disagreement.empty()) remark(disagreement);
    if (checked->hidden_frames() == 0) return;
    if (frames_read > header.frames) {
      remark(fmt::format("its header states {} frames, but there are {}; all are read",
                         header.frames, frames_read));
    } else if (!decoder->fault().empty()) {
      remark("what follows its last frame is not sound, and is not read");
    }
  }
};

std::vector<std::string> file_extensions() {
  return {".wav", ".wave", ".bwf",  ".rf64", ".w64", ".aif", ".aiff", ".aifc", ".au",  ".snd",
          ".caf", ".sph",  ".nist", ".flac", ".ogg", ".oga", ".opus", ".mp3",  ".raw", ".pcm"};
}

bool has_audio_extension(std::string_view name) {
  return std::ranges::count(file_extensions(), support::lower_case_extension(name)) > 0;
}

bool is_audio_header(std::string_view start) {
  constexpr std::array kMagics{"RIFF", "RIFX", "RF64", "FORM", "fLaC", "OggS", ".snd", "NIST"};
  return std::ranges::find(kMagics, start.substr(0, 4)) != kMagics.end();
}

Reader Reader::open(const std::string& path, const RawFormat& raw) {
  if (path != "-") return open_as(path, path, raw);
  return Reader(std::make_unique<State>(path, raw, [] { return descriptor_bytes(STDIN_FILENO); }));
}

Reader Reader::open_as(const std::string& path, const std::string& name, const RawFormat& raw) {
  return Reader(std::make_unique<State>(name, raw, [&] { return open_bytes(path); }));
}

Reader Reader::from_bytes(std::string_view bytes, const std::string& name, const RawFormat& raw) {
  return Reader(std::make_unique<State>(name, raw, [&] { return memory_bytes(bytes); }));
}

Reader::Reader(std::unique_ptr<State> state) : state_(std::move(state)) {}
Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

int Reader::rate() const { return state_->header.rate; }
int Reader::channels() const { return state_->header.channels; }
bool Reader::is_pipe() const { return state_->source->is_pipe(); }

double Reader::stated_seconds() const {
  return static_cast<double>(state_->header.frames) / rate();
}

void Reader::while_waiting(std::function<bool()> keep_waiting) {
  state_->source->keep_waiting = std::move(keep_waiting);
}

void Reader::on_remark(std::function<void(const std::string&)> remark) {
  state_->remark = std::move(remark);
}

std::size_t Reader::read_interleaved(std::span<float> samples) { return state_->read(samples); }

std::size_t Reader::read_interleaved(std::span<double> samples) { return state_->read(samples); }

std::size_t Reader::read_mono(std::span<float> samples) {
  const std::size_t count = channels();
  if (count == 1) return read_interleaved(samples);
  std::vector<float>& interleaved = state_->interleaved;
  // Bounds the memory that many channels take.
  constexpr std::size_t kMostInterleaved = 1 << 16;
  interleaved.resize(std::min(samples.size(), kMostInterleaved / count) * count);
  const std::size_t frames = read_interleaved(std::span(interleaved));
  std::optional<Downmix>& downmix = state_->downmix;
  if (!downmix) downmix.emplace(channels(), rate());
  const bool was_known = downmix->inverted_channel().has_value();
  downmix->mix(interleaved, samples.first(frames));
  if (const auto channel = downmix->inverted_channel(); channel && !was_known) {
    state_->remark(fmt::format(
        "channel {} is inverted and would cancel the sound, so it is turned back", *channel + 1));
  }
  return frames;
}

}  // namespace prismfft::audio
