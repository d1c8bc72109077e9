#include "cli/transcribe_live.hpp"

#include <fmt/core.h>

#include <exception>
#include <optional>
#include <stdexcept>
#include <utility>

#include "harness/batch/transcribe_live.hpp"
#include "support/output_file.hpp"
#include "support/record_writer.hpp"
#include "support/text.hpp"

namespace prismfft::cli {
namespace {

/// Rows that can be printed before the next is known.
class LiveNotePrinter {
 public:
  LiveNotePrinter(std::string format, const Arguments& arguments) : format_(std::move(format)) {
    if (arguments.has("out")) file_.emplace(arguments.text("out"));
    write(format_ == "json"  ? "["
          : format_ == "csv" ? "file,onset,offset,midi,note,frequency\n"
                             : "   onset   offset  midi  note  frequency\n");
  }

  void print(const transcribe::PlayedNote& note) {
    support::Record record = harness::played_note_record(note);
    const std::string name = std::get<std::string>(record[3].value);
    if (format_ == "table") {
      return write(fmt::format("{:8.2f} {:8.2f} {:5}  {:4} {:10.1f}\n", note.onset, note.offset,
                               note.midi, name, note.frequency));
    }
    if (format_ == "csv") {
      return write(fmt::format("-,{},{},{},{},{}\n", note.onset, note.offset, note.midi, name,
                               note.frequency));
    }
    record.insert(record.begin(), {"file", std::string("-")});
    const std::string array = support::format_records({&record, 1}, support::RecordFormat::json);
    const std::size_t start = array.find('{');
    write(fmt::format("{}{}\n", std::exchange(separator_, ","),
                      array.substr(start, array.rfind('}') + 1 - start)));
  }

  void finish() {
    if (format_ == "json") write("]\n");
    if (file_) file_->commit();
  }

 private:
  void write(const std::string& text) {
    if (file_) return file_->write(text);
    support::write_standard_output(text);
  }

  std::string format_;
  std::string separator_;
  std::optional<support::OutputFile> file_;
};

std::string live_note_format(const Arguments& arguments) {
  const std::string extension =
      arguments.has("out") ? support::lower_case_extension(arguments.text("out")) : "";
  std::string format = extension == ".csv" || extension == ".json" ? extension.substr(1) : "table";
  if (extension == ".h5" || extension == ".hdf5") format = "hdf5";
  if (arguments.has("format")) format = arguments.text("format");
  if (format == "hdf5" || arguments.has("resume")) {
    throw std::invalid_argument(
        "a live stream is printed as a table, csv or json, and cannot be resumed");
  }
  return format;
}

}  // namespace

int transcribe_live(const Arguments& arguments, const harness::TranscribeSettings& settings) {
  const std::string format = live_note_format(arguments);
  std::optional<LiveNotePrinter> printer;
  const auto started = [&]() -> LiveNotePrinter& {
    return printer ? *printer : printer.emplace(format, arguments);
  };
  try {
    harness::transcribe_live(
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
