#include "cli/live/session.hpp"

#include <tuple>

#include "cli/live/screen.hpp"
#include "cli/live/terminal.hpp"

namespace prismfft::live {
namespace {

/// Lets through the second of two like moments that differ from the one let through before.
class ChangeFilter {
 public:
  bool passes(const Moment& moment) {
    const Gist gist{moment.note ? moment.note->midi : -1,
                    moment.note ? moment.note->tuning() : Tuning::in_tune,
                    moment.chord ? moment.chord->name() : ""};
    const bool changed = gist == previous_ && gist != passed_;
    previous_ = gist;
    if (changed) passed_ = gist;
    return changed;
  }

 private:
  using Gist = std::tuple<int, Tuning, std::string>;
  Gist previous_{-1, Tuning::in_tune, ""};
  Gist passed_ = previous_;
};

class LiveDisplay {
 public:
  explicit LiveDisplay(const SessionOptions& options)
      : screen_({FullScreen::has_colour(), FullScreen::has_unicode(), options.tonic}) {
    if (options.full_screen) terminal_.emplace();
  }

  void add(const Moment& moment) {
    screen_.add(moment);
    drawn_size_ = {};
  }

  /// Attends to signals and keys, and repaints if need be. False once the user has stopped it.
  bool refresh() {
    const auto request = signals_.take();
    if (request == HeldSignals::Request::suspend) suspend();
    stopped_ = stopped_ || request == HeldSignals::Request::stop;
    if (!terminal_) return !stopped_;
    stopped_ = stopped_ || terminal_->quit_was_typed();
    if (drawn_size_ != FullScreen::size() && FullScreen::is_ready()) {
      drawn_size_ = FullScreen::size();
      FullScreen::write(screen_.draw(drawn_size_.first, drawn_size_.second));
    }
    return !stopped_;
  }

 private:
  void suspend() {
    const bool was_shown = terminal_.has_value();
    terminal_.reset();
    HeldSignals::suspend();
    if (was_shown) terminal_.emplace();
    drawn_size_ = {};
  }

  HeldSignals signals_;
  std::optional<FullScreen> terminal_;
  Screen screen_;
  std::pair<int, int> drawn_size_;
  bool stopped_ = false;
};

}  // namespace

void run_session(audio::SoundSource& source, const SessionOptions& options) {
  LiveDisplay display(options);
  ChangeFilter changes;
  Listener listener(source.rate(), options.a4, [&](const Moment& moment) {
    display.add(moment);
    if (options.picture != nullptr) options.picture->add(moment.spectrum);
    if (options.on_change && changes.passes(moment)) options.on_change(moment);
  });
  source.while_waiting([&] { return display.refresh(); });
  std::vector<float> block(static_cast<std::size_t>(source.rate() / 200));
  while (display.refresh()) {
    const std::size_t count = source.read(block);
    if (count == 0) break;
    listener.push(std::span(block).first(count));
  }
}

}  // namespace prismfft::live
