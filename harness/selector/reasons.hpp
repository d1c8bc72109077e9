// A contest in words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/selector/contest.hpp"

namespace prismfft::harness::selection {

/// The names that users type and read, such as "code-size" and "default".
std::string_view goal_name(Goal goal);
std::string_view basis_name(Basis basis);

/// Such as "1.25 ms".
std::string duration_text(double seconds);

/// Why the alternative won or lost, and the evidence for its time.
std::string reason_for(const Contest& contest, const Alternative& alternative);

Choice winning_choice(const Contest& contest);

/// The winner, then the rest of the eligible alternatives by the goal, then the barred ones.
std::vector<const Alternative*> ranked_alternatives(const Contest& contest);

std::string impossible_limits_message(const Contest& contest, const Alternative& nearest);

}  // namespace prismfft::harness::selection
