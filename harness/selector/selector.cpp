#include "prismfft/selector.hpp"

#include <utility>

#include "harness/selector/knowledge.hpp"
#include "harness/selector/reasons.hpp"

namespace prismfft {

struct Selector::State : harness::selection::Knowledge {
  explicit State(std::vector<std::filesystem::path> paths)
      : Knowledge(std::move(paths)), warnings(bad_files) {
    warnings.insert(warnings.end(), notes.begin(), notes.end());
  }

  std::vector<std::string> warnings;
};

Selector::Selector(std::vector<std::filesystem::path> sources)
    : state_(std::make_shared<const State>(std::move(sources))) {}

Selector Selector::load(const std::filesystem::path& results) { return Selector({results}); }

Choice Selector::choose(const Query& query) const {
  return winning_choice(
      hold_contest(*state_->evidence, query, state_->cores, harness::selection::Detail::winner));
}

Choice Selector::tune(const Query& query, std::chrono::duration<double> budget) {
  std::vector<std::filesystem::path> sources = tune_and_store(*state_, query, budget.count());
  const bool measured = !sources.empty();
  if (measured) *this = Selector(std::move(sources));
  Choice choice = choose(query);
  if (!measured) choice.reason += "; not tuned, as the budget is too small for this size";
  return choice;
}

const std::vector<std::string>& Selector::warnings() const { return state_->warnings; }

}  // namespace prismfft
