#include "cli/live/screen.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/pitch/naming.hpp"

namespace prismfft::live {
namespace {

constexpr std::size_t kMomentsPerColumn = 2;
constexpr int kWidestScreen = 1000;
constexpr int kAxisWidth = 3;

int heat_code(int heat) {
  const auto [red, green, blue] = heat_colour(heat);
  return 16 + 36 * red + 6 * green + blue;
}

/// The bands of slice `index`, counted from the top, of `count`.
std::pair<int, int> bands_of_slice(int index, int count) {
  const int first = kSpectrumBands * (count - 1 - index) / count;
  return {first, std::max(first + 1, kSpectrumBands * (count - index) / count)};
}

int slice_heat(const SpectrumColumn& column, int index, int count, float loudest) {
  const auto [first, last] = bands_of_slice(index, count);
  return heat_of(*std::max_element(column.begin() + first, column.begin() + last), loudest);
}

std::string axis_label(int row, int rows) {
  const auto [first, last] = bands_of_slice(row, rows);
  const int octave = (last - 1) / kBandsPerOctave;
  const bool holds_c = octave * kBandsPerOctave >= first;
  return fmt::format(
      "{:<{}}", holds_c ? pitch::name_of_midi(kSpectrumLowestNote + 12 * octave) : "", kAxisWidth);
}

std::string tuning_needle(double cents) {
  std::string scale = "[----------|----------]";
  scale.at(11 + std::lround(cents / 5)) = '#';
  return scale;
}

}  // namespace

void Screen::add(const Moment& moment) {
  latest_ = moment;
  if (moments_++ % kMomentsPerColumn == 0) history_.emplace_back();
  merge_column(history_.back(), moment.spectrum);
  if (history_.size() > kWidestScreen) history_.pop_front();
}

std::string Screen::spectrogram_row(int row, int rows, int columns, float loudest) const {
  const SpectrumColumn silence{};
  std::string text;
  std::pair<int, int> pen{-1, -1};
  for (int age = columns; age > 0; --age) {
    const SpectrumColumn& column = age <= std::ssize(history_) ? history_.end()[-age] : silence;
    std::pair heats{slice_heat(column, 2 * row, 2 * rows, loudest),
                    slice_heat(column, 2 * row + 1, 2 * rows, loudest)};
    const int hotter = std::max(heats.first, heats.second);
    if (!style_.colour) {
      text += std::string_view("  .:-=+*%#@").at(hotter);
      continue;
    }
    if (!style_.unicode) heats = {hotter, hotter};
    if (heats != pen) {
      text += fmt::format("\x1b[38;5;{};48;5;{}m", heat_code(heats.first), heat_code(heats.second));
      pen = heats;
    }
    text += heats.first == heats.second ? " " : "▀";
  }
  return text;
}

std::string Screen::tuner_row(int columns) const {
  if (!latest_.note) return std::string("Note   no pitch").substr(0, columns);
  const Note& note = *latest_.note;
  std::string text = fmt::format("Note   {:<3} {:+3} cents  {:<7}  {:7.2f} Hz  {}", note.name(),
                                 std::lround(note.cents), pitch::tuning_name(note.tuning()),
                                 note.frequency, tuning_needle(note.cents));
  if (style_.tonic > 0) text += "  " + swara_of(note.frequency, style_.tonic).name;
  text = text.substr(0, columns);
  constexpr std::array kBlueGreenYellow{34, 32, 33};
  const int colour = kBlueGreenYellow.at(static_cast<std::size_t>(note.tuning()));
  return style_.colour ? fmt::format("\x1b[1;{}m{}", colour, text) : text;
}

std::string Screen::chord_row(int columns) const {
  std::string text = "Chord  " + (latest_.chord ? latest_.chord->name() : "none");
  const std::string hint = fmt::format("{:.1f} s   q quits", latest_.time);
  const std::ptrdiff_t gap = columns - std::ssize(text) - std::ssize(hint);
  if (gap > 1) text += std::string(gap, ' ') + hint;
  return text.substr(0, columns);
}

std::string Screen::draw(int columns, int rows) const {
  // Writing in the last column makes some terminals wrap or scroll.
  columns = std::clamp(columns - 1, 1, kWidestScreen);
  const int picture_rows = columns > kAxisWidth ? std::clamp(rows - 2, 0, kSpectrumBands) : 0;
  float loudest = 0;
  for (std::ptrdiff_t age = std::min<std::ptrdiff_t>(columns, std::ssize(history_)); age > 0;
       --age) {
    loudest = std::max(loudest, std::ranges::max(history_.end()[-age]));
  }
  std::string text;
  int line = 0;
  const auto put = [&](const std::string& row) {
    if (line < rows) text += fmt::format("\x1b[{};1H{}\x1b[0m\x1b[K", ++line, row);
  };
  for (int row = 0; row < picture_rows; ++row) {
    put(axis_label(row, picture_rows) +
        spectrogram_row(row, picture_rows, columns - kAxisWidth, loudest));
  }
  put(tuner_row(columns));
  put(chord_row(columns));
  return text + "\x1b[J";
}

}  // namespace prismfft::live
