// Which of a query's alternatives wins.
#pragma once

#include <cstddef>
#include <vector>

#include "harness/selector/alternatives.hpp"

namespace prismfft::harness::selection {

struct Contest {
  Query query;
  std::vector<Alternative> alternatives;  ///< the default first
  std::size_t winner = 0;

  const Alternative& standard() const { return alternatives.front(); }
};

/// Throws std::invalid_argument for a size, count or limit that makes no sense.
void check_query(const Query& query);

/// Throws as Selector::choose() does.
Contest hold_contest(const Evidence& evidence, const Query& query, int cores, Detail detail);

}  // namespace prismfft::harness::selection
