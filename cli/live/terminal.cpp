#include "cli/live/terminal.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace prismfft::live {
namespace {

std::string_view environment_text(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

HeldSignals::HeldSignals() {
  sigemptyset(&held_);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP}) sigaddset(&held_, signal);
  pthread_sigmask(SIG_BLOCK, &held_, &before_);
}

HeldSignals::~HeldSignals() {
  while (take() != Request::none) {
  }
  pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

HeldSignals::Request HeldSignals::take() const {
  const timespec at_once{};
  const int signal = sigtimedwait(&held_, nullptr, &at_once);
  if (signal < 0) return Request::none;
  return signal == SIGTSTP ? Request::suspend : Request::stop;
}

void HeldSignals::suspend() { std::raise(SIGSTOP); }

bool FullScreen::is_possible() {
  return ::isatty(STDOUT_FILENO) == 1 && environment_text("TERM") != "dumb";
}

bool FullScreen::has_colour() { return environment_text("NO_COLOR").empty(); }

bool FullScreen::has_unicode() {
  for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const std::string_view locale = environment_text(name);
    if (locale.empty()) continue;
    return locale.find("UTF") != std::string_view::npos ||
           locale.find("utf") != std::string_view::npos;
  }
  return false;
}

FullScreen::FullScreen() {
  // Standard input may be carrying the sound, so keys come from the terminal itself.
  std::array<char, 256> name{};
  if (::ttyname_r(STDOUT_FILENO, name.data(), name.size()) == 0) {
    keys_ = ::open(name.data(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  }
  ::tcgetattr(STDOUT_FILENO, &before_);
  termios unbuffered = before_;
  unbuffered.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
  ::tcsetattr(STDOUT_FILENO, TCSANOW, &unbuffered);
  write("\x1b[?1049h\x1b[?25l\x1b[2J");
}

FullScreen::~FullScreen() {
  write("\x1b[0m\x1b[?25h\x1b[?1049l");
  ::tcsetattr(STDOUT_FILENO, TCSANOW, &before_);
  if (keys_ >= 0) ::close(keys_);
}

std::pair<int, int> FullScreen::size() {
  winsize window{};
  if (::ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col == 0) return {80, 24};
  return {window.ws_col, window.ws_row};
}

bool FullScreen::is_ready() {
  pollfd output{STDOUT_FILENO, POLLOUT, 0};
  return ::poll(&output, 1, 0) > 0;
}

void FullScreen::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(STDOUT_FILENO, text.data(), text.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) return;
    if (count > 0) text.remove_prefix(count);
  }
}

bool FullScreen::quit_was_typed() const {
  char key = 0;
  while (keys_ >= 0 && ::read(keys_, &key, 1) == 1) {
    if (key == 'q' || key == 'Q') return true;
  }
  return false;
}

}  // namespace prismfft::live
