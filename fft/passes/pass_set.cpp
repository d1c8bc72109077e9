#include "fft/passes/pass_set.hpp"

#include <type_traits>

#include "fft/passes/dispatch.hpp"

namespace prismfft::detail {

template <typename T>
std::vector<const PassSet<T>*> pass_sets(Form form) {
  std::vector<const PassSet<T>*> sets;
  if constexpr (std::is_floating_point_v<T>) {
    for (const CompiledSet<T>& set : compiled_sets<T>()) {
      // Highway numbers better targets lower, and on one architecture each implies the rest.
      if (form == Form::vector && set.get != nullptr && set.target >= widest_target()) {
        sets.push_back(set.get());
      }
    }
  }
  sets.push_back(&scalar_pass_set<T>());
  return sets;
}

template <typename T>
const PassSet<T>* pass_set_of(std::size_t lanes, Form form) {
  for (const PassSet<T>* set : pass_sets<T>(form)) {
    if (set->lanes == lanes) return set;
  }
  return nullptr;
}

template const PassSet<float>* pass_set_of(std::size_t, Form);
template const PassSet<double>* pass_set_of(std::size_t, Form);
template const PassSet<Counted>* pass_set_of(std::size_t, Form);
template std::vector<const PassSet<float>*> pass_sets(Form);
template std::vector<const PassSet<double>*> pass_sets(Form);
template std::vector<const PassSet<Counted>*> pass_sets(Form);

}  // namespace prismfft::detail
