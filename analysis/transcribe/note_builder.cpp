#include "analysis/transcribe/note_builder.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/pitch/naming.hpp"
namespace prismfft::transcribe {
namespace {

constexpr double kSureOnsetArea = 3.76;
// An onset that is this sure starts a note of another pitch, and this sure, one of the same.
constexpr double kSureOfChange = 0.35;
constexpr double kSureOfRepeat = 0.5;
constexpr double kSameNoteSemitones = 0.6;
constexpr double kStraySemitones = 0.8;
// In frames.
constexpr FrameIndex kOnsetSpacing = 6;
constexpr FrameIndex kOnsetLookAhead = kOnsetSpacing + 2;
constexpr FrameIndex kLongestDropout = 25;
constexpr FrameIndex kLongestStray = 30;
// In frames of full trust.
constexpr double kLeastSupport = 1.5;
constexpr double kSupportWithoutOnset = 15;

}  // namespace

const Verdict& NoteBuilder::verdict(FrameIndex index) const {
  static constexpr Verdict kSilent;
  return index >= 0 && index < end_ ? verdicts_[index % verdicts_.size()] : kSilent;
}

void NoteBuilder::add(const Verdict& verdict) {
  verdicts_[end_++ % verdicts_.size()] = verdict;
  if (end_ > kOnsetLookAhead) judge(end_ - 1 - kOnsetLookAhead);
}

void NoteBuilder::finish() {
  for (FrameIndex t = std::max<FrameIndex>(0, end_ - kOnsetLookAhead); t < end_; ++t) judge(t);
  close(end_ - 1);
  release();
}

bool NoteBuilder::is_onset_peak(FrameIndex index) const {
  const auto smoothed = [&](FrameIndex t) {
    float sum = 0;
    for (int k = -2; k <= 2; ++k) sum += (3 - std::abs(k)) * verdict(t + k).onset;
    return sum;
  };
  const float here = smoothed(index);
  for (FrameIndex k = 1; k <= kOnsetSpacing; ++k) {
    if (smoothed(index - k) >= here || smoothed(index + k) > here) return false;
  }
  return true;
}

void NoteBuilder::judge(FrameIndex index) {
  double area = 0;
  double moment = 0;
  for (FrameIndex t = index - 3; t <= index + 3; ++t) {
    area += verdict(t).onset;
    moment += static_cast<double>(t) * verdict(t).onset;
  }
  // Half of the bell of a note that starts with the stream is cut off.
  const double sureness = area / kSureOnsetArea * (index < 2 ? 1.5 : 1);
  if (sureness > kSureOfChange && is_onset_peak(index)) {
    open(moment / area, sureness);
  } else if (!open_ && std::min(verdict(index).sounding, verdict(index).trust) > 0.5F) {
    open(index, 0);
  }
  if (open_) follow(index);
}

// A slide can be too slow to have an onset, so a pitch that stays away is a new note too. Frames
// that stray do not vote until it is known whose they are.
void NoteBuilder::follow(FrameIndex index) {
  if (verdict(index).sounding > 0.5F) open_->sounded_until = index + 1;
  const double favourite = open_->ballot.favourite();
  const double away = std::remainder(history_[index].pitch - favourite, 12);
  const bool strays = history_[index].pitch > 0 && std::abs(away) > kStraySemitones &&
                      open_->sounded_until > index &&
                      open_->ballot.support(favourite) > kSupportWithoutOnset;
  if (!strays) {
    vote_until(index + 1);
  } else if (index - open_->voted_until >= kLongestStray) {
    open(open_->voted_until, 0);
    open_->sounded_until = index + 1;
    vote_until(index + 1);
  }
  if (index - open_->sounded_until >= kLongestDropout) close(index);
}

void NoteBuilder::vote_until(FrameIndex end) {
  for (FrameIndex& t = open_->voted_until; t < end; ++t) {
    open_->ballot.vote(history_[t], verdict(t).trust);
    const double age = t - open_->onset;
    if (age > 3 && age < 35 && verdict(t).sounding > 0.5F) open_->ballot.hear_opening(history_[t]);
  }
}

void NoteBuilder::open(double onset, double sureness) {
  close(onset);
  if (sureness >= kSureOfRepeat) release();
  const FrameIndex first = std::llround(onset);
  open_ = {onset, sureness, {history_, first}, first, first};
}

void NoteBuilder::close(double end) {
  if (!open_) return;
  vote_until(std::llround(end));
  const Piece piece = std::move(*open_);
  open_.reset();
  const double support = piece.ballot.support(piece.ballot.favourite());
  const double sounded = std::max<double>(piece.sounded_until, piece.onset + kOnsetSpacing);
  const double offset = sounded + 1 < end ? sounded : end;
  if (support > (piece.sureness > 0 ? kLeastSupport : kSupportWithoutOnset) &&
      offset > piece.onset) {
    const double pitch = piece.ballot.without_echo(a4_);
    if (held_ && std::abs(pitch - held_->pitch) < kSameNoteSemitones) {
      held_->offset = offset;
    } else {
      release();
      held_ = {piece.onset, offset, pitch};
    }
  }
  if (held_ && end - held_->offset >= kLongestDropout) release();
}

void NoteBuilder::release() {
  if (!held_) return;
  const Sound sound = *std::exchange(held_, {});
  const auto seconds = [](double frames) {
    return std::round(frames * 1000 / kFramesInSecond) / 1000;
  };
  notes_.push_back({seconds(sound.onset), seconds(sound.offset), scale_.name(sound.pitch),
                    pitch::frequency_of(sound.pitch, a4_)});
}

}  // namespace prismfft::transcribe
