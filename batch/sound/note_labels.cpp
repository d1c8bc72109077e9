#include "batch/sound/note_labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "analysis/chords/chord_shapes.hpp"
#include "analysis/pitch/naming.hpp"
#include "io/csv/csv.hpp"
#include "io/names/file_names.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace prismfft::batch {
namespace {

constexpr std::string_view kLabelsName = "labels.csv";
// A recording's own folder and those above it.
constexpr int kLabelledLevels = 3;

std::vector<std::string> label_words(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (end > 0) words.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return words;
}

std::optional<Tuning> parse_tuning_label(std::string_view typed) {
  const std::string text = support::lower_case(typed);
  if (text == "+" || text == "sharp") return Tuning::sharp;
  if (text == "-" || text == "flat") return Tuning::flat;
  if (text == "~" || text == "in tune" || text == "in_tune") return Tuning::in_tune;
  return std::nullopt;
}

std::optional<int> parse_note_label(const std::string& word) {
  char* end = nullptr;
  const double midi = std::strtod(word.c_str(), &end);
  if (*end != '\0') return pitch::parse_note(word);
  return midi >= 0 && midi <= 127 ? std::optional<int>(std::lround(midi)) : std::nullopt;
}

SoundLabel label_in_row(const io::CsvTable& table, std::size_t row) {
  SoundLabel label{.place = table.place(row)};
  for (std::size_t column = 0; column < table.columns(); ++column) {
    label.columns[table.header()[column]] = table.text(row, column);
  }
  const auto cell = [&](const char* name) {
    return label.columns.contains(name) ? label.columns[name] : "";
  };
  const auto require = [&](const auto& parsed, const std::string& text, std::string_view kind) {
    if (parsed) return *parsed;
    throw std::runtime_error(fmt::format("{}: '{}' is not {}", table.place(row), text, kind));
  };
  for (const char* name : {"midi", "note", "notes"}) {
    if (!label.notes.empty()) break;
    const bool is_one_note = parse_note_label(cell(name)).has_value();  // such as 6.1E+01
    for (const std::string& word : label_words(cell(name), is_one_note ? " " : " ,;+")) {
      label.notes.push_back(require(parse_note_label(word), word, "a note such as C#4, Db4 or 61"));
    }
  }
  std::ranges::sort(label.notes);
  if (const std::string text = cell("tuning"); !text.empty()) {
    label.tuning = require(parse_tuning_label(text), text, "flat, in tune or sharp");
  }
  if (const std::string text = cell("root"); !text.empty()) {
    label.root = require(pitch::parse_pitch_class(text), text, "a root such as C# or Db");
  }
  if (const std::string text = cell("quality"); !text.empty()) {
    label.quality = require(chords::parse_quality(text), text,
                            "one of major, minor, diminished, augmented, 7, maj7, m7, m7b5, dim7, "
                            "sus2, sus4 and 5");
  }
  if (label.notes.empty() && !label.root) {
    throw std::runtime_error(table.place(row) +
                             ": give a midi, note, notes or root column a value");
  }
  return label;
}

std::map<std::filesystem::path, SoundLabel> read_folder_labels(const std::filesystem::path& folder,
                                                               const support::Warn& warn) {
  std::map<std::filesystem::path, SoundLabel> labels;
  std::error_code ignored;
  if (!std::filesystem::exists(folder / kLabelsName, ignored)) return labels;
  const auto table = io::CsvTable::read((folder / kLabelsName).string(), {"file"}, warn);
  const std::size_t file = table.column("file");
  io::NamedFiles named(folder);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.text(row, file);
    if (!labels.emplace(named.find(table, row, file).lexically_normal(), label_in_row(table, row))
             .second) {
      throw std::runtime_error(fmt::format("{}: '{}' is labelled twice", table.place(row), name));
    }
  }
  return labels;
}

/// <source>_<count>_<tuning><letter><octave><accidental>..., where + is sharp, - is flat and ~ is
/// neither.
std::optional<SoundLabel> label_in_name(const std::filesystem::path& file) {
  const auto words = label_words(file.stem().string(), "_");
  if (words.size() < 3 || words[1] != std::to_string(words.size() - 2)) return std::nullopt;
  SoundLabel label{.columns = {{"instrument", words[0]}}};
  for (const std::string& word : std::span(words).subspan(2)) {
    if (word.size() != 4) return std::nullopt;
    const auto natural = pitch::parse_note(word.substr(1, 2));
    const std::size_t accidental = std::string_view("-~+").find(word[3]);
    label.tuning = parse_tuning_label(word.substr(0, 1));
    if (!natural || !label.tuning || accidental == std::string_view::npos) return std::nullopt;
    label.notes.push_back(*natural + static_cast<int>(accidental) - 1);
  }
  std::ranges::sort(label.notes);
  return label;
}

}  // namespace

void refuse_overwriting_labels(const std::vector<std::string>& paths, const std::string& output) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (!fs::is_regular_file(output, ignored)) return;
  for (const std::string& path : paths) {
    const bool is_folder = fs::is_directory(path, ignored);
    auto folder = (fs::absolute(path) / (is_folder ? "." : "..")).lexically_normal().parent_path();
    for (int level = 0; level < kLabelledLevels; ++level, folder = folder.parent_path()) {
      support::refuse_overwriting(folder / kLabelsName, output);
    }
    fs::recursive_directory_iterator entry(path, fs::directory_options::skip_permission_denied,
                                           ignored);
    for (; entry != fs::end(entry); entry.increment(ignored)) {
      support::refuse_overwriting(entry->path() / kLabelsName, output);
    }
  }
}

const LabelBook::FolderLabels& LabelBook::labels_in(const std::filesystem::path& folder) {
  const auto [known, is_new] = folders_.try_emplace(folder);
  FolderLabels& labels = known->second;
  try {
    const auto warn = [this](const std::string& warning) { warnings_.push_back(warning); };
    if (is_new) labels.by_file = read_folder_labels(folder, warn);
  } catch (const std::exception& error) {
    labels.fault = error.what();
  }
  if (!labels.fault.empty()) throw std::runtime_error(labels.fault);
  return labels;
}

std::optional<SoundLabel> LabelBook::find(const std::filesystem::path& file) {
  const auto whole = std::filesystem::absolute(file).lexically_normal();
  const std::scoped_lock lock(mutex_);
  auto folder = whole.parent_path();
  for (int level = 0; level < kLabelledLevels; ++level, folder = folder.parent_path()) {
    const auto& labels = labels_in(folder).by_file;
    if (labels.contains(whole)) return labels.at(whole);
    if (!labels.empty()) break;
  }
  return label_in_name(file);
}

std::vector<std::string> LabelBook::warnings() {
  const std::scoped_lock lock(mutex_);
  const auto is_absent = [](const auto& entry) {
    std::error_code ignored;
    return !std::filesystem::exists(entry.first, ignored);
  };
  std::vector<std::string> found = warnings_;
  for (const auto& [folder, labels] : folders_) {
    const auto first = std::ranges::find_if(labels.by_file, is_absent);
    if (first == labels.by_file.end()) continue;
    found.push_back(
        fmt::format("{}: there is no file '{}'; check its ending and letter case (rows without a "
                    "file: {} of {})",
                    first->second.place, first->first.lexically_relative(folder).string(),
                    std::ranges::count_if(labels.by_file, is_absent), labels.by_file.size()));
  }
  return found;
}

}  // namespace prismfft::batch
