#include "cli/live/transcribe_live.hpp"

#include <fmt/core.h>

#include <exception>
#include <optional>
#include <stdexcept>
#include <utility>

#include "cli/live/live_transcriber.hpp"
#include "cli/output.hpp"
#include "io/records/record_writer.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

using io::RecordFormat;

/// Rows that can be printed before the next is known.
class LiveNotePrinter {
 public:
  explicit LiveNotePrinter(const Arguments& arguments) : format_(record_format(arguments)) {
    if (arguments.has("out")) file_.emplace(arguments.text("out"));
    write(format_ == RecordFormat::json  ? "["
          : format_ == RecordFormat::csv ? "file,onset,offset,midi,note,frequency\n"
                                         : "   onset   offset  midi  note  frequency\n");
  }

  void print(const transcribe::PlayedNote& note) {
    support::Record record = batch::played_note_record(note);
    const std::string name = std::get<std::string>(record[3].value);
    if (format_ == RecordFormat::table) {
      return write(fmt::format("{:8.2f} {:8.2f} {:5}  {:4} {:10.1f}\n", note.onset, note.offset,
                               note.midi, name, note.frequency));
    }
    if (format_ == RecordFormat::csv) {
      return write(fmt::format("-,{},{},{},{},{}\n", note.onset, note.offset, note.midi, name,
                               note.frequency));
    }
    record.insert(record.begin(), {"file", std::string("-")});
    const std::string array = io::format_records({&record, 1}, RecordFormat::json);
    const std::size_t start = array.find('{');
    write(fmt::format("{}{}\n", std::exchange(separator_, ","),
                      array.substr(start, array.rfind('}') + 1 - start)));
  }

  void finish() {
    if (format_ == RecordFormat::json) write("]\n");
    if (file_) file_->commit();
  }

 private:
  void write(const std::string& text) {
    if (file_) return file_->write(text);
    io::write_standard_output(text);
  }

  RecordFormat format_;
  std::string_view separator_;
  std::optional<support::OutputFile> file_;
};

}  // namespace

int transcribe_live(const Arguments& arguments, const batch::TranscribeSettings& settings) {
  const std::string format = format_name(arguments);
  if (format == "h5" || format == "hdf5" || arguments.has("resume")) {
    throw std::invalid_argument(
        "a live stream is printed as a table, csv or json, and cannot be resumed");
  }
  std::optional<LiveNotePrinter> printer;
  const auto started = [&]() -> LiveNotePrinter& {
    return printer ? *printer : printer.emplace(arguments);
  };
  try {
    transcribe_live(
        {arguments.has("live"), arguments.has("device") ? arguments.text("device") : ""}, settings,
        [&](const auto& note) { started().print(note); });
  } catch (const std::exception&) {
    if (printer) printer->finish();
    throw;
  }
  started().finish();
  return 0;
}

}  // namespace prismfft::cli
