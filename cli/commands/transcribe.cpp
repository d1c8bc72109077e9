#include <algorithm>
#include <stdexcept>

#include "analysis/audio/checks.hpp"
#include "analysis/transcribe/keys.hpp"
#include "cli/audio_options.hpp"
#include "cli/batch_options.hpp"
#include "cli/live/transcribe_live.hpp"
#include "parallel/runtime/launch.hpp"

namespace prismfft::cli {
namespace {

std::vector<Option> transcribe_options() {
  return with_audio_options({
      output_option(
          "score", "FILE",
          "Write .musicxml, .mid, .ly or .cmn; for many inputs, in a folder of FILE's name"),
      {"title", "TEXT", "Title of the score"},
      {"tempo", "BPM", "Quarter notes a minute; estimated if not given, as are the next three"},
      {"meter", "N/D", "Such as 3/4"},
      {"key", "KEY", "Such as D, Bb or F#m"},
      {"clef", "NAME", "Clef of the score", "", transcribe::clef_names()},
      {"live", "", "Listen to the microphone until Ctrl-C; a PATH of - listens to standard input"},
      {"device", "NAME", "With --live: part of the name of the input, if not the default"},
      {"method", "NAME", "How notes are heard", "harmonic", {"harmonic", "wavelet"}},
      a4_option(),
      {"lowest", "HZ", "Lowest pitch; by default E1, or C2 for wavelet"},
      {"highest", "HZ", "Highest pitch; by default C8, or B6 for wavelet"},
  });
}

transcribe::ScoreOptions score_options_from(const Arguments& arguments) {
  transcribe::ScoreOptions options;
  if (arguments.has("title")) options.title = arguments.text("title");
  if (arguments.has("tempo")) options.tempo = arguments.number("tempo", 20, 400);
  if (arguments.has("meter")) options.meter = transcribe::parse_meter(arguments.text("meter"));
  if (arguments.has("key")) options.key = transcribe::parse_key(arguments.text("key"));
  if (arguments.has("clef")) {
    options.clef =
        audio::enum_named<transcribe::Clef>(transcribe::clef_names(), arguments.text("clef"));
  }
  return options;
}

int run_transcribe(const Arguments& arguments, const parallel::Launch& launch) {
  const auto hertz = [&](const std::string& name) {
    return arguments.has(name) ? arguments.number(name, 16, 9000) : 0;
  };
  batch::TranscribeSettings settings{
      .listening = {arguments.text("method") == "wavelet" ? transcribe::Method::wavelet
                                                          : transcribe::Method::harmonic,
                    a4_of(arguments), hertz("lowest"), hertz("highest")},
      .writing = score_options_from(arguments),
      .raw = raw_format(arguments),
  };
  BatchExtras extras;
  if (arguments.has("score")) {
    settings.score = {"score", arguments.text("score"), batch::score_extensions(),
                      arguments.operands()};
    extras.made.push_back(settings.score.files());
  }
  const auto& paths = arguments.operands();
  if (arguments.has("device") && !arguments.has("live"))
    throw std::invalid_argument("--device needs --live");
  if (arguments.has("live") || std::ranges::count(paths, "-") > 0) {
    if (paths.size() + arguments.has("live") > 1) {
      throw std::invalid_argument("a live stream (--live or -) must be the only input");
    }
    return launch.rank() == 0 ? transcribe_live(arguments, settings) : 0;
  }
  if (paths.empty()) throw std::invalid_argument("give a PATH, or - or --live for a live stream");
  std::string description;
  for (const Option& option : transcribe_options()) {
    description += (arguments.has(option.name) ? arguments.text(option.name) : "") + '\n';
  }
  return run_batch_command(arguments, launch, batch::transcribe_job(settings, description), extras);
}

}  // namespace

Command transcribe_command() {
  return {"transcribe",
          "Turn a melody into notes and sheet music",
          "[PATH...]",
          with_batch_options(transcribe_options()),
          "prismfft transcribe tune.wav --score tune.musicxml --title 'My tune'",
          run_transcribe,
          true};
}

}  // namespace prismfft::cli
