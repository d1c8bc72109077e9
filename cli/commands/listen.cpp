#include <fmt/core.h>

#include <stdexcept>

#include "analysis/pitch/naming.hpp"
#include "batch/sound/notes_job.hpp"
#include "batch/sound/sound_records.hpp"
#include "cli/audio_options.hpp"
#include "cli/live/session.hpp"
#include "cli/live/terminal.hpp"
#include "cli/output.hpp"
#include "io/image/writer.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

support::Record moment_record(const live::Moment& moment, double tonic) {
  support::Record record = batch::note_fields(moment.note, tonic);
  record.insert(record.begin(), {"time", batch::to_decimals(moment.time, 2)});
  record.push_back({"chord", moment.chord ? moment.chord->name() : support::Value()});
  return record;
}

void print_moment(const live::Moment& moment, double tonic) {
  std::string line = fmt::format("{:8.2f} s", moment.time);
  if (const auto& note = moment.note) {
    line += fmt::format("  {} {:+.0f} cents {}", note->name(), batch::to_decimals(note->cents, 0),
                        pitch::tuning_name(note->tuning()));
    if (tonic > 0) line += "  " + swara_of(note->frequency, tonic).name;
  }
  if (moment.chord) line += "  chord " + moment.chord->name();
  io::write_standard_output(line + (moment.note || moment.chord ? "\n" : "  no pitch\n"));
}

std::unique_ptr<audio::SoundSource> open_listened(
    const Arguments& arguments, bool paced, const std::function<void(const std::string&)>& warn) {
  if (arguments.operands().empty()) {
    return audio::open_microphone(arguments.has("device") ? arguments.text("device") : "");
  }
  if (arguments.has("device")) throw std::invalid_argument("give --device or a file, not both");
  return audio::open_stream(arguments.operands().front(), raw_format(arguments), paced, warn);
}

int run_listen(const Arguments& arguments, const parallel::Launch& /*launch*/) {
  const bool wants_records = arguments.has("format") || arguments.has("out");
  live::SpectrogramPicture picture(live::Listener::kHopSeconds);
  live::SessionOptions options{
      .a4 = a4_of(arguments),
      .tonic = tonic_of(arguments),
      .full_screen = live::FullScreen::is_possible() && (arguments.has("out") || !wants_records),
      .picture = arguments.has("png") ? &picture : nullptr};
  std::vector<support::Record> records;
  options.on_change = [&](const live::Moment& moment) {
    if (wants_records) records.push_back(moment_record(moment, options.tonic));
    if (!wants_records && !options.full_screen) print_moment(moment, options.tonic);
  };
  // The full screen would paint over them.
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& warning) { warnings.push_back(warning); };
  live::run_session(*open_listened(arguments, options.full_screen, warn), options);
  for (const std::string& warning : warnings) print_message(warning);
  if (arguments.has("png")) {
    support::write_whole_file(arguments.text("png"), image::encode_png(picture.draw()));
  }
  if (wants_records) print_records(arguments, records);
  return 0;
}

}  // namespace

Command listen_command() {
  return {.name = "listen",
          .summary = "Show the spectrogram, note and chord of a microphone, a file or a pipe, live",
          .operands = "[FILE|-]",
          .options = with_output_options(with_audio_options(
              {{"device", "NAME", "Part of the name of the input, if not the default microphone"},
               output_option("png", "FILE", "Save the whole spectrogram here at the end"),
               a4_option(),
               tonic_option()})),
          .example =
              "prismfft listen\nprismfft listen take.flac --png take.png\n"
              "arecord -f cd | prismfft listen -",
          .run = run_listen};
}

}  // namespace prismfft::cli
