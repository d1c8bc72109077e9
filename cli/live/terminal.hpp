// The signals and the terminal of a live command. Both are left as they were found.
#pragma once

#include <termios.h>

#include <csignal>
#include <string_view>
#include <utility>

namespace prismfft::live {

/// Holds back the signals that would end or suspend the program, until it asks for them.
class HeldSignals {
 public:
  enum class Request { none, stop, suspend };

  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

  Request take() const;
  /// Returns when the shell continues the program.
  static void suspend();

 private:
  sigset_t held_{};
  sigset_t before_{};
};

/// Standard output on its alternate screen, with no cursor and with keys read as they are typed.
class FullScreen {
 public:
  /// Whether standard output is a terminal that can move its cursor.
  static bool is_possible();
  static bool has_colour();
  static bool has_unicode();

  FullScreen();
  FullScreen(const FullScreen&) = delete;
  FullScreen& operator=(const FullScreen&) = delete;
  ~FullScreen();

  /// Columns and rows, as they are now.
  static std::pair<int, int> size();
  /// False while a slow terminal is still busy with earlier text.
  static bool is_ready();
  static void write(std::string_view text);
  bool quit_was_typed() const;

 private:
  termios before_{};
  int keys_ = -1;
};

}  // namespace prismfft::live
