#include <chrono>
#include <stdexcept>
#include <thread>

#include "io/audio/sound_source.hpp"

namespace prismfft::audio {
namespace {

class StreamSource final : public SoundSource {
 public:
  StreamSource(const std::string& path, const RawFormat& raw, bool paced,
               const std::function<void(const std::string&)>& warn)
      : reader_(Reader::open(path, raw)), paced_(paced) {
    reader_.on_remark([this, path, warn](const std::string& remark) {
      if (!stopped_) warn(path + ": " + remark);
    });
  }

  double rate() const override { return reader_.rate(); }

  void while_waiting(std::function<bool()> keep_waiting) override {
    reader_.while_waiting([this, keep_waiting = std::move(keep_waiting)] {
      stopped_ = stopped_ || !keep_waiting();
      return !stopped_;
    });
  }

  std::size_t read(std::span<float> samples) override {
    std::size_t count = 0;
    try {
      count = reader_.read_mono(samples);
    } catch (const std::runtime_error&) {
      // A stream that we cut off ourselves looks truncated.
      if (!stopped_) throw;
    }
    seconds_ += static_cast<double>(count) / rate();
    // A live pipe must never be held back, though it starts with a backlog or its clock runs fast.
    const double due = reader_.is_pipe() ? 0.999 * seconds_ - 0.5 : seconds_;
    if (paced_) std::this_thread::sleep_until(start_ + std::chrono::duration<double>(due));
    return count;
  }

 private:
  Reader reader_;
  bool paced_;
  bool stopped_ = false;
  double seconds_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::unique_ptr<SoundSource> open_stream(const std::string& path, const RawFormat& raw, bool paced,
                                         const std::function<void(const std::string&)>& warn) {
  return std::make_unique<StreamSource>(path, raw, paced, warn);
}

}  // namespace prismfft::audio
