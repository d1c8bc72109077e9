#include "analysis/transcribe/keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "analysis/audio/checks.hpp"
#include "support/text.hpp"

namespace prismfft::transcribe {
namespace {

// Notes are placed on the line of fifths, with C at 0, G at 1 and F at -1.
constexpr std::string_view kLettersByFifths = "fcgdaeb";

int wrap(int value, int size) { return (value % size + size) % size; }
int tonic_place(Key key) { return key.fifths + (key.minor ? 3 : 0); }

Spelling spelling_at(int place, int midi) {
  const int letter = wrap(place + 1, 7);
  const int alter = (place + 1 - letter) / 7;
  return {kLettersByFifths[letter], alter, (midi - alter + 12) / 12 - 2};
}

}  // namespace

Key estimate_key(std::span<const WrittenNote> notes) {
  // The share of a melody's time that each semitone above the tonic takes, roughly.
  constexpr std::array<double, 12> kMajor{20, 0.3, 15, 0.4, 18, 11, 1, 20, 0.4, 8.5, 0.7, 5};
  constexpr std::array<double, 12> kMinor{20, 0.6, 14, 17, 0.5, 13, 0.6, 20, 5, 1.5, 5, 3};
  Key best;
  if (notes.empty()) return best;
  double likeliest = -1e300;
  for (const int fifths : {0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, -6}) {
    for (const bool minor : {false, true}) {
      const Key key{fifths == -6 && !minor ? 6 : fifths, minor};
      const auto degree = [&](const WrittenNote& note) {
        return wrap(note.midi - 7 * tonic_place(key), 12);
      };
      double likelihood = (degree(notes.back()) == 0 ? 2 : 0) +
                          (degree(notes.front()) == 0 ? 0.5 : 0) - (minor ? 0.5 : 0);
      for (const WrittenNote& note : notes) {
        likelihood += std::sqrt(std::min(note.length / 4.0, 4.0)) *
                      std::log((minor ? kMinor : kMajor)[degree(note)]);
      }
      if (likelihood <= likeliest) continue;
      likeliest = likelihood;
      best = key;
    }
  }
  return best;
}

Clef estimate_clef(std::span<const WrittenNote> notes) {
  std::int64_t above_middle_c = 0;
  for (const WrittenNote& note : notes) above_middle_c += note.midi - 60;
  return above_middle_c < 0 ? Clef::bass : Clef::treble;
}

std::vector<Spelling> spell(std::span<const WrittenNote> notes, Key key) {
  std::vector<Spelling> spellings;
  for (std::size_t n = 0; n < notes.size(); ++n) {
    // The scale lies from -1 to 5 fifths above the key's major tonic; these twelve surround it.
    const int lowest = key.minor ? -2 : -3;
    int away = lowest + wrap(7 * notes[n].midi - key.fifths - lowest, 12);
    const bool leading = key.minor && (away == 6 || away == 8);
    const int step = n + 1 < notes.size() ? notes[n + 1].midi - notes[n].midi : 0;
    if (!leading) {
      if (away < -1 && step == 1) away += 12;
      if (away > 6 && step == -1) away -= 12;
      // Only the leading note earns a double sharp.
      const int alter = spelling_at(key.fifths + away, 60).alter;
      if (std::abs(alter) > 1) away -= 6 * alter;
    }
    spellings.push_back(spelling_at(key.fifths + away, notes[n].midi));
  }
  return spellings;
}

Spelling tonic_of(Key key) { return spelling_at(tonic_place(key), 60); }

int signature_alter(char letter, Key key) {
  const auto place = static_cast<int>(kLettersByFifths.find(letter));
  return place < key.fifths ? 1 : place >= 7 + key.fifths ? -1 : 0;
}

std::vector<std::string> clef_names() { return {"treble", "alto", "tenor", "bass"}; }

Key parse_key(const std::string& text) {
  std::string word = support::lower_case(text);
  std::erase_if(word, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
  std::string_view rest = word;
  const auto takes = [&](std::initializer_list<std::string_view> prefixes) {
    const auto* found =
        std::ranges::find_if(prefixes, [&](auto prefix) { return rest.starts_with(prefix); });
    if (found != prefixes.end()) rest.remove_prefix(found->size());
    return found != prefixes.end();
  };
  const std::size_t letter = rest.empty() ? rest.npos : kLettersByFifths.find(rest.front());
  if (letter != rest.npos) {
    rest.remove_prefix(1);
    const int alter = takes({"#", "sharp", "♯"}) ? 1 : takes({"b", "flat", "♭"}) ? -1 : 0;
    const bool minor =
        !takes({"major", "maj"}) && takes({"minor", "min", "m"}) && !text.ends_with('M');
    const Key key{static_cast<int>(letter) - 1 + 7 * alter - (minor ? 3 : 0), minor};
    if (rest.empty() && std::abs(key.fifths) <= 7) return key;
  }
  throw std::invalid_argument(fmt::format(
      "'{}' is not a key with at most 7 sharps or flats; write it like D, Bb, F#m or 'C minor'",
      text));
}

Meter parse_meter(const std::string& text) {
  for (int beats = 1; beats <= 32; ++beats) {
    for (const int unit : {1, 2, 4, 8, 16}) {
      if (text == fmt::format("{}/{}", beats, unit)) return {beats, unit};
    }
  }
  throw std::invalid_argument(fmt::format(
      "'{}' is not a meter; write it like 3/4, with 1 to 32 beats over 1, 2, 4, 8 or 16", text));
}

void check_score_options(const ScoreOptions& options) {
  if (options.meter) parse_meter(fmt::format("{}/{}", options.meter->beats, options.meter->unit));
  if (options.tempo) audio::require_within("tempo", *options.tempo, 20, 400);
  if (options.key) audio::require_within("fifths of a key", options.key->fifths, -7, 7);
}

}  // namespace prismfft::transcribe
