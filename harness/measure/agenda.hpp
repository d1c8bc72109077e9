// A sweep laid out for one launch: what will be measured together, and what cannot be at all.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/measure/candidate.hpp"
#include "harness/store/writer.hpp"
#include "harness/sweep/expand.hpp"
#include "parallel/runtime/survey.hpp"

namespace prismfft::harness {

struct AgendaItem {
  enum class State { planned, ruled_out, done_earlier };

  Trial trial;
  State state = State::planned;
  Status status = Status::ok;  ///< these two are for a case that is ruled out
  std::string reason{};
  double seconds = 0;  ///< forecast, for one that is planned
  std::string inputs_stamp{};
};

/// A contest, or as much of one as fits in memory and in ten minutes. Results are saved after each.
using Heat = std::vector<AgendaItem>;

Resources resources_of(const parallel::Survey& survey);

/// `resumed` may be null. Its cases are done, except for those that failed, and those that were
/// skipped, too slow or oversubscribed and now may not be, and those whose files have changed.
std::vector<Heat> draw_agenda(std::vector<Trial> trials, const parallel::Survey& survey,
                              std::span<const Peer> peers, const ResultWriter* resumed);

/// The forecast of the planned cases.
double seconds_of(const Heat& heat);

}  // namespace prismfft::harness
