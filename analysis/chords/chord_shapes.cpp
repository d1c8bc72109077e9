#include "analysis/chords/chord_shapes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "analysis/pitch/naming.hpp"
#include "support/text.hpp"

namespace prismfft {
namespace chords {
namespace {

template <typename... Steps>
constexpr ClassSet stack_of(Steps... semitones) {
  return (1U | ... | (1U << semitones));
}

constexpr std::array<ChordShape, 12> kShapes{{{"major", stack_of(4, 7), 0},
                                              {"minor", stack_of(3, 7), 0},
                                              {"5", stack_of(7), 0.5},
                                              {"diminished", stack_of(3, 6), 0.7},
                                              {"augmented", stack_of(4, 8), 0.7},
                                              {"7", stack_of(4, 7, 10), 0.7},
                                              {"maj7", stack_of(4, 7, 11), 1},
                                              {"m7", stack_of(3, 7, 10), 1},
                                              {"m7b5", stack_of(3, 6, 10), 1.5},
                                              {"dim7", stack_of(3, 6, 9), 1.5},
                                              {"sus4", stack_of(5, 7), 2},
                                              {"sus2", stack_of(2, 7), 2}}};
constexpr float kIntervalRarity = 0.5;
constexpr float kNamelessRarity = 6;
constexpr float kLikely = 0.5;
constexpr float kLeastChance = 0.2;

using ClassOdds = std::array<float, 12>;

/// Doubt about a note's octave splits its chance, so the chances of a class add up.
ClassOdds class_log_odds(const NoteChances& chances) {
  ClassOdds odds{};
  for (int note = 0; note < kMidiNotes; ++note) odds[note % 12] += chances[note] * chances[note];
  for (float& value : odds) {
    const float chance = std::clamp(std::sqrt(value), 0.002F, 0.998F);
    value = std::log(chance / (1 - chance));
  }
  return odds;
}

ClassSet likeliest_classes(const ClassOdds& odds) {
  ClassSet best = 0;
  float best_score = -1e9F;
  const auto consider = [&](ClassSet classes, float rarity) {
    float score = -rarity;
    for (int k = 0; k < 12; ++k) score += (classes >> k & 1U) != 0 ? odds[k] : 0;
    if (classes != 0 && score > best_score) {
      best = classes;
      best_score = score;
    }
  };
  ClassSet likely = 0;
  for (int root = 0; root < 12; ++root) {
    consider(1U << root, 0);
    for (int other = 0; other < root; ++other) consider(1U << root | 1U << other, kIntervalRarity);
    for (const ChordShape& shape : kShapes) consider(shape.on(root), shape.rarity);
    if (odds[root] > 0) likely |= 1U << root;
  }
  consider(likely, kNamelessRarity);
  return best;
}

}  // namespace

std::span<const ChordShape> chord_shapes() { return kShapes; }

std::optional<std::string_view> parse_quality(std::string_view name) {
  if (name == "M") return "major";
  if (name == "M7") return "maj7";
  const std::string lower = support::lower_case(name);
  constexpr std::array<std::array<std::string_view, 2>, 10> kSynonyms{{{"maj", "major"},
                                                                       {"min", "minor"},
                                                                       {"m", "minor"},
                                                                       {"dim", "diminished"},
                                                                       {"aug", "augmented"},
                                                                       {"dom7", "7"},
                                                                       {"seventh", "7"},
                                                                       {"min7", "m7"},
                                                                       {"hdim7", "m7b5"},
                                                                       {"power", "5"}}};
  for (const auto& [synonym, quality] : kSynonyms) {
    if (lower == synonym) return quality;
  }
  const auto* shape = std::ranges::find(kShapes, lower, &ChordShape::quality);
  return shape == kShapes.end() ? std::nullopt : std::optional(shape->quality);
}

ClassSet classes_of(std::span<const int> notes) {
  ClassSet classes = 0;
  for (const int note : notes) classes |= 1U << pitch::pitch_class(note);
  return classes;
}

Chord chord_of(std::vector<int> notes) {
  const ClassSet classes = classes_of(notes);
  const int bass = notes.front();
  Chord chord{.root = pitch::pitch_class(bass)};
  // Where several roots fit, as in an augmented triad, the lowest note takes it.
  for (const int note : notes) {
    const int root = pitch::pitch_class(note);
    const auto* shape =
        std::ranges::find_if(kShapes, [&](auto& s) { return s.on(root) == classes; });
    if (shape == kShapes.end()) continue;
    chord.root = root;
    chord.quality = shape->quality;
    break;
  }
  if (notes.size() > 1 && std::popcount(classes) <= 2) {
    const auto other =
        std::ranges::find_if(notes, [&](int note) { return (note - bass) % 12 != 0; });
    chord.semitones = (other == notes.end() ? notes[1] : *other) - bass;
  }
  chord.notes = std::move(notes);
  return chord;
}

std::optional<Chord> likeliest_chord(const NoteChances& chances) {
  if (std::ranges::max(chances) < kLeastChance) return std::nullopt;
  const ClassSet classes = likeliest_classes(class_log_odds(chances));
  std::vector<int> notes;
  for (int k = 0; k < 12; ++k) {
    if ((classes >> k & 1U) == 0) continue;
    int likeliest = k;
    for (int note = k; note < kMidiNotes; note += 12) {
      if (chances[note] > chances[likeliest]) likeliest = note;
    }
    for (int note = k; note < kMidiNotes; note += 12) {
      if (chances[note] > kLikely || (note == likeliest && chances[note] > 0))
        notes.push_back(note);
    }
  }
  std::ranges::sort(notes);
  return chord_of(std::move(notes));
}

}  // namespace chords

std::string Chord::name() const {
  if (notes.empty()) return "";
  const std::string bass = pitch::name_of_midi(notes.front());
  if (semitones && (quality.empty() || in_sequence)) {
    return pitch::interval_name(*semitones) + " on " + bass;
  }
  if (!quality.empty()) {
    const bool is_word = quality.size() > 4;
    return pitch::pitch_class_name(root) + (is_word ? " " : "") + quality;
  }
  std::string listed = bass;
  for (std::size_t i = 1; i < notes.size(); ++i) listed += " " + pitch::name_of_midi(notes[i]);
  return listed;
}

}  // namespace prismfft
