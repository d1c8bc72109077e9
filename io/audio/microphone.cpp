#include <fcntl.h>
#include <fmt/core.h>
#include <portaudio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <vector>

#include "io/audio/sound_source.hpp"

namespace prismfft::audio {
namespace {

/// While drivers start, they print a page about devices that are not there, and make threads that
/// must not take the program's signals.
class DriverStartup {
 public:
  DriverStartup() : standard_error_(::dup(STDERR_FILENO)) {
    const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
    ::dup2(nowhere, STDERR_FILENO);
    ::close(nowhere);
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &signals_);
  }
  DriverStartup(const DriverStartup&) = delete;
  DriverStartup& operator=(const DriverStartup&) = delete;
  ~DriverStartup() {
    ::dup2(standard_error_, STDERR_FILENO);
    ::close(standard_error_);
    pthread_sigmask(SIG_SETMASK, &signals_, nullptr);
  }

 private:
  int standard_error_;
  sigset_t signals_{};
};

void check_microphone(long result) {
  if (result >= 0 || result == paInputOverflowed) return;
  throw std::runtime_error(
      fmt::format("cannot use the microphone: {}", Pa_GetErrorText(static_cast<PaError>(result))));
}

/// PortAudio 19.6 fails an assertion where ALSA defines no device, so a child process tries first.
bool drivers_crash_on_starting() {
  const pid_t child = ::fork();
  if (child == 0) {
    ::prctl(PR_SET_DUMPABLE, 0);
    if (Pa_Initialize() == paNoError) Pa_Terminate();
    ::_exit(0);
  }
  int status = 0;
  return child > 0 && ::waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

class PortAudioSession {
 public:
  PortAudioSession() {
    if (!drivers_crash_on_starting() && Pa_Initialize() == paNoError) return;
    throw std::runtime_error(
        "no microphone can be used: the sound drivers do not start, as when ALSA defines no "
        "device; check ALSA's configuration, or give a file or - for a pipe");
  }
  PortAudioSession(const PortAudioSession&) = delete;
  PortAudioSession& operator=(const PortAudioSession&) = delete;
  ~PortAudioSession() { Pa_Terminate(); }
};

PaDeviceIndex find_input_device(const std::string& wanted) {
  if (wanted.empty() && Pa_GetDefaultInputDevice() != paNoDevice) return Pa_GetDefaultInputDevice();
  std::string names;
  for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
    if (device.maxInputChannels < 1) continue;
    if (std::string_view(device.name).find(wanted) != std::string_view::npos) return index;
    names += fmt::format("{}'{}'", names.empty() ? "" : ", ", device.name);
  }
  if (names.empty()) {
    throw std::runtime_error(
        "no microphone was found; connect one, or give a file or - for a pipe");
  }
  throw std::invalid_argument(fmt::format("no input is named '{}'; choose from {}", wanted, names));
}

class Microphone final : public SoundSource {
 public:
  explicit Microphone(const std::string& name) {
    const PaDeviceIndex index = find_input_device(name);
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
    rate_ = device.defaultSampleRate;
    // An instrument may be on either input of a stereo interface.
    channels_ = std::min(2, device.maxInputChannels);
    const PaStreamParameters input{index, channels_, paFloat32, kLatency, nullptr};
    PaStream* stream = nullptr;
    check_microphone(Pa_OpenStream(&stream, &input, nullptr, rate_, paFramesPerBufferUnspecified,
                                   paClipOff, nullptr, nullptr));
    stream_.reset(stream);
    check_microphone(Pa_StartStream(stream));
  }

  double rate() const override { return rate_; }
  void while_waiting(std::function<bool()> keep_waiting) override {
    keep_waiting_ = std::move(keep_waiting);
  }

  std::size_t read(std::span<float> samples) override {
    long ready = 0;
    while ((ready = Pa_GetStreamReadAvailable(stream_.get())) == 0) {
      if (keep_waiting_ && !keep_waiting_()) return 0;
      Pa_Sleep(2);
    }
    check_microphone(ready);
    const std::size_t count = std::min<std::size_t>(samples.size(), std::max(1L, ready));
    interleaved_.resize(count * channels_);
    check_microphone(Pa_ReadStream(stream_.get(), interleaved_.data(), count));
    for (std::size_t i = 0; i < count; ++i) {
      samples[i] = (interleaved_[i * channels_] + interleaved_[(i + 1) * channels_ - 1]) / 2;
    }
    return count;
  }

 private:
  static constexpr double kLatency = 0.03;
  PortAudioSession session_;
  std::unique_ptr<PaStream, PaError (*)(PaStream*)> stream_{nullptr, Pa_CloseStream};
  double rate_ = 0;
  int channels_ = 1;
  std::vector<float> interleaved_;
  std::function<bool()> keep_waiting_;
};

}  // namespace

std::unique_ptr<SoundSource> open_microphone(const std::string& device) {
  const DriverStartup startup;
  return std::make_unique<Microphone>(device);
}

}  // namespace prismfft::audio
