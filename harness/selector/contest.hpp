// Which of a query's alternatives wins.
#pragma once

#include <cstddef>
#include <vector>

#include "harness/selector/alternatives.hpp"

namespace prismfft::harness::selection {

struct Contest {
  Query query;                              ///< completed
  std::vector<Alternative> alternatives{};  ///< the default first
  std::size_t winner = 0;

  const Alternative& standard() const { return alternatives.front(); }
};

/// Throws as Selector::choose() does. The winner's options, and with Detail::everything all the
/// others', are those to make its plan with.
Contest hold_contest(const Evidence& evidence, const Query& query, int cores, Detail detail);

}  // namespace prismfft::harness::selection
